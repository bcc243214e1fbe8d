namespace LinkageSig.Scans.Quantitative;

/// <summary>What is done to a trait before it is analysed.</summary>
public enum TraitTransform
{
    None,
    RankNormal,
}

/// <summary>How quantitative traits are modelled.</summary>
internal sealed record QuantitativeOptions
{
    public IReadOnlyList<string> Covariates { get; init; } = [];

    public TraitTransform Transform { get; init; }

    /// <summary>Test a dominance effect of the locus beside its additive one.</summary>
    public bool Dominance { get; init; }

    /// <summary>Haseman–Elston regression takes every kind of relative, not only sibs.</summary>
    public bool AllRelatives { get; init; }

    public bool PolygenicDominance { get; init; }

    public bool SharedEnvironment { get; init; }

    /// <summary>Empty to estimate it, or one value for each trait; likewise the rest.</summary>
    public IReadOnlyList<double> Means { get; init; } = [];

    public IReadOnlyList<double> Variances { get; init; } = [];

    public IReadOnlyList<double> Heritabilities { get; init; } = [];

    public IReadOnlyList<double> Skewnesses { get; init; } = [];

    /// <summary>In excess of a normal trait's.</summary>
    public IReadOnlyList<double> Kurtoses { get; init; } = [];

    /// <summary>
    /// The parameters that were given, for an analysis that must refuse those it cannot honour.
    /// </summary>
    public IEnumerable<string> Given =>
        new (string Name, bool IsGiven)[]
        {
            ("-Covariate", Covariates.Count > 0),
            ("-Transform", Transform != TraitTransform.None),
            ("-Dominance", Dominance),
            ("-AllRelatives", AllRelatives),
            ("-PolygenicDominance", PolygenicDominance),
            ("-SharedEnvironment", SharedEnvironment),
            ("-Mean", Means.Count > 0),
            ("-Variance", Variances.Count > 0),
            ("-Heritability", Heritabilities.Count > 0),
            ("-Skewness", Skewnesses.Count > 0),
            ("-Kurtosis", Kurtoses.Count > 0),
        }
            .Where(option => option.IsGiven)
            .Select(option => option.Name);

    /// <summary>The fixed values of one of the traits of a call.</summary>
    public Population PopulationOf(int place, int traitCount)
    {
        double? Pick(
            IReadOnlyList<double> values,
            string name,
            Func<double, bool> isValid,
            string range
        )
        {
            if (values.Count == 0)
            {
                return null;
            }

            if (values.Count != traitCount)
            {
                throw new LinkageException(
                    "PopulationValueCount",
                    $"{name} has {Phrases.Count(values.Count, "value")} for "
                        + $"{Phrases.Count(traitCount, "quantitative trait")}. Give one for each, "
                        + "in the order of "
                        + "-Trait."
                );
            }

            if (!double.IsFinite(values[place]) || !isValid(values[place]))
            {
                throw new LinkageException(
                    "BadPopulationValue",
                    $"{name} must be {range}, and {values[place]} is not."
                );
            }

            return values[place];
        }

        Population population = new(
            Pick(Means, "-Mean", _ => true, "a finite number"),
            Pick(Variances, "-Variance", variance => variance > 0, "a finite number above 0"),
            Pick(
                Heritabilities,
                "-Heritability",
                share => share is >= 0 and < 1,
                "at least 0 and below 1"
            )
        );
        double? skewness = Pick(Skewnesses, "-Skewness", _ => true, "a finite number");
        double least = Math.Pow(skewness ?? 0, 2) - 2;
        double? kurtosis = Pick(
            Kurtoses,
            "-Kurtosis",
            excess => excess >= least,
            $"at least {least:0.##}, the squared skewness less 2"
        );
        if (
            Transform == TraitTransform.RankNormal
            && (population.Mean ?? population.Variance ?? skewness ?? kurtosis) is not null
        )
        {
            throw new LinkageException(
                "TransformOfFixedScale",
                "-Transform RankNormal replaces the trait's scale, so -Mean, -Variance, "
                    + "-Skewness and -Kurtosis do not apply to it. Leave out one or the other."
            );
        }

        // A selected sample's shape is the selection's (Chen, Broman and Liang, Discussion).
        double? unstated = population.IsFixed ? 0 : null;
        return population with { Skewness = skewness ?? unstated, Kurtosis = kurtosis ?? unstated };
    }
}

/// <summary>
/// Values that hold in the population that a selected sample came from, in the trait's units. Null
/// is to be estimated.
/// </summary>
internal sealed record Population(
    double? Mean = null,
    double? Variance = null,
    double? Heritability = null
)
{
    public double? Skewness { get; init; }

    public double? Kurtosis { get; init; }

    public bool IsFixed => (Mean ?? Variance ?? Heritability) is not null;
}
