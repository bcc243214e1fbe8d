using LinkageSig.Numerics;

namespace LinkageSig.Scans.Triangle;

/// <summary>
/// The likeliest chances of sharing 0, 1 and 2 alleles within the triangle 2 z₀ ≤ z₁ ≤ ½, and their
/// likelihood ratio statistic.
/// </summary>
internal readonly record struct TriangleFit(double Z0, double Z1, double Z2, double ChiSquare)
{
    /// <summary>The triangle's angle at the null point, as a share of the circle.</summary>
    public static double InteriorChance { get; } = Math.Atan(1 / Math.Sqrt(2)) / Math.Tau;

    public static TriangleFit Null => new(0.25, 0.5, 0.25, 0);

    /// <summary>The large-sample tail: Feng, Chen and Thompson's (6).</summary>
    public static double Tail(double chiSquare) =>
        Tails.ChiBarSquare(chiSquare, 0.5 - InteriorChance, 0.5, InteriorChance);

    /// <summary>The large-sample tail without the constraint, on two degrees of freedom.</summary>
    public static double UnconstrainedTail(double chiSquare) =>
        Tails.ChiBarSquare(chiSquare, 0, 0, 1);
}
