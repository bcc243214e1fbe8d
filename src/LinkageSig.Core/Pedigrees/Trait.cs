namespace LinkageSig.Pedigrees;

internal enum TraitKind
{
    Affection,
    Quantitative,
    Covariate,

    /// <summary>Values are indexes into <see cref="Trait.Levels"/>.</summary>
    Categorical,
}

/// <summary>One column of phenotypes.</summary>
internal sealed record Trait(string Name, TraitKind Kind)
{
    public const double Unaffected = 1;
    public const double Affected = 2;

    public IReadOnlyList<string> Levels { get; init; } = [];

    /// <summary>The model that came with an affection status, as in a LINKAGE file.</summary>
    public DiseaseModel? Model { get; init; }

    /// <summary>
    /// The name of the covariate that holds each person's liability class, numbered from 1.
    /// </summary>
    public string? LiabilityClass { get; init; }
}

/// <summary>A two-allele disease locus.</summary>
/// <param name="Penetrances">[liability class − 1][copies of the disease allele].</param>
internal sealed record DiseaseModel(double AlleleFrequency, IReadOnlyList<double[]> Penetrances);
