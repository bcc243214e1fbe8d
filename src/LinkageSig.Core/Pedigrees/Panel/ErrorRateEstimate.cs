using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace LinkageSig.Pedigrees;

/// <summary>
/// Estimates the share of wrong genotypes from pairs of close relatives, in families of any size.
/// </summary>
/// <remarks>
/// A pair's sharing of 0, 1 or 2 alleles is a hidden Markov chain, and errors show as mismatches
/// inside shared stretches. Every pair gets the chain of sibs, so a swapped sample is merely one
/// who shares nothing. SNPs at which both are the same homozygote are conditioned away, which takes
/// with them most of the dependence on allele frequencies and inbreeding. The likelihood is found
/// at eight rates at once.
/// </remarks>
internal static class ErrorRateEstimate
{
    /// <summary>A lower rate would let a few bad calls in a row force two crossovers.</summary>
    public const double Least = 0.001;

    private const double LowestTried = 0.0005;
    private const double Ratio = 2.2;

    // A weak log-normal prior decides when there are no pairs.
    private const double Typical = 0.002;
    private const double PriorSpread = 1.5;

    private const double ChangesPerCentimorgan = 0.04;
    private const double LeastKinship = 1.0 / 16;
    private const int EnoughComparisons = 600_000;
    private const int FewestPairs = 12;

    private static readonly Floats EachError = Vector256.Create<float>([
        .. Enumerable.Range(0, Floats.Count).Select(k => (float)(RateAt(k) / 2)),
    ]);

    /// <param name="snps">Ascending, and nearly in equilibrium.</param>
    public static double Of(PanelSample sample, int[] snps, Work work)
    {
        Study study = sample.Study;
        int[] autosomal = [.. snps.Where(snp => !study.IsX(study.Markers[snp].Chromosome))];
        bool usesX = autosomal.Length == 0;
        snps = usesX ? snps : autosomal;
        (TypedPerson, TypedPerson)[] pairs =
        [
            .. sample
                .Kindreds.SelectMany(kin => Pairs([.. kin.Where(one => !(usesX && one.IsMale))]))
                .OrderBy(pair => pair.Rank)
                .Take(Math.Max(FewestPairs, EnoughComparisons / (1 + snps.Length)))
                .Select(pair => (pair.First, pair.Second)),
        ];
        Site[] sites = Array.ConvertAll(snps, snp => Site.Of(study, snp));
        var byPair = new double[pairs.Length][];
        work.For(pairs.Length, i =>
            byPair[i] = LogLikelihoods(pairs[i].Item1, pairs[i].Item2, sites)
        );
        double[] posterior =
        [
            .. Enumerable
                .Range(0, Floats.Count)
                .Select(k =>
                    byPair.Sum(pair => pair[k])
                    - Math.Pow(Math.Log(RateAt(k) / Typical) / PriorSpread, 2) / 2
                ),
        ];

        // Two digits are all that the estimate is good for, and can be given back as -ErrorRate.
        double rate = Math.Max(Least, RateAt(Summit(posterior)));
        return Math.Round(rate, 1 - (int)Math.Floor(Math.Log10(rate)));
    }

    private static double RateAt(double step) => LowestTried * Math.Pow(Ratio, step);

    /// <summary>The top of the parabola through the highest value and its neighbours.</summary>
    private static double Summit(double[] values)
    {
        int top = Array.IndexOf(values, values.Max());
        if (top == 0 || top == values.Length - 1)
        {
            return top;
        }

        double fallBefore = values[top] - values[top - 1];
        double fallAfter = values[top] - values[top + 1];
        return top + (fallBefore - fallAfter) / (2 * (fallBefore + fallAfter));
    }

    /// <summary>
    /// Each person with the last of their closest earlier relatives. Sibs tell most, so they rank
    /// first, and families take turns.
    /// </summary>
    private static IEnumerable<(TypedPerson First, TypedPerson Second, (bool, int) Rank)> Pairs(
        TypedPerson[] kin
    )
    {
        for (int i = 1; i < kin.Length; i++)
        {
            TypedPerson one = kin[i];
            bool IsSib(TypedPerson other) =>
                one.Whole.AreFullSibs(one.PlaceInWhole, other.PlaceInWhole);
            TypedPerson closest = kin.Take(i)
                .Reverse()
                .MaxBy(other => (IsSib(other), one.KinshipWith(other)))!;
            if (one.KinshipWith(closest) >= LeastKinship)
            {
                yield return (closest, one, (!IsSib(closest), i));
            }
        }
    }

    /// <returns>[rate].</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] LogLikelihoods(TypedPerson first, TypedPerson second, Site[] sites)
    {
        const int StepsPerLogarithm = 4;
        var sums = new double[Floats.Count];
        Floats none = Vector256.Create(0.25f);
        Floats one = Vector256.Create(0.5f);
        Floats both = none;
        Floats product = Floats.One;
        Site before = default;
        int steps = 0;
        foreach (Site site in sites)
        {
            int a = first.Call(site.Marker) - 1;
            int b = second.Call(site.Marker) - 1;
            if (a < 0 || b < 0 || (a == b && a != 1))
            {
                continue;
            }

            double distance = site.Position - before.Position;
            float change = (float)Math.Clamp(ChangesPerCentimorgan * distance, 1e-6, 0.5);
            change = site.Chromosome == before.Chromosome ? change : 0.5f;
            before = site;
            Floats down = change * (0.5f * one - none);
            Floats up = change * (0.5f * one - both);
            none = (none + down) * site.Chance(a, b, 0);
            one = (one - down - up) * site.Chance(a, b, 1);
            both = (both + up) * site.Chance(a, b, 2);
            Floats total = none + one + both;
            (none, one, both) = (none / total, one / total, both / total);
            product *= total;
            if (++steps % StepsPerLogarithm == 0)
            {
                AddLogarithms(product, sums);
                product = Floats.One;
            }
        }

        AddLogarithms(product, sums);
        return sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddLogarithms(Floats values, double[] sums)
    {
        Floats logarithms = Vector256.Log(values);
        for (int k = 0; k < sums.Length; k++)
        {
            sums[k] += logarithms[k];
        }
    }

    /// <param name="Q">The second allele's frequency.</param>
    private readonly record struct Site(int Marker, int Chromosome, double Position, float Q)
    {
        public static Site Of(Study study, int snp)
        {
            Marker marker = study.Markers[snp];
            return new(snp, marker.Chromosome, marker.Position, (float)marker.Frequencies[1]);
        }

        /// <summary>
        /// P(a and b copies are read | so many alleles shared, and not the same homozygote).
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Floats Chance(int a, int b, int shared) =>
            Read(a, b, shared) / (Floats.One - Read(0, 0, shared) - Read(2, 2, shared));

        // A call is the truth with chance 1 − 3c, and else any of the three with chance c.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private Floats Read(int a, int b, int shared)
        {
            Floats c = EachError;
            Floats kept = Floats.One - 3 * c;
            float joint = shared switch
            {
                0 => Genotype(a) * Genotype(b),
                1 => (1 - Q) * Allele(a) * Allele(b) + Q * Allele(a - 1) * Allele(b - 1),
                _ => a == b ? Genotype(a) : 0,
            };
            return kept * kept * joint + c * kept * (Genotype(a) + Genotype(b)) + c * c;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private float Genotype(int copies) => (1 - Q) * Allele(copies) + Q * Allele(copies - 1);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private float Allele(int copies) =>
            copies switch
            {
                0 => 1 - Q,
                1 => Q,
                _ => 0,
            };
    }
}
