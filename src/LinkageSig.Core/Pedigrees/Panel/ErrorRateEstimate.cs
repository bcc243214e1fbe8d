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
/// who shares nothing. Where a frequency is only a guess, the outcomes in which both are the same
/// homozygote are conditioned away, and with them most of the dependence on it. The likelihood is
/// found at eight rates at once.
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
    private const double ShortestStep = 1e-4;
    private const double LeastKinship = 1.0 / 16;
    private const int EnoughComparisons = 600_000;
    private const int FewestPairs = 12;

    // [3 × copies read + true copies], at each rate.
    private static readonly Floats[] Misreading =
    [
        .. from call in Enumerable.Range(1, 3)
        from truth in Enumerable.Range(1, 3)
        select Vector256.Create<float>([
            .. Enumerable
                .Range(0, Floats.Count)
                .Select(k => (float)new SnpErrors(RateAt(k)).Chance(call, truth)),
        ]),
    ];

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

    /// <summary>
    /// The step at which the values peak. Errors are a Poisson count, so near the highest value
    /// they follow a x − b Ratioˣ, and it and its neighbours give a and b.
    /// </summary>
    private static double Summit(double[] values)
    {
        int top = Array.IndexOf(values, values.Max());
        if (top == 0 || top == values.Length - 1)
        {
            return top;
        }

        double fallBefore = values[top] - values[top - 1];
        double fallAfter = values[top] - values[top + 1];
        double b = (fallBefore + fallAfter) / (Ratio - 2 + 1 / Ratio);
        double a = (fallBefore - fallAfter + b * (Ratio - 1 / Ratio)) / 2;
        return top + Math.Log(a / (b * Math.Log(Ratio)), Ratio);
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
        const int StepsPerLogarithm = 6;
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
            if (a < 0 || b < 0 || (site.IsRough && a == b && a != 1))
            {
                continue;
            }

            // What they have from each parent changes on its own, with this chance.
            double distance = Math.Max(ShortestStep, site.Position - before.Position);
            float flip =
                site.Chromosome == before.Chromosome
                    ? (float)(1 - Math.Exp(-ChangesPerCentimorgan * distance)) / 2
                    : 0.5f;
            before = site;
            float stay = 1 - flip;
            Floats toNone = stay * stay * none + stay * flip * one + flip * flip * both;
            Floats toBoth = flip * flip * none + stay * flip * one + stay * stay * both;
            Floats toOne = 2 * stay * flip * (none + both) + (stay * stay + flip * flip) * one;
            (Floats if0, Floats if1, Floats if2) = site.Chances(a, b);
            if (site.IsRough)
            {
                (Floats low0, Floats low1, Floats low2) = site.Chances(0, 0);
                (Floats high0, Floats high1, Floats high2) = site.Chances(2, 2);
                if0 /= Floats.One - low0 - high0;
                if1 /= Floats.One - low1 - high1;
                if2 /= Floats.One - low2 - high2;
            }

            (none, one, both) = (toNone * if0, toOne * if1, toBoth * if2);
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
    private readonly record struct Site(
        int Marker,
        int Chromosome,
        double Position,
        float Q,
        bool IsRough
    )
    {
        public static Site Of(Study study, int snp)
        {
            Marker marker = study.Markers[snp];
            return new(
                snp,
                marker.Chromosome,
                marker.Position,
                (float)marker.Frequencies[1],
                marker.FrequencySource == FrequencySource.Shrunk
            );
        }

        /// <summary>P(a and b copies are read), given that 0, 1 and 2 alleles are shared.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (Floats, Floats, Floats) Chances(int a, int b)
        {
            float p = 1 - Q;
            ReadOnlySpan<Floats> x = Misreading.AsSpan(3 * a, 3);
            ReadOnlySpan<Floats> y = Misreading.AsSpan(3 * b, 3);

            // Each one's chance, given that an allele of theirs is the first, or the second.
            Floats xFirst = p * x[0] + Q * x[1];
            Floats xSecond = p * x[1] + Q * x[2];
            Floats yFirst = p * y[0] + Q * y[1];
            Floats ySecond = p * y[1] + Q * y[2];
            return (
                (p * xFirst + Q * xSecond) * (p * yFirst + Q * ySecond),
                p * xFirst * yFirst + Q * xSecond * ySecond,
                p * p * x[0] * y[0] + 2 * p * Q * x[1] * y[1] + Q * Q * x[2] * y[2]
            );
        }
    }
}
