using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans.Triangle;

namespace LinkageSig.Significance.Analytic;

/// <summary>
/// The triangle statistic of independent sib pairs along fully informative markers, without
/// linkage.
/// </summary>
/// <remarks>
/// The three IBD counts are a Markov chain, so a step costs six binomial draws however many pairs
/// there are.
/// </remarks>
internal sealed class TriangleProcess
{
    private readonly int pairs;
    private readonly Step[] steps;

    /// <param name="markers">[chromosome]: ascending positions in cM.</param>
    public TriangleProcess(int pairs, IEnumerable<double[]> markers)
    {
        this.pairs = pairs;

        // A chromosome's first marker is infinitely far from the one before.
        steps =
        [
            .. markers.SelectMany(positions =>
                positions.Select(
                    (position, i) =>
                        new Step(i == 0 ? double.PositiveInfinity : position - positions[i - 1])
                )
            ),
        ];
    }

    public double Maximum(RandomStream random)
    {
        int none = pairs;
        int both = 0;
        double maximum = 0;
        foreach (ref readonly Step step in steps.AsSpan())
        {
            int leavingNone = step.LeaveExtreme.Next(random, none);
            int noneToBoth = step.CrossOver.Next(random, leavingNone);
            int leavingBoth = step.LeaveExtreme.Next(random, both);
            int bothToNone = step.CrossOver.Next(random, leavingBoth);
            int leavingOne = step.LeaveOne.Next(random, pairs - none - both);
            int oneToNone = Step.Fair.Next(random, leavingOne);
            none += bothToNone + oneToNone - leavingNone;
            both += noneToBoth + leavingOne - oneToNone - leavingBoth;
            if (CouldExceed(none, both, maximum))
            {
                maximum = Math.Max(
                    maximum,
                    new SharingCounts(none, pairs - none - both, both).Fit().ChiSquare
                );
            }
        }

        return maximum;
    }

    /// <summary>
    /// The likelihood ratio statistic is at most twice Pearson's, which needs no logs.
    /// </summary>
    private bool CouldExceed(int none, int both, double level)
    {
        double excessNone = none - pairs / 4.0;
        double excessBoth = both - pairs / 4.0;
        double excessOne = excessNone + excessBoth;
        return 2
                * (
                    4 * excessNone * excessNone
                    + 2 * excessOne * excessOne
                    + 4 * excessBoth * excessBoth
                )
            > level * pairs;
    }

    private readonly struct Step
    {
        public static readonly BinomialSampler Fair = new(0.5);

        /// <summary>A pair that shares 0 or 2 alleles changes state.</summary>
        public readonly BinomialSampler LeaveExtreme;

        /// <summary>Having changed, it goes to the other extreme.</summary>
        public readonly BinomialSampler CrossOver;

        public readonly BinomialSampler LeaveOne;

        public Step(double centimorgans)
        {
            // Sharing through one parent switches when exactly one of that parent's two meioses
            // recombines.
            double theta = Haldane.RecombinationFraction(centimorgans);
            double flip = 2 * theta * (1 - theta);
            LeaveExtreme = new BinomialSampler(flip * (2 - flip));
            CrossOver = new BinomialSampler(flip / (2 - flip));
            LeaveOne = new BinomialSampler(2 * flip * (1 - flip));
        }
    }
}
