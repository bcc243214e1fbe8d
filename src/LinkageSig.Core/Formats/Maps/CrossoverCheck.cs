using System.Runtime.CompilerServices;
using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// Warns when the genotypes contradict the map, as they do if its positions are dummies, in another
/// order or in another unit.
/// </summary>
/// <remarks>
/// Where both parents are typed, a marker shows whether two sibs got the same allele from one of
/// them. That differs between two markers with probability 2θ(1 − θ), so stretches that do not
/// overlap are independent trials. No allele frequency or linkage disequilibrium enters.
/// </remarks>
internal sealed class CrossoverCheck(Study study, Work work)
{
    private const int MostPairs = 100;
    private const int MostMarkers = 150;

    // In cM. Stretches of up to the first length test for too many crossovers, unless no marker is
    // that near; those of at least the second test for too few.
    private const double ShortStretch = 10;
    private const double LongStretch = 30;

    // A right map may be out by these factors, in one sex, one region or a selected sample.
    private const double LongerAtMost = 2;
    private const double ShorterAtMost = 4;

    // The share of trials that wrong genotypes may turn.
    private const double TurnedByErrors = 0.05;

    private const double FalseAlarms = 1e-5;

    public Problem? Run(Place map)
    {
        SibPair[] pairs = [.. study.Families.SelectMany(SibPairs).Take(MostPairs)];
        Chromosome[] chromosomes = [.. study.Chromosomes.Where(one => !study.IsX(one.Number))];
        var tallies = new (Tally Short, Tally Long)[pairs.Length == 0 ? 0 : chromosomes.Length];
        work.For(tallies.Length, i => tallies[i] = Count(chromosomes[i], pairs));

        // Each chromosome is judged, and all together, in both directions.
        double surprise = Math.Log(2 * (chromosomes.Length + 1) / FalseAlarms);
        Problem? Judge(Tally[] byChromosome, int direction, string finding)
        {
            bool IsAgainst(Tally tally) => tally.Surprise(direction) > surprise;
            int[] worst =
            [
                .. Enumerable.Range(0, byChromosome.Length).Where(i => IsAgainst(byChromosome[i])),
            ];
            Tally total = (
                worst.Length > 0 ? worst.Select(i => byChromosome[i]) : byChromosome
            ).Aggregate(default(Tally), Tally.Sum);
            string where =
                worst.Length > 0
                    ? $" on chromosome {Phrases.List(worst.Select(i => $"{chromosomes[i].Number}"))}"
                    : "";
            return !IsAgainst(total)
                ? null
                : map.Warning(
                    "MapContradicted",
                    $"The genotypes contradict the map{where}: sibs show a crossover in "
                        + $"{total.Changes} of {total.Trials} stretches, where it predicts "
                        + $"{total.Predicted:F0}. {finding}"
                );
        }

        return Judge(
            Array.ConvertAll(tallies, tally => tally.Short),
            direction: 1,
            "The positions may be dummies, in Morgans (-MapUnit) or not in the order of the "
                + "genotypes, or many genotypes are wrong."
        )
            ?? Judge(
                Array.ConvertAll(tallies, tally => tally.Long),
                direction: -1,
                "The markers are closer than it says: check its unit (-MapUnit)."
            );
    }

    /// <summary>Nobody is in two pairs, so that the pairs are independent.</summary>
    private static IEnumerable<SibPair> SibPairs(Family family)
    {
        Pedigree pedigree = family.Pedigree;
        return from child in Enumerable.Range(0, pedigree.Count)
            where
                !pedigree[child].IsFounder && !pedigree[child].IsLaterTwin && family.IsTyped(child)
            group child by (pedigree[child].Father, pedigree[child].Mother) into sibs
            where family.IsTyped(sibs.Key.Father) && family.IsTyped(sibs.Key.Mother)
            from two in sibs.Chunk(2)
            where two.Length == 2
            select new SibPair(family.Genotypes, sibs.Key.Father, sibs.Key.Mother, two[0], two[1]);
    }

    private (Tally Short, Tally Long) Count(Chromosome chromosome, SibPair[] pairs)
    {
        int stride = (chromosome.MarkerCount + MostMarkers - 1) / MostMarkers;
        int end = chromosome.FirstMarker + chromosome.MarkerCount;
        (Tally near, Tally far) = (default, default);
        List<(double Position, bool IsShared)> seen = [];
        foreach (SibPair pair in pairs.Concat(pairs.Select(pair => pair.ForMate())))
        {
            work.ThrowIfCancelled();
            seen.Clear();
            for (int marker = chromosome.FirstMarker; marker < end; marker += stride)
            {
                if (pair.ShareAt(marker) is { } isShared)
                {
                    seen.Add((study.Markers[marker].Position, isShared));
                }
            }

            near = Tally.Sum(near, ShortStretches(seen));
            far = Tally.Sum(far, LongStretches(seen));
        }

        return (near, far);
    }

    private static Tally ShortStretches(List<(double Position, bool IsShared)> seen)
    {
        Tally tally = default;
        for (int left = 0, right = 1; right < seen.Count; right++)
        {
            if (
                right + 1 < seen.Count
                && seen[right + 1].Position <= seen[left].Position + ShortStretch
            )
            {
                continue;
            }

            double length = seen[right].Position - seen[left].Position;
            if (length < LongStretch)
            {
                double limit = ChanceOfChange(LongerAtMost * length) + TurnedByErrors;
                tally = tally.Add(seen[left].IsShared != seen[right].IsShared, length, limit);
            }

            left = right;
        }

        return tally;
    }

    private static Tally LongStretches(List<(double Position, bool IsShared)> seen)
    {
        Tally tally = default;
        for (int left = 0, right = 1; right < seen.Count; right++)
        {
            double length = seen[right].Position - seen[left].Position;
            if (length >= LongStretch)
            {
                double limit = ChanceOfChange(length / ShorterAtMost);
                tally = tally.Add(seen[left].IsShared != seen[right].IsShared, length, limit);
                left = right;
            }
        }

        return tally;
    }

    private static double ChanceOfChange(double centimorgans)
    {
        double theta = Haldane.RecombinationFraction(centimorgans);
        return 2 * theta * (1 - theta);
    }

    /// <summary>Two sibs, and the parent whose meioses are watched.</summary>
    private sealed record SibPair(Genotypes Genotypes, int Parent, int Mate, int First, int Second)
    {
        public SibPair ForMate() => this with { Parent = Mate, Mate = Parent };

        /// <summary>
        /// Null where the parents leave it open. Which markers those are must not depend on the
        /// sibs, so like parents are passed over even when the sibs are homozygous.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public bool? ShareAt(int marker)
        {
            uint parent = Genotypes[marker, Parent];
            uint mate = Genotypes[marker, Mate];
            (int a, int b) = (GenotypeCode.First(parent), GenotypeCode.Second(parent));
            // No branch on these could be predicted, so they make one.
            if (a == b | mate == GenotypeCode.Missing | (Has(mate, a) & Has(mate, b)))
            {
                return null;
            }

            int telling = Has(mate, a) ? b : a;
            (uint first, uint second) = (Genotypes[marker, First], Genotypes[marker, Second]);
            return first == GenotypeCode.Missing || second == GenotypeCode.Missing
                ? null
                : Has(first, telling) == Has(second, telling);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static bool Has(uint genotype, int allele) =>
            GenotypeCode.First(genotype) == allele | GenotypeCode.Second(genotype) == allele;
    }

    /// <param name="Limit">The expected changes if the map is as far out as a right one may be.</param>
    private readonly record struct Tally(int Trials, int Changes, double Predicted, double Limit)
    {
        public static Tally Sum(Tally a, Tally b) =>
            new(
                a.Trials + b.Trials,
                a.Changes + b.Changes,
                a.Predicted + b.Predicted,
                a.Limit + b.Limit
            );

        public Tally Add(bool changed, double length, double limit) =>
            Sum(this, new Tally(1, changed ? 1 : 0, ChanceOfChange(length), limit));

        /// <summary>
        /// −log of a bound on the chance of so many changes, or so few: Hoeffding (1963), theorem 1.
        /// </summary>
        public double Surprise(int direction)
        {
            static double Term(double seen, double expected) =>
                seen == 0 ? 0 : seen * Math.Log(seen / expected);
            return direction * (Changes - Limit) > 0
                ? Term(Changes, Limit) + Term(Trials - Changes, Trials - Limit)
                : 0;
        }
    }
}
