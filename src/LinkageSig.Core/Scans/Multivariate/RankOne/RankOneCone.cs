using LinkageSig.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace LinkageSig.Scans.Multivariate.RankOne;

/// <summary>The matrices A = aa′ of one locus that acts on several traits.</summary>
internal sealed class RankOneCone(int order) : LocusCovarianceCone(order)
{
    public const int MaxOrder = 10;

    protected override ConeProjector Projector(RankOneMetric metric, Matrix<double>? toScore) =>
        new RankOneProjector(metric, toScore);
}
