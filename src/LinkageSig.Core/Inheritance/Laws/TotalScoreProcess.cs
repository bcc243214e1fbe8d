using System.Runtime.CompilerServices;
using LinkageSig.Numerics;

namespace LinkageSig.Inheritance.Laws;

/// <summary>
/// The total NPL score along fully informative chromosomes, without linkage: Ängquist and Hössjer's
/// §3.4. For one thread.
/// </summary>
/// <remarks>
/// The crossovers of all meioses together are one Poisson process, and each falls in a meiosis at
/// random. A maximum does not depend on where they fall, so only their number is drawn. Each then
/// changes one family's score, whatever the number of families.
/// </remarks>
internal sealed class TotalScoreProcess
{
    private readonly TabledFamily[] tabled;
    private readonly WalkedFamily[] walked;

    // The tabled families' meioses come first. Change is a mask for those, and the number of the
    // meiosis for the rest.
    private readonly (int Family, int Change)[] meioses;
    private readonly int tabledMeioses;
    private readonly double[][] stretches;
    private readonly bool continuous;
    private readonly Work work;
    private double total;

    /// <param name="each">One for each family.</param>
    /// <param name="lengths">[chromosome], in cM.</param>
    /// <param name="markers">
    /// [chromosome]: the positions at which the score is seen; null to see it everywhere.
    /// </param>
    public TotalScoreProcess(
        (ScoreLaw Law, double Weight)[] each,
        IEnumerable<double> lengths,
        double[][]? markers,
        Work work
    )
    {
        this.work = work;
        (ExactScoreLaw Law, double Weight)[] exact =
        [
            .. each.Where(family => family.Law is ExactScoreLaw)
                .Select(family => ((ExactScoreLaw)family.Law, family.Weight)),
        ];
        tabled = Array.ConvertAll(exact, family => new TabledFamily
        {
            Scores = family.Law.ScoreOfVector,
            Weight = family.Weight,
        });
        walked =
        [
            .. each.Where(family => family.Law is SampledScoreLaw)
                .Select(family => new WalkedFamily((SampledScoreLaw)family.Law, family.Weight)),
        ];
        tabledMeioses = exact.Sum(family => family.Law.Masks.Count);
        meioses =
        [
            .. exact.SelectMany((family, i) => family.Law.Masks.Select(mask => (i, mask))),
            .. walked.SelectMany(
                (family, i) => Enumerable.Range(0, family.Meioses).Select(meiosis => (i, meiosis))
            ),
        ];
        continuous = markers is null;
        stretches = markers
            ?.Select(positions =>
                positions.Skip(1).Zip(positions, (to, from) => to - from).ToArray()
            )
            .ToArray()
            ?? [.. lengths.Select(length => new[] { length })];
    }

    /// <summary>The square of the highest score in one genome, or 0 if none is positive.</summary>
    public double Maximum(RandomStream random)
    {
        const int LongestRun = 256;
        double maximum = 0;
        foreach (double[] chromosome in stretches)
        {
            Start(random);
            maximum = Math.Max(maximum, total);
            foreach (double centimorgans in chromosome)
            {
                for (
                    long left = BinomialSampler.NextPoisson(
                        random,
                        meioses.Length * centimorgans / 100
                    );
                    left > 0;
                    left -= LongestRun
                )
                {
                    work.ThrowIfCancelled();
                    double highest = CrossOver(random, (int)Math.Min(left, LongestRun));
                    maximum = continuous ? Math.Max(maximum, highest) : maximum;
                }

                maximum = Math.Max(maximum, total);
            }
        }

        return maximum * maximum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Start(RandomStream random)
    {
        double sum = 0;
        foreach (ref TabledFamily family in tabled.AsSpan())
        {
            family.Vector = random.Next(family.Scores.Length);
            sum += family.Term = family.Weight * family.Scores[family.Vector];
        }

        foreach (WalkedFamily family in walked)
        {
            sum += family.Start(random);
        }

        total = sum;
    }

    /// <summary>Returns the highest total on the way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double CrossOver(RandomStream random, int count)
    {
        double sum = total,
            highest = sum;
        for (int i = 0; i < count; i++)
        {
            int meiosis = random.Next(meioses.Length);
            (int index, int change) = meioses[meiosis];
            if (meiosis < tabledMeioses)
            {
                ref TabledFamily family = ref tabled[index];
                double term = family.Weight * family.Scores[family.Vector ^= change];
                sum += term - family.Term;
                family.Term = term;
            }
            else
            {
                sum += walked[index].CrossOver(change);
            }

            highest = double.MaxNative(highest, sum);
        }

        total = sum;
        return highest;
    }

    private struct TabledFamily
    {
        public double[] Scores;
        public double Weight,
            Term;
        public int Vector;
    }

    private sealed class WalkedFamily(SampledScoreLaw law, double weight)
    {
        private readonly InheritanceWalk walk = law.NewWalk();
        private double term;

        public int Meioses => law.Paths.Meioses.Length;

        public double Start(RandomStream random)
        {
            walk.Drop(random);
            return term = Term();
        }

        /// <summary>Returns the change in this family's term.</summary>
        public double CrossOver(int meiosis)
        {
            double before = term;
            term = walk.CrossOver(meiosis) ? Term() : term;
            return term - before;
        }

        private double Term() => weight * (walk.Score() - law.Mean) / law.Deviation;
    }
}
