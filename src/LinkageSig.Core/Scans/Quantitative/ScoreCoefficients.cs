using LinkageSig.Numerics;

namespace LinkageSig.Scans.Quantitative;

/// <summary>
/// All that one family's score needs from its phenotypes, so that the score at any position is ½
/// tr(DW), with D = π̂ − 2Φ.
/// </summary>
internal sealed class ScoreCoefficients
{
    private readonly MeasuredFamily family;
    private double[][]? nuisanceSlopes;

    public ScoreCoefficients(NullFit fit, int family, WorkingCovariance working)
    {
        this.family = fit.Model.Phenotypes.Families[family];
        Working = working;
        int n = working.Count;
        double[] residuals = this.family.Residuals(fit.Parameters);
        double[] second = new double[n * n];
        double nu = fit.DegreesOfFreedom;
        double weight = fit.Model.IsStudent
            ? (nu + n)
                / (nu + SmallMatrix.Dot(residuals, SmallMatrix.Times(working.Precision, residuals)))
            : 1;
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
            {
                second[i * n + j] = weight * residuals[i] * residuals[j] - working.Omega[i * n + j];
            }
        }

        Score = working.Solve(residuals, second);
    }

    public WorkingCovariance Working { get; }

    /// <summary>W, row-major. Under G it is P(rr′ − Ω)P.</summary>
    public double[] Score { get; }

    /// <summary>
    /// [null parameter]: the matrix H for which ½ tr(DH) is the expected fall in the score as that
    /// parameter rises.
    /// </summary>
    public double[][] NuisanceSlopes => nuisanceSlopes ??= FindNuisanceSlopes();

    private double[][] FindNuisanceSlopes()
    {
        // Only skewness ties the mean to the score.
        var zero = new double[Score.Length];
        var means = new double[family.Design.Length / family.Count][];
        for (int column = 0; column < means.Length; column++)
        {
            means[column] = Working.Correction is null
                ? zero
                : Working.Solve(family.Column(column), zero);
        }

        return [.. means, .. Working.SpreadSlopes];
    }
}
