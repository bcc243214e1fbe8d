using LinkageSig.Numerics;
using LinkageSig.Scans.Triangle;

namespace LinkageSig.Significance.Analytic;

/// <summary>The large-sample null distributions of a statistic at one position.</summary>
public enum PointwiseDistribution
{
    OneSided,
    Triangle,
    Dominance,
}

internal static class PointwiseThresholds
{
    /// <summary>The weight of two degrees of freedom, beside ½ on one.</summary>
    /// <remarks>
    /// For sibs, the scores of the additive and dominance variances are those of the triangle's
    /// edges, so the two cones are the same.
    /// </remarks>
    public static double MixingProportion(PointwiseDistribution distribution) =>
        distribution == PointwiseDistribution.OneSided ? 0 : TriangleFit.InteriorChance;

    /// <summary>
    /// The chi-square whose tail is alpha; 0 when every positive statistic is significant.
    /// </summary>
    public static double Of(double mixingProportion, double alpha)
    {
        AlphaLevel.Check(alpha);
        return Tails.Invert(
            chiSquare =>
                Tails.ChiBarSquare(chiSquare, 0.5 - mixingProportion, 0.5, mixingProportion),
            alpha
        );
    }
}
