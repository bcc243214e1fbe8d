using LinkageSig.Scans;

namespace LinkageSig.Significance.Analytic;

/// <summary>Finds the law of each family's score, once for each distinct shape.</summary>
internal static class FamilyLaws
{
    public static FamilyScoreLaw[] Of(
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
            options.Method == EnumerationMethod.MonteCarlo || shape.Pedigree.Bits > options.MaxBits;
        Check([.. families.Where(family => IsSampled(family.Shape))], options);

        IGrouping<string, int>[] groups =
        [
            .. Enumerable.Range(0, families.Count).GroupBy(i => families[i].Shape.Key(options)),
        ];
        AffectedPedigree[] shapes = Array.ConvertAll(groups, group =>
            families[group.First()].Shape
        );
        var distinct = new FamilyScoreLaw?[groups.Length];
        work.For(shapes.Length, g =>
        {
            work.Progress("Enumerating inheritance vectors", (double)g / shapes.Length);
            distinct[g] = IsSampled(shapes[g]) ? null : new ExactScoreLaw(shapes[g], options, work);
        });

        var laws = new FamilyScoreLaw[families.Count];
        for (int g = 0; g < groups.Length; g++)
        {
            int done = g;
            Work step = work with
            {
                Progress = (activity, fraction) =>
                    work.Progress(activity, (done + fraction) / groups.Length),
            };
            FamilyScoreLaw law = distinct[g] ?? new SampledScoreLaw(shapes[g], options, step);
            foreach (int family in groups[g])
            {
                laws[family] = law;
            }
        }

        return laws;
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
                $"{Phrases.Families(sampled.Length)} cannot be enumerated at -MaxBits {options.MaxBits}: "
                    + $"{Phrases.List(sampled.Select(family => $"{family.Id} ({family.Shape.Pedigree.Bits} bits)"))}. Leave out -Method Exact to sample those."
            );
        }

        if (options.Vectors is < LawOptions.FewestVectors or > LawOptions.MostVectors)
        {
            throw new LinkageException(
                "InvalidReplicates",
                $"Sampling a family takes from {LawOptions.FewestVectors} to {LawOptions.MostVectors:N0} inheritance vectors, and -Replicates is {options.Vectors}."
            );
        }

        string[] crowded =
        [
            .. sampled
                .Where(family => family.Shape.Affected.Length > SampledScoreLaw.MostAffectedForAll)
                .Select(family => family.Id),
        ];
        if (options.Statistic == Statistic.NplAll && crowded.Length > 0)
        {
            throw new LinkageException(
                "ScoreTooComplex",
                $"NplAll takes at most {SampledScoreLaw.MostAffectedForAll} affected people in a family, and there are more in: {Phrases.List(crowded)}. "
                    + "Use -Statistic NplPairs, or Split-LinkageStudy."
            );
        }
    }
}
