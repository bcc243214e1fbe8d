using LinkageSig.Pedigrees;

namespace LinkageSig.Scans;

/// <summary>An affection status says nothing of X without the person's sex.</summary>
internal static class UnknownSexes
{
    /// <summary>The study without the statuses of such people, who are named.</summary>
    public static Study Mask(Study study, Work work)
    {
        bool[] isStatus = [.. study.Traits.Select(trait => trait.Kind == TraitKind.Affection)];
        bool IsMasked(Family family, int trait, int person) =>
            isStatus[trait]
            && family.Pedigree[person].Sex == Sex.Unknown
            && !double.IsNaN(family.Values[trait][person]);
        string[] masked =
        [
            .. from family in study.Families
            from person in Enumerable.Range(0, family.Pedigree.Count)
            where Enumerable.Range(0, isStatus.Length).Any(trait => IsMasked(family, trait, person))
            select $"{family.Pedigree[person].Id} in family {family.Id}",
        ];
        if (masked.Length == 0)
        {
            return study;
        }

        work.Warn(
            $"On X, the affection status of {Phrases.Count(masked.Length, "person", "people")} "
                + $"of unknown sex is not used: {Phrases.List(masked)}. Give their sex."
        );
        double[] Column(Family family, int trait) =>
            [
                .. family
                    .Values[trait]
                    .Select(
                        (value, person) => IsMasked(family, trait, person) ? double.NaN : value
                    ),
            ];
        Family Masked(Family family) =>
            family with
            {
                Values = [.. family.Values.Select((_, trait) => Column(family, trait))],
            };
        return study with { Families = [.. study.Families.Select(Masked)] };
    }
}
