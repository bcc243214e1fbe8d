using LinkageSig.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace LinkageSig.Scans.Multivariate.RankOne;

/// <summary>
/// The matrices A = aa′ of one locus that acts on several traits. Components are A's
/// <see cref="Packed"/> elements.
/// </summary>
internal sealed class RankOneCone(int order) : Cone
{
    public const int MaxOrder = 10;

    public override int Dimension => Packed.Length(order);

    public override ConeProjector At(ReadOnlySpan<double> variance, ReadOnlySpan<double> slope)
    {
        Matrix<double> information = Matrix<double>.Build.DenseOfRowMajor(
            Dimension,
            Dimension,
            variance.ToArray()
        );
        Matrix<double>? toScore = null;
        if (!slope.IsEmpty)
        {
            // W is then the usual statistic for the score R′V⁻u, whose information is R′V⁻R.
            Matrix<double> r = Matrix<double>.Build.DenseOfRowMajor(
                Dimension,
                Dimension,
                slope.ToArray()
            );
            toScore = r.TransposeThisAndMultiply(GeneralisedInverse(variance));
            information = toScore * r;
        }

        return information.Trace() > 0
            ? new RankOneProjector(new RankOneMetric(order, information), toScore)
            : new Uninformed();
    }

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
