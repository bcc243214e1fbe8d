namespace LinkageSig.Pedigrees;

/// <summary>What a user must know about the way in which a study's markers are used.</summary>
internal static class PanelWarnings
{
    /// <summary>How the message of a Mendelian error ends, unless errors are allowed for.</summary>
    public const string Blanked = "so it is blanked in that family.";

    private const double HighErrorRate = 0.03;

    /// <summary>Adds to an import's problems, and withdraws those that the model absorbs.</summary>
    public static void Review(Study study, ProblemLog log, Work work)
    {
        if (study.Analysed(work).Panel is not { } panel)
        {
            return;
        }

        work.Explain($"{Summary(panel)}.");
        if (panel.ErrorRate == 0)
        {
            return;
        }

        HashSet<string> exact = ExactMarkers(study.Analysed(work));
        log.Revise(problem =>
            problem is { Kind: "MendelianError", Marker: { } marker } && !exact.Contains(marker)
                ? problem with
                {
                    Message = problem.Message.Replace(Blanked, "which counts as a genotype error."),
                    IsAllowedFor = true,
                }
                : problem
        );
        log.AddRange([ErrorsNotModelled(study, exact), ManyErrors(study, panel)]);
    }

    private static string Summary(Panel panel) =>
        $"Inheritance is computed from {panel.UsedMarkerCount:N0} of "
        + $"{Phrases.Count(panel.Source.Markers.Count, "marker")}, with "
        + $"{Phrases.Count(panel.ClusterCount, "cluster")} and an error rate of {panel.ErrorRate}";

    private static HashSet<string> ExactMarkers(Study analysed) =>
        [
            .. analysed
                .Markers.Where(marker => marker is { IsExact: true, Frequencies.Length: > 2 })
                .Select(marker => marker.Name),
        ];

    private static Problem? ErrorsNotModelled(Study study, HashSet<string> exact) =>
        exact.Count == 0 || study.MarkerOptions!.ErrorRate is null
            ? null
            : new Problem(
                Severity.Warning,
                "ErrorsNotModelled",
                $"-ErrorRate is not applied to {Phrases.Count(exact.Count, "marker")} with more "
                    + $"than two alleles, since a family has over {LocusChoice.MostExactBits} bits. "
                    + $"After Split-LinkageStudy -MaxBits {LocusChoice.MostExactBits}, it is."
            );

    private static Problem? ManyErrors(Study study, Panel panel) =>
        panel.ErrorRate < HighErrorRate || study.MarkerOptions!.ErrorRate is not null
            ? null
            : new Problem(
                Severity.Warning,
                "ManyErrors",
                $"About {100 * panel.ErrorRate:0}% of the genotypes contradict those of relatives "
                    + "at the markers around them. That is allowed for, but suggests a wrong map, "
                    + "poor calls or mixed samples. Test-LinkageStudy lists the genotypes."
            );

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
