using LinkageSig.Pedigrees;

namespace LinkageSig;

/// <summary>
/// Families, markers and traits, ready to scan. It never changes, so runspaces can share one.
/// </summary>
public sealed class LinkageStudy
{
    internal LinkageStudy(Study study, Work work)
    {
        Study = study;
        Analysed = study.Analysed(work);
        UsedMarkerCount = Analysed.Panel?.UsedMarkerCount ?? MarkerCount;
    }

    public int FamilyCount => Study.Families.Count;

    public int PersonCount => Study.PersonCount;

    public int MarkerCount => Study.Markers.Count;

    /// <summary>Those from which inheritance is computed.</summary>
    public int UsedMarkerCount { get; }

    /// <summary>The share of genotypes that the analysis takes to be wrong.</summary>
    public double ErrorRate => Analysed.Panel?.ErrorRate ?? 0;

    public string[] Traits => NamesOf(TraitKind.Affection, TraitKind.Quantitative);

    public string[] Covariates => NamesOf(TraitKind.Covariate, TraitKind.Categorical);

    internal Study Study { get; }

    internal Study Analysed { get; }

    private string[] NamesOf(params TraitKind[] kinds) =>
        [.. Study.Traits.Where(trait => kinds.Contains(trait.Kind)).Select(trait => trait.Name)];
}
