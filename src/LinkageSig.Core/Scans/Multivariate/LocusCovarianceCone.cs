using LinkageSig.Numerics;
using LinkageSig.Scans.Multivariate.RankOne;
using MathNet.Numerics.LinearAlgebra;

namespace LinkageSig.Scans.Multivariate;

/// <summary>Lin and Zou's (2) as the usual statistic of the score R′V⁻u.</summary>
/// <param name="Information">R′V⁻R.</param>
/// <param name="ToScore">R′V⁻, or null where R = V.</param>
internal sealed record LinearisedScore(Matrix<double> Information, Matrix<double>? ToScore)
{
    public bool IsInformed => Information.Trace() > 0;
}

/// <summary>
/// A cone of the covariance matrices A that a locus gives several traits. Components are A's
/// <see cref="Packed"/> elements.
/// </summary>
internal abstract class LocusCovarianceCone(int order) : Cone
{
    public sealed override int Dimension => Packed.Length(order);

    public sealed override ConeProjector At(
        ReadOnlySpan<double> variance,
        ReadOnlySpan<double> slope
    ) =>
        Linearise(variance, slope) is { IsInformed: true } linear
            ? Projector(new RankOneMetric(order, linear.Information), linear.ToScore)
            : new Uninformed();

    public LinearisedScore Linearise(ReadOnlySpan<double> variance, ReadOnlySpan<double> slope)
    {
        if (slope.IsEmpty)
        {
            return new LinearisedScore(Square(variance), null);
        }

        Matrix<double> r = Square(slope);
        Matrix<double> toScore = r.TransposeThisAndMultiply(GeneralisedInverse(variance));
        return new LinearisedScore(toScore * r, toScore);
    }

    protected abstract ConeProjector Projector(RankOneMetric metric, Matrix<double>? toScore);

    private Matrix<double> Square(ReadOnlySpan<double> rows) =>
        Matrix<double>.Build.DenseOfRowMajor(Dimension, Dimension, rows.ToArray());

    private Matrix<double> GeneralisedInverse(ReadOnlySpan<double> variance)
    {
        Whitening whitening = new(variance, Dimension);
        var columns = new double[Dimension][];
        for (int j = 0; j < Dimension; j++)
        {
            whitening.Apply(
                [.. Enumerable.Range(0, Dimension).Select(i => i == j ? 1.0 : 0)],
                columns[j] = new double[whitening.Rank]
            );
        }

        return CreateMatrix.Dense<double>(Dimension, Dimension, (i, j) =>
            SmallMatrix.Dot(columns[i], columns[j])
        );
    }

    private sealed class Uninformed : ConeProjector
    {
        public override double Statistic(ReadOnlySpan<double> score, double floor = 0) => 0;
    }
}
