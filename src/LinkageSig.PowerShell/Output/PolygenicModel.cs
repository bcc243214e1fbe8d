using LinkageSig.Scans.Quantitative;

namespace LinkageSig;

/// <summary>
/// One trait's fit under no linkage. A term that the model lacks is empty, as is the standard error
/// of a fixed value.
/// </summary>
public sealed class PolygenicModel
{
    internal PolygenicModel(PolygenicSummary summary)
    {
        Phenotypes phenotypes = summary.Fit.Model.Phenotypes;
        (Trait, FamilyCount, PersonCount) = (
            phenotypes.Name,
            phenotypes.Families.Count,
            phenotypes.PersonCount
        );
        (Heritability, HeritabilityStandardError) = summary.Share(VarianceTerm.Polygenic)!.Value;
        (Mean, MeanStandardError) = summary.Mean;
        (Variance, VarianceStandardError) = summary.Variance;
        Fitted? dominance = summary.Share(VarianceTerm.PolygenicDominance),
            shared = summary.Share(VarianceTerm.SharedEnvironment);
        (PolygenicDominance, PolygenicDominanceStandardError) = (
            dominance?.Value,
            dominance?.StandardError
        );
        (SharedEnvironment, SharedEnvironmentStandardError) = (
            shared?.Value,
            shared?.StandardError
        );
        (_, Skewness, Kurtosis) = phenotypes.Moments();
        (LogLikelihood, Converged) = (summary.LogLikelihood, summary.Fit.Converged);
        CovariateColumns =
        [
            .. summary.Effects.SelectMany(covariate =>
                new[]
                {
                    ($"Effect_{covariate.Name}", covariate.Effect.Value),
                    ($"StandardError_{covariate.Name}", covariate.Effect.StandardError!.Value),
                }
            ),
        ];
    }

    public string Trait { get; }

    public int FamilyCount { get; }

    public int PersonCount { get; }

    public double Heritability { get; }

    public double? HeritabilityStandardError { get; }

    public double Mean { get; }

    public double? MeanStandardError { get; }

    public double Variance { get; }

    public double? VarianceStandardError { get; }

    public double? PolygenicDominance { get; }

    public double? PolygenicDominanceStandardError { get; }

    public double? SharedEnvironment { get; }

    public double? SharedEnvironmentStandardError { get; }

    public double Skewness { get; }

    /// <summary>The excess over the normal's 3.</summary>
    public double Kurtosis { get; }

    public double LogLikelihood { get; }

    public bool Converged { get; }

    internal IReadOnlyList<(string Name, double Value)> CovariateColumns { get; }
}
