using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans.Triangle;

namespace LinkageSig.Significance.Analytic;

/// <summary>
/// The statistic of <see cref="XSibPairAnalysis"/> for independent pairs, along fully informative
/// markers without linkage.
/// </summary>
/// <param name="pairs">[kind of pair]: how many there are.</param>
/// <param name="positions">Ascending, in cM.</param>
internal sealed class XSibPairProcess(int[] pairs, double[] positions)
{
    // The first marker is infinitely far from the one before.
    private readonly BinomialSampler[] flips =
    [
        .. positions.Select(
            (position, i) => Flip(i == 0 ? double.PositiveInfinity : position - positions[i - 1])
        ),
    ];

    /// <summary>
    /// μ: the expected number of peaks above a chi-square. At a high level, a chi-square process
    /// has as many for each unit of pointwise tail as a Gaussian one with its correlation.
    /// </summary>
    public static double Peaks(PeakRate ofSibs, int[] pairs, double chiSquare)
    {
        double z = Math.Sqrt(chiSquare);
        double tail = XSibPairAnalysis.Tail(chiSquare, pairs.Count(count => count > 0));
        return ofSibs.Above(z) * tail / Tails.OneSided(chiSquare);
    }

    public double Maximum(RandomStream random)
    {
        Span<int> sharing = stackalloc int[pairs.Length];
        double maximum = 0;
        foreach (BinomialSampler flip in flips)
        {
            double chiSquare = 0;
            for (int kind = 0; kind < pairs.Length; kind++)
            {
                int gained = flip.Next(random, pairs[kind] - sharing[kind]);
                sharing[kind] += gained - flip.Next(random, sharing[kind]);
                chiSquare += ChiSquare(sharing[kind], pairs[kind] - sharing[kind]);
            }

            maximum = Math.Max(maximum, chiSquare);
        }

        return maximum;
    }

    /// <summary>Sharing switches when just one of the mother's two meioses recombines.</summary>
    private static BinomialSampler Flip(double centimorgans)
    {
        double theta = Haldane.RecombinationFraction(centimorgans);
        return new BinomialSampler(2 * theta * (1 - theta));
    }

    private static double ChiSquare(int sharing, int others)
    {
        double Term(int count) =>
            count == 0 ? 0 : count * Math.Log(2.0 * count / (sharing + others));
        return sharing > others ? 2 * (Term(sharing) + Term(others)) : 0;
    }
}
