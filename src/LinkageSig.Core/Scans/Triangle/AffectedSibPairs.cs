using LinkageSig.Pedigrees;

namespace LinkageSig.Scans.Triangle;

/// <summary>Two affected full sibs of one family, with First &lt; Second.</summary>
internal readonly record struct AffectedSibPair(int Family, int First, int Second, double Weight);

/// <summary>Finds the pairs whose sharing is (¼, ½, ¼) without linkage.</summary>
internal static class AffectedSibPairs
{
    /// <summary>Every pair of every sibship, heaviest first.</summary>
    public static AffectedSibPair[] Find(Study study, int trait, PairWeighting weighting, Work work)
    {
        List<AffectedSibPair> pairs = [];
        List<string> inbred = [];
        List<string> without = [];
        bool hasOtherRelatives = false;
        for (int index = 0; index < study.Families.Count; index++)
        {
            Family family = study.Families[index];
            int[][] sibships = Sibships(family, trait);
            if (sibships.Length == 0)
            {
                without.Add(family.Id);
                hasOtherRelatives |= family.Pedigree.VaryingPairs(family.Affected(trait)).Count > 0;
            }

            foreach (int[] sibs in sibships)
            {
                if (HasRelatedParentalAlleles(family.Pedigree, sibs[0]))
                {
                    inbred.Add(
                        $"{family.Id} "
                            + $"({string.Join('+', sibs.Select(sib => family.Pedigree[sib].Id))})"
                    );
                    continue;
                }

                double weight = Weight(weighting, sibs.Length);
                pairs.AddRange(
                    sibs.SelectMany(
                        (second, place) =>
                            sibs.Take(place)
                                .Select(first => new AffectedSibPair(index, first, second, weight))
                    )
                );
            }
        }

        string name = $"{study.Traits[trait].Name} {Statistic.TriangleAsp}";
        if (inbred.Count > 0)
        {
            work.Warn(
                $"{name} leaves out {Phrases.Count(inbred.Count, "sibship")} with related "
                    + "or inbred parents, whose sharing is not 1/4, 1/2, 1/4 without linkage: "
                    + $"{Phrases.List(inbred)}. NplAll can use them."
            );
        }

        if (pairs.Count == 0)
        {
            throw new LinkageException(
                "NoAffectedSibPairs",
                $"{name} needs two affected full sibs with unrelated parents, and no family "
                    + "has them. NplAll uses other relatives too."
            );
        }

        if (without.Count > 0)
        {
            string advice = hasOtherRelatives ? " NplAll uses other affected relatives too." : "";
            work.Warn(
                $"{name} leaves out {Phrases.Families(without.Count)} with no two affected "
                    + $"full sibs: {Phrases.List(without)}.{advice}"
            );
        }

        return [.. pairs.OrderByDescending(pair => pair.Weight)];
    }

    /// <summary>[family]: those who are in any of the pairs.</summary>
    public static int[][] People(Study study, AffectedSibPair[] pairs)
    {
        ILookup<int, int[]> byFamily = pairs.ToLookup(
            pair => pair.Family,
            int[] (pair) => [pair.First, pair.Second]
        );
        int[] Sibs(int family) => [.. byFamily[family].SelectMany(two => two).Distinct().Order()];
        return [.. Enumerable.Range(0, study.Families.Count).Select(Sibs)];
    }

    /// <summary>Monozygotic twins carry one genome, so one of them stands for the set.</summary>
    private static int[][] Sibships(Family family, int trait)
    {
        Pedigree pedigree = family.Pedigree;
        return
        [
            .. family
                .Affected(trait)
                .Where(person => !pedigree[person].IsFounder)
                .DistinctBy(pedigree.FirstTwin)
                .GroupBy(person => (pedigree[person].Father, pedigree[person].Mother))
                .Select(sibs => sibs.ToArray())
                .Where(sibs => sibs.Length > 1),
        ];
    }

    private static bool HasRelatedParentalAlleles(Pedigree pedigree, int child)
    {
        int father = pedigree[child].Father;
        int mother = pedigree[child].Mother;
        return pedigree.Kinship(father, mother) > 0
            || pedigree.Kinship(father, father) > 0.5
            || pedigree.Kinship(mother, mother) > 0.5;
    }

    private static double Weight(PairWeighting weighting, int sibs) =>
        weighting switch
        {
            PairWeighting.SibshipSize => 2.0 / sibs,
            PairWeighting.OnePerSibship => 2.0 / (sibs * (sibs - 1)),
            _ => 1,
        };
}
