using LinkageSig.Pedigrees;

namespace LinkageSig.Scans.Npl;

/// <summary>Names the commands that would use the families that an NPL scan cannot.</summary>
internal static class OtherStatistics
{
    /// <returns>Null when there are none.</returns>
    public static string? Advice(
        Study study,
        int trait,
        Statistic statistic,
        Func<int, bool> isLeftOut
    )
    {
        // Imported IBD allows no other statistic of these families.
        if (study.ImportedPositions is not null)
        {
            return null;
        }

        Family[] unused =
        [
            .. study.Families.Where((family, index) => isLeftOut(index) && family.Genotypes.Any),
        ];
        int inbred = unused.Count(family =>
            family.Affected(trait).Any(family.Pedigree.HasRelatedParents)
        );
        int contrasting = unused.Count(family => HasTypedUnaffectedChild(family, trait));
        bool hasModel = study.Traits[trait].Model is not null;
        List<string> sentences = [];
        if (inbred > 0)
        {
            string pairs = statistic == Statistic.NplAll ? "-Statistic NplPairs or " : "";
            sentences.Add(
                $"An affected person is inbred in {inbred} of them, and {pairs}-DiseaseModel "
                    + "Recessive would use their homozygosity."
            );
        }
        else if (contrasting > 0 && !hasModel)
        {
            sentences.Add(
                "If the disease is Mendelian, -DiseaseModel Dominant or Recessive would use the "
                    + $"unaffected relatives in {contrasting} of them."
            );
        }

        if (hasModel && unused.Length > 0)
        {
            sentences.Add(
                "The files carry a disease model, and -Statistic Parametric would use it in "
                    + "every family."
            );
        }

        return sentences.Count > 0 ? string.Join(' ', sentences) : null;
    }

    private static bool HasTypedUnaffectedChild(Family family, int trait) =>
        family.Affected(trait).Length > 0
        && Enumerable
            .Range(0, family.Pedigree.Count)
            .Any(person =>
                !family.Pedigree[person].IsFounder
                && family.Values[trait][person] == Trait.Unaffected
                && family.IsTyped(person)
            );
}
