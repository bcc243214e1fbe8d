using LinkageSig.Numerics;
using LinkageSig.Scans.Multivariate.RankOne;
using MathNet.Numerics.LinearAlgebra;

namespace LinkageSig.Scans.Multivariate.Semidefinite;

/// <summary>All positive semi-definite A, as any number of genes in one place can give.</summary>
internal sealed class SemidefiniteCone(int order) : LocusCovarianceCone(order)
{
    protected override ConeProjector Projector(RankOneMetric metric, Matrix<double>? toScore) =>
        new SemidefiniteProjector(metric, toScore);
}
