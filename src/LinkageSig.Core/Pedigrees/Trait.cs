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
internal sealed record DiseaseModel(double AlleleFrequency, IReadOnlyList<double[]> Penetrances)
{
    /// <summary>
    /// [liability class − 1][0 or 1 copy], for a locus on X. Null makes a male like the homozygous
    /// female.
    /// </summary>
    public IReadOnlyList<double[]>? MalePenetrances { get; init; }

    /// <summary>[copies]: the chance of being affected. A male's allele on X counts twice.</summary>
    /// <param name="liability">The class, from 0.</param>
    public double[] Risks(int liability, bool isHemizygous) =>
        isHemizygous && MalePenetrances?[liability] is [double without, double with]
            ? [without, with, with]
            : Penetrances[liability];
}
