using LinkageSig.Numerics;
using LinkageSig.Significance.Analytic;

namespace LinkageSig;

/// <summary>The critical value of a test at one position.</summary>
public sealed class PointwiseThreshold
{
    internal PointwiseThreshold(
        PointwiseDistribution distribution,
        double mixingProportion,
        double alpha
    )
    {
        Distribution = distribution;
        MixingProportion = mixingProportion;
        Alpha = alpha;
        ChiSquare = PointwiseThresholds.Of(mixingProportion, alpha);
    }

    public double Alpha { get; }

    public double ChiSquare { get; }

    public double Lod => LodScale.ToLod(ChiSquare);

    public PointwiseDistribution Distribution { get; }

    public double MixingProportion { get; }
}
