using LinkageSig.Inheritance;

namespace LinkageSig.Scans;

/// <summary>
/// One analysis along one grid. Scores come only with <see cref="ScanDetail.Full"/>.
/// </summary>
internal sealed record ChromosomeScan(Grid Grid, ScanPoint[] Points, FamilyScores? Scores = null);

/// <summary>The result at one position.</summary>
/// <param name="Z">Signed; NaN for a statistic with several components.</param>
/// <param name="ChiSquare">2 ln 10 × LOD.</param>
internal sealed record ScanPoint(double Z, double ChiSquare)
{
    public double? PValue { get; init; }

    public double? Effect { get; init; }

    public double? Information { get; init; }

    public bool Converged { get; init; } = true;

    /// <summary>The LOD's Monte Carlo standard error, where any family is sampled.</summary>
    public double? LodError { get; init; }

    /// <summary>Further columns of this statistic, by property name, such as Hlod.</summary>
    public IReadOnlyList<(string Name, double Value)> Extras { get; init; } = [];
}

/// <summary>Each family's efficient score along one grid: the Uᵢ(d) of Lin and Zou.</summary>
/// <param name="Values">
/// [family × components + component][position], for the analysis's families.
/// </param>
internal sealed record FamilyScores(int Components, float[][] Values)
{
    /// <summary>
    /// [position][row-major matrix]: the V that the reported statistic divides by, such as the
    /// model's information. Null means the sum of squared scores, taken over clusters.
    /// </summary>
    public double[][]? Variance { get; init; }

    /// <summary>
    /// [position][row-major matrix]: R, the slope of the expected score in the effect. Null means R
    /// = V.
    /// </summary>
    public double[][]? Slope { get; init; }

    /// <summary>
    /// For NPL: the variance that the NPL score Z divides the summed scores by, which is not the
    /// LOD's.
    /// </summary>
    public double? NplScoreVariance { get; init; }
}
