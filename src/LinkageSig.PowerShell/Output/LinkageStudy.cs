using LinkageSig.Pedigrees;

namespace LinkageSig;

/// <summary>
/// Families, markers and traits, ready to scan. It never changes, so runspaces can share one.
/// </summary>
public sealed class LinkageStudy
{
    internal LinkageStudy(Study study) => Study = study;

    public int FamilyCount => Study.Families.Count;

    public int PersonCount => Study.PersonCount;

    public int MarkerCount => Study.Markers.Count;

    public string[] Traits => NamesOf(TraitKind.Affection, TraitKind.Quantitative);

    public string[] Covariates => NamesOf(TraitKind.Covariate, TraitKind.Categorical);

    internal Study Study { get; }

    private string[] NamesOf(params TraitKind[] kinds) =>
        [.. Study.Traits.Where(trait => kinds.Contains(trait.Kind)).Select(trait => trait.Name)];
}
