using LinkageSig.Pedigrees;

namespace LinkageSig.Scans.Parametric;

/// <summary>
/// The disease model. What is not given comes from <see cref="Mode"/>, or else from the study's
/// own model, as in a LINKAGE file.
/// </summary>
internal sealed record ParametricOptions
{
    private const string Example = "-DiseaseAlleleFrequency 0.001 -Penetrance 0.01, 0.9, 0.9";

    public ModeOfInheritance? Mode { get; init; }

    public double? AlleleFrequency { get; init; }

    /// <summary>
    /// For 0, 1 and 2 copies of the disease allele, and so on for each further liability class.
    /// </summary>
    public IReadOnlyList<double> Penetrances { get; init; } = [];

    /// <summary>On X: for a male without and with the allele, and so on for each class.</summary>
    public IReadOnlyList<double> MalePenetrances { get; init; } = [];

    /// <summary>The covariate that holds each person's liability class.</summary>
    public string? LiabilityClass { get; init; }

    /// <summary>
    /// Make the heterogeneity LOD the statistic that peaks and thresholds are about.
    /// </summary>
    public bool Heterogeneity { get; init; }

    /// <summary>The parameters that differ from their defaults.</summary>
    public IEnumerable<string> Given =>
        new[]
        {
            AlleleFrequency is null ? null : "-DiseaseAlleleFrequency",
            Penetrances.Count == 0 ? null : "-Penetrance",
            MalePenetrances.Count == 0 ? null : "-MalePenetrance",
            LiabilityClass is null ? null : "-LiabilityClass",
            Heterogeneity ? "-Heterogeneity" : null,
        }.OfType<string>();

    public DiseaseModel ModelFor(Trait trait)
    {
        DiseaseModel? basis = Mode is { } mode ? UsualModels.Of(mode) : trait.Model;
        double? frequency = AlleleFrequency ?? basis?.AlleleFrequency;
        IReadOnlyList<double[]>? classes =
            Penetrances.Count > 0 ? [.. Penetrances.Chunk(3)] : basis?.Penetrances;
        if (frequency is null || classes is null)
        {
            throw new LinkageException(
                "NoDiseaseModel",
                $"A parametric scan of '{trait.Name}' needs a disease model, and its files "
                    + "hold none. Give -DiseaseModel Dominant or Recessive, or one such as "
                    + $"{Example}."
            );
        }

        if (frequency is not (> 0 and < 1))
        {
            throw new LinkageException(
                "InvalidDiseaseModel",
                $"The disease allele's frequency is {frequency}. It must lie between 0 and "
                    + $"1, as in {Example}."
            );
        }

        if (
            classes.Any(three =>
                three.Length != 3 || three.Any(penetrance => penetrance is not (>= 0 and <= 1))
            )
        )
        {
            throw new LinkageException(
                "InvalidDiseaseModel",
                "Penetrances are probabilities, three for each liability class: for 0, 1 "
                    + $"and 2 copies of the disease allele, as in {Example}."
            );
        }

        if (Mode is not null)
        {
            UsualModels.RefuseOtherMode(Mode.Value, classes);
        }

        // The males of the files' model go with its females, and not with others.
        IReadOnlyList<double[]>? males = MaleClasses(classes.Count)
            ?? (Penetrances.Count == 0 ? basis?.MalePenetrances : null);
        return classes.Concat(males ?? []).All(risks => risks.Min() == risks.Max())
            ? throw new LinkageException(
                "InvalidDiseaseModel",
                "The three penetrances are equal, so the locus has no effect and every LOD "
                    + $"would be 0. Try {Example}."
            )
            : new DiseaseModel(frequency.Value, classes) { MalePenetrances = males };
    }

    private double[][]? MaleClasses(int count)
    {
        if (MalePenetrances.Count == 0)
        {
            return null;
        }

        return
            MalePenetrances.Count == 2 * count && MalePenetrances.All(risk => risk is >= 0 and <= 1)
            ? [.. MalePenetrances.Chunk(2)]
            : throw new LinkageException(
                "InvalidDiseaseModel",
                "-MalePenetrance takes two probabilities for each liability class: for a male "
                    + "without and with the disease allele on his X, as in -MalePenetrance 0.01, 0.9."
            );
    }
}
