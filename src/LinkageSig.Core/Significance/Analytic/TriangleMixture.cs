using LinkageSig.Numerics;

namespace LinkageSig.Significance.Analytic;

/// <summary>
/// Feng, Chen and Thompson's fit (9) to the maximum of the triangle statistic over one chromosome.
/// </summary>
/// <param name="Length">T, in cM.</param>
internal readonly record struct TriangleMixture(double Length)
{
    /// <summary>The longest chromosome in the simulations that the formula was fitted to.</summary>
    public const double LongestFitted = 150;

    /// <summary>w: the chance that the maximum is not 0.</summary>
    public double PositiveChance =>
        1 - 0.402 * Math.Exp(-0.104 * Math.Sqrt(Length) - 0.033 * Length);

    /// <summary>p.</summary>
    public double FirstWeight =>
        1 / (1 + Math.Exp(-(1.629 - 0.551 * Math.Sqrt(Length) + 0.012 * Length)));

    public double FirstDegrees => 1 + 0.005 * Length;

    public double SecondDegrees => 2 + 0.019 * Length;

    public double Tail(double chiSquare) =>
        PositiveChance
        * (
            FirstWeight * Tails.ChiSquare(chiSquare, FirstDegrees)
            + (1 - FirstWeight) * Tails.ChiSquare(chiSquare, SecondDegrees)
        );
}
