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

    public MixtureSlopes Slopes { get; init; } = MixtureSlopes.Printed;

    /// <summary>w: the chance that the maximum is not 0.</summary>
    public double PositiveChance =>
        1 - 0.402 * Math.Exp(-0.104 * Math.Sqrt(Length) - 0.033 * Length);

    /// <summary>p.</summary>
    public double FirstWeight =>
        1 / (1 + Math.Exp(-(1.629 + Slopes.A2 * Math.Sqrt(Length) + Slopes.A3 * Length)));

    public double FirstDegrees => 1 + Slopes.B2 * Length;

    public double SecondDegrees => 2 + Slopes.C2 * Length;

    public double Tail(double chiSquare) =>
        PositiveChance
        * (
            FirstWeight * Tails.ChiSquare(chiSquare, FirstDegrees)
            + (1 - FirstWeight) * Tails.ChiSquare(chiSquare, SecondDegrees)
        );
}

/// <summary>The free coefficients of Feng, Chen and Thompson's (8).</summary>
internal sealed record MixtureSlopes(double A2, double A3, double B2, double C2)
{
    public static MixtureSlopes Printed { get; } = new(-0.551, 0.012, 0.005, 0.019);
}
