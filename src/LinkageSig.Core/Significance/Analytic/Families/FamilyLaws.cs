using LinkageSig.Inheritance;
using LinkageSig.Inheritance.Laws;
using LinkageSig.Numerics;
using LinkageSig.Scans;
using LinkageSig.Scans.Npl;

namespace LinkageSig.Significance.Analytic;

/// <summary>Finds the law of each family's score, once for each distinct shape.</summary>
internal static class FamilyLaws
{
    public static ScoreLaw[] Of(
        IReadOnlyList<(string Id, AffectedPedigree Shape)> families,
        LawOptions options,
        Work work
    )
    {
        if (options.Statistic is not (Statistic.NplAll or Statistic.NplPairs))
        {
            throw new LinkageException(
                "NotAnNplStatistic",
                $"This is for the statistics NplAll and NplPairs, not for {options.Statistic}."
            );
        }

        bool IsSampled(AffectedPedigree shape) =>
            options.Method == EnumerationMethod.MonteCarlo || shape.Descent.Bits > options.MaxBits;
        Check([.. families.Where(family => IsSampled(family.Shape))], options);

        IGrouping<string, int>[] groups =
        [
            .. Enumerable.Range(0, families.Count).GroupBy(i => families[i].Shape.Key(options)),
        ];
        AffectedPedigree[] shapes = Array.ConvertAll(groups, group =>
            families[group.First()].Shape
        );
        DescentScore score = SharingScore.Of(options.Statistic);
        var distinct = new ScoreLaw?[groups.Length];
        work.For(shapes.Length, g =>
        {
            work.Progress("Enumerating inheritance vectors", (double)g / shapes.Length);
            distinct[g] = IsSampled(shapes[g])
                ? null
                : ScoreLaw.Enumerate(
                    shapes[g].Descent,
                    shapes[g].Affected,
                    score,
                    options.Rates,
                    work
                );
        });

        var laws = new ScoreLaw[families.Count];
        for (int g = 0; g < groups.Length; g++)
        {
            int done = g;
            Work step = work with
            {
                Progress = (activity, fraction) =>
                    work.Progress(activity, (done + fraction) / groups.Length),
            };
            ScoreLaw law = distinct[g] ?? Sample(shapes[g], score, options, step);
            foreach (int family in groups[g])
            {
                laws[family] = law;
            }
        }

        return laws;
    }

    private static SampledScoreLaw Sample(
        AffectedPedigree family,
        DescentScore score,
        LawOptions options,
        Work work
    )
    {
        // Each shape has its own draws, apart from those of other shapes and of a simulated genome
        // with the same seed.
        long substream = (long)default(Fingerprint).Add(family.Key(options)).Value;
        LawSample sample = new(options.Vectors, options.Seed, substream);
        return new(
            new SharingPaths(family.Descent, family.Affected),
            score,
            options.Rates,
            sample,
            work
        );
    }

    private static void Check((string Id, AffectedPedigree Shape)[] sampled, LawOptions options)
    {
        if (sampled.Length == 0)
        {
            return;
        }

        if (options.Method == EnumerationMethod.Exact)
        {
            throw new LinkageException(
                "FamilyTooLarge",
                $"{Phrases.Families(sampled.Length)} cannot be enumerated at -MaxBits "
                    + $"{options.MaxBits}: "
                    + $"{Phrases.List(sampled.Select(family => $"{family.Id} ({family.Shape.Descent.Bits} bits)"))}. Leave out -Method Exact to sample those."
            );
        }

        if (options.Vectors is < LawOptions.FewestVectors or > LawOptions.MostVectors)
        {
            throw new LinkageException(
                "InvalidReplicates",
                $"Sampling a family takes from {LawOptions.FewestVectors} to "
                    + $"{LawOptions.MostVectors:N0} inheritance vectors, and -Replicates is "
                    + $"{options.Vectors}."
            );
        }

        string[] crowded =
        [
            .. sampled
                .Where(family => family.Shape.Affected.Length > SharingScore.MostAffectedForAll)
                .Select(family => family.Id),
        ];
        if (options.Statistic == Statistic.NplAll && crowded.Length > 0)
        {
            throw new LinkageException(
                "ScoreTooComplex",
                $"NplAll takes at most {SharingScore.MostAffectedForAll} affected people in "
                    + $"a family, and there are more in: {Phrases.List(crowded)}. "
                    + "Use -Statistic NplPairs, or Split-LinkageStudy."
            );
        }
    }
}
