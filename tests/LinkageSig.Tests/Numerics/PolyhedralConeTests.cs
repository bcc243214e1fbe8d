using LinkageSig.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace LinkageSig.Tests.Numerics;

public class PolyhedralConeTests
{
    [Fact]
    public void The_projection_is_the_best_of_all_faces()
    {
        RandomStream random = new(1);
        for (int trial = 0; trial < 400; trial++)
        {
            int dimension = 1 + random.Next(4);
            Matrix<double> Normals(int rows, int columns) =>
                Matrix<double>.Build.Dense(rows, columns, (_, _) => random.NextNormal());
            Matrix<double> root = Normals(dimension, dimension + 2);
            Matrix<double> variance = root.TransposeAndMultiply(root);
            Matrix<double>? slope = trial % 2 == 0 ? Normals(dimension, dimension) : null;
            Matrix<double> generators = Normals(dimension, 1 + random.Next(6));
            Vector<double> score = Normals(dimension, 1).Column(0);

            ConeProjector projector = new PolyhedralCone(generators.ToColumnArrays()).At(
                variance.ToRowMajorArray(),
                slope?.ToRowMajorArray()
            );

            double expected = BestFace(score, variance.Inverse(), (slope ?? variance) * generators);
            Assert.Equal(expected, projector.Statistic(score.ToArray()), 1e-7 * (1 + expected));
            Assert.Equal(
                expected,
                projector.Statistic(score.ToArray(), 0.9 * expected),
                1e-7 * (1 + expected)
            );
        }
    }

    [Theory]
    [InlineData(2, 4)]
    [InlineData(-2, 0)]
    public void A_repeated_component_adds_nothing(double z, double expected)
    {
        double[] variance = [1, 3, 3, 9];
        double[] score = [z, 3 * z];

        Assert.Equal(expected, PolyhedralCone.Orthant(2).At(variance, []).Statistic(score), 9);
        Assert.Equal(4, new WholeSpace(2).At(variance, []).Statistic(score), 9);
        Assert.Equal(2 * Tails.Normal(2), new WholeSpace(2).At(variance, []).Tail(4)!.Value, 9);
    }

    [Fact]
    public void Opposite_components_test_both_sides()
    {
        ConeProjector projector = PolyhedralCone.Orthant(2).At([1, -1, -1, 1], []);

        Assert.Equal(4, projector.Statistic([2, -2]), 9);
        Assert.Equal(4, projector.Statistic([-2, 2]), 9);
        Assert.Equal(2 * Tails.Normal(2), projector.Tail(4)!.Value, 9);
    }

    [Fact]
    public void A_component_without_variance_is_left_out()
    {
        Assert.Equal(9, PolyhedralCone.Orthant(2).At([0, 0, 0, 4], []).Statistic([0, 6]), 9);
        Assert.Equal(0, PolyhedralCone.Orthant(2).At([0, 0, 0, 0], []).Statistic([0, 0]));
        Assert.Equal(0, new PolyhedralCone([
                [3, -1],
            ]).At([1, 3, 3, 9], []).Statistic([1, 3]));
    }

    [Fact]
    public void The_units_of_a_component_do_not_matter()
    {
        double plain = PolyhedralCone.Orthant(2).At([1, 0.5, 0.5, 1], []).Statistic([2, 1.5]);

        Assert.Equal(
            plain,
            PolyhedralCone.Orthant(2).At([1e-20, 0.5, 0.5, 1e20], []).Statistic([2e-10, 1.5e10]),
            9
        );
    }

    /// <summary>
    /// Equation (2) by brute force: least squares on every subset of the edges, kept where no
    /// weight is negative.
    /// </summary>
    private static double BestFace(
        Vector<double> score,
        Matrix<double> precision,
        Matrix<double> edges
    )
    {
        double least = score * precision * score;
        for (int subset = 1; subset < 1 << edges.ColumnCount; subset++)
        {
            Matrix<double> face = Matrix<double>.Build.DenseOfColumnVectors(
                edges.EnumerateColumns().Where((_, edge) => (subset >> edge & 1) == 1)
            );
            if (face.ColumnCount <= face.RowCount)
            {
                Vector<double> weights = (face.Transpose() * precision * face).Solve(
                    face.Transpose() * precision * score
                );
                Vector<double> residual = score - face * weights;
                least =
                    weights.Minimum() >= 0
                        ? Math.Min(least, residual * precision * residual)
                        : least;
            }
        }

        return score * precision * score - least;
    }
}
