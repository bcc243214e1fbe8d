using System.Runtime.CompilerServices;
using LinkageSig.Numerics;

namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// The standardised sharing score of every inheritance vector. Vectors with one score form a class.
/// </summary>
internal sealed class ScoreTable
{
    public ScoreTable(
        InheritanceSpace space,
        IReadOnlyList<int> affected,
        DescentScore score,
        Work work
    )
    {
        List<double> raw = [];
        ClassOf = Classify(space, [.. affected], score, raw, work);
        Probabilities = new double[raw.Count];
        foreach (int scoreClass in ClassOf)
        {
            Probabilities[scoreClass] += 1.0 / space.Count;
        }

        double mean = Mean = raw.Zip(Probabilities, (value, p) => p * value).Sum();
        Deviation = Math.Sqrt(
            raw.Zip(Probabilities, (value, p) => p * (value - mean) * (value - mean)).Sum()
        );
        Scores = IsConstant ? [0] : [.. raw.Select(value => (value - mean) / Deviation)];
    }

    /// <summary>[vector].</summary>
    public int[] ClassOf { get; }

    /// <summary>
    /// [class], with mean 0 and variance 1 without linkage. A constant score is 0.
    /// </summary>
    public double[] Scores { get; }

    /// <summary>[class], without linkage.</summary>
    public double[] Probabilities { get; }

    /// <summary>Of the raw score without linkage.</summary>
    public double Mean { get; }

    /// <summary>The standard deviation of the raw score without linkage.</summary>
    public double Deviation { get; }

    public bool IsConstant => Probabilities.Length == 1;

    public double this[int vector] => Scores[ClassOf[vector]];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] Classify(
        InheritanceSpace space,
        int[] affected,
        DescentScore descentScore,
        List<double> raw,
        Work work
    )
    {
        int[] lineage = space.Pedigree.WithAncestors(affected);
        int relevant = lineage.Aggregate(0, (bits, person) => bits | space.BitsOf(person));
        (int Slot, int Bit, int Source)[] steps =
        [
            .. lineage
                .SelectMany(person => new[] { 2 * person, 2 * person + 1 })
                .Select(slot => (slot, space.BitOf(slot), space.Source(slot, 0))),
        ];
        int[] alleles = [.. Enumerable.Range(0, 2 * space.Pedigree.Count)],
            carried = new int[2 * affected.Length];
        StrandScorer scoreOf = descentScore(space.Descent, affected);
        var classOf = new int[space.Count];
        Dictionary<ulong, int> classOfGenotypes = [];
        Dictionary<long, int> classOfScore = [];
        for (int vector = 0; vector < classOf.Length; vector++)
        {
            if ((vector & ~relevant) != 0)
            {
                classOf[vector] = classOf[vector & relevant];
                continue;
            }

            foreach ((int slot, int bit, int source) in steps)
            {
                alleles[slot] = alleles[source + ((vector & bit) != 0 ? 1 : 0)];
            }

            // The score depends only on the multiset of the affected people's genotypes, which a
            // sum of hashes names.
            ulong genotypes = 0;
            foreach (int person in affected)
            {
                int a = alleles[2 * person],
                    b = alleles[2 * person + 1];
                genotypes += RandomStream.Mix(
                    (ulong)(a + b + 1) << 32
                        | (space.Descent.IsHemizygous(person) ? 1UL << 63 : 0)
                        | (uint)Math.Abs(a - b)
                );
            }

            if (!classOfGenotypes.TryGetValue(genotypes, out classOf[vector]))
            {
                work.ThrowIfCancelled();
                for (int i = 0; i < carried.Length; i++)
                {
                    carried[i] = alleles[2 * affected[i / 2] + i % 2];
                }

                // The last bits are dropped, so that rounding cannot split a class.
                double score = scoreOf(carried);
                long key = (BitConverter.DoubleToInt64Bits(score) + 0x800) >> 12;
                if (classOfScore.TryAdd(key, raw.Count))
                {
                    raw.Add(score);
                }

                classOfGenotypes[genotypes] = classOf[vector] = classOfScore[key];
            }
        }

        return classOf;
    }
}
