namespace LinkageSig.Pedigrees;

/// <summary>What a user must know about the way in which a study's markers are used.</summary>
internal static class PanelWarnings
{
    /// <summary>
    /// With founders untyped, a common haplotype looks like a rare one that relatives share, and so
    /// like linkage.
    /// </summary>
    public static Problem? DisequilibriumRisk(Study study)
    {
        if (study.MarkerOptions?.ChoosesSnps == true || !MarkerOptions.AreDense(study.Markers))
        {
            return null;
        }

        int gaps = MarkerOptions.DenseGaps(study.Markers).Count();
        int families = study.Families.Count(HasUntypedFounder);
        return families == 0
            ? null
            : new Problem(
                Severity.Warning,
                "DenseMarkers",
                $"{Phrases.Count(gaps, "SNP")} lie within {MarkerOptions.DenseSpacing} cM of the "
                    + $"one before, and there are untyped parents in {Phrases.Families(families)}. "
                    + "Linkage disequilibrium can then make false peaks. Without -AllMarkers, "
                    + "it is allowed for."
            );
    }

    private static bool HasUntypedFounder(Family family)
    {
        int[] typed = [.. Enumerable.Range(0, family.Pedigree.Count).Where(family.IsTyped)];
        return typed.Length > 1
            && family
                .Pedigree.WithAncestors(typed)
                .Except(typed)
                .Any(person => family.Pedigree[person].IsFounder);
    }
}
