using LinkageSig.Numerics;
using LinkageSig.Scans.Multivariate.RankOne;
using MathNet.Numerics.LinearAlgebra;

namespace LinkageSig.Tests.Scans.Multivariate.RankOne;

public class RankOneConeTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    [InlineData(10)]
    public void With_round_information_the_statistic_is_the_squared_largest_eigenvalue(int k)
    {
        RandomStream random = new(k);
        ConeProjector projector = new RankOneCone(k).At(Round(k).ToRowMajorArray(), []);
        for (int trial = 0; trial < 50; trial++)
        {
            double[] score = Score(Round(k), random);
            Matrix<double> matrix = CreateMatrix.Dense<double>(k, k, (p, q) =>
                score[Packed.Index(p, q)] / (p == q ? 1 : 2)
            );
            double largest = Math.Max(
                0,
                matrix.Evd(Symmetricity.Symmetric).EigenValues.Max(value => value.Real)
            );
            Assert.Equal(largest * largest, projector.Statistic(score), 1e-7);
        }
    }

    [Theory]
    [InlineData(2, "G and E far from proportional")]
    [InlineData(3, "G and E far from proportional")]
    [InlineData(5, "G and E far from proportional")]
    [InlineData(2, "any information")]
    [InlineData(3, "any information")]
    [InlineData(4, "any information")]
    [InlineData(2, "nearly tied eigenvalues")]
    [InlineData(3, "nearly tied eigenvalues")]
    public void An_exhaustive_search_finds_nothing_higher(int k, string kind)
    {
        int m = Packed.Length(k);
        for (int seed = 0; seed < 20; seed++)
        {
            RandomStream random = new(seed, k);
            Matrix<double> information = kind switch
            {
                "any information" => RankOneOracle.Wishart(m, m + 1, random),
                "nearly tied eigenvalues" => Round(k)
                    + RankOneOracle.Wishart(m, m, random) * (0.03 * (seed + 1)),
                _ => RankOneOracle.SibPairInformation(
                    RankOneOracle.Wishart(k, k, random),
                    RankOneOracle.Wishart(k, k, random)
                ),
            };
            double[] score = Score(information, random);
            double[] flat = information.ToRowMajorArray();
            if (kind == "nearly tied eigenvalues")
            {
                score =
                [
                    .. Packed
                        .Pairs(k)
                        .Select((pair, j) => (pair.P == pair.Q ? 1 : 0) + 0.05 * score[j]),
                ];
            }

            (double statistic, double[] loadings) = new RankOneProjector(
                new RankOneMetric(k, information)
            ).Project(score);
            Assert.Equal(
                statistic,
                RankOneOracle.Value(flat, score, loadings),
                1e-5 * (1 + statistic)
            );
            Assert.InRange(
                RankOneOracle.Search(flat, score, k, 40 * k * k, random),
                0.99 * statistic - 1e-2,
                statistic + 1e-6
            );
        }
    }

    [Fact]
    public void The_proof_accepts_the_leading_eigenvector_and_no_other_stationary_point()
    {
        RankOneMetric metric = new(3, Round(3));
        double[] whitened = [3, 0, 2.99, 0, 0, -1];
        Assert.True(metric.ProvesGlobal(whitened, [Math.Sqrt(3), 0, 0]));
        Assert.False(metric.ProvesGlobal(whitened, [0, Math.Sqrt(2.99), 0]));
    }

    [Fact]
    public void A_floor_never_hides_a_statistic_above_it()
    {
        RandomStream random = new(1);
        for (int trial = 0; trial < 200; trial++)
        {
            Matrix<double> information =
                Round(3) + RankOneOracle.Wishart(6, 6, random) * (trial % 2 == 0 ? 0.05 : 20);
            ConeProjector projector = new RankOneCone(3).At(information.ToRowMajorArray(), []);
            double[] score = Score(information, random);
            double statistic = projector.Statistic(score);
            Assert.Equal(statistic, projector.Statistic(score, 0.999 * statistic));
            Assert.InRange(projector.Statistic(score, 1.5 * statistic), 0, 1.5 * statistic);
        }
    }

    [Fact]
    public void The_units_of_the_traits_do_not_matter()
    {
        RandomStream random = new(2);
        Matrix<double> information = RankOneOracle.Wishart(6, 12, random);
        double[] units = [1e-6, 1, 1e5];
        double[] score = Score(information, random);
        Matrix<double> change = CreateMatrix.DenseOfDiagonalArray([
            .. Packed.Pairs(3).Select(pair => units[pair.P] * units[pair.Q]),
        ]);
        double expected = new RankOneCone(3).At(information.ToRowMajorArray(), []).Statistic(score);
        Assert.True(expected > 0);
        Assert.Equal(
            expected,
            new RankOneCone(3)
                .At((change * information * change).ToRowMajorArray(), [])
                .Statistic((change * CreateVector.Dense(score)).AsArray()),
            1e-6
        );
    }

    [Fact]
    public void Without_information_on_the_covariance_the_cone_is_an_orthant()
    {
        ConeProjector projector = new RankOneCone(2).At([1, 0, 0, 0, 0, 0, 0, 0, 4], []);
        Assert.Equal(9 + 1, projector.Statistic([3, 0, 2]), 1e-6);
        Assert.Equal(9, projector.Statistic([3, 0, -2]), 1e-6);
        Assert.Equal(0, new RankOneCone(2).At(new double[9], []).Statistic([0, 0, 0]));
    }

    [Fact]
    public void A_slope_moves_the_cone()
    {
        // With V = I and R = −I, the statistic of u is the usual one of −u.
        double[] identity = [1, 0, 0, 0, 1, 0, 0, 0, 1];
        Assert.Equal(
            new RankOneCone(2).At(identity, []).Statistic([2, -1, 1]),
            new RankOneCone(2).At(identity, [.. identity.Select(x => -x)]).Statistic([-2, 1, -1]),
            1e-9
        );
    }

    private static Matrix<double> Round(int k) =>
        CreateMatrix.DenseOfDiagonalArray([
            .. Packed.Pairs(k).Select(pair => pair.P == pair.Q ? 1.0 : 2),
        ]);

    private static double[] Score(Matrix<double> information, RandomStream random) =>
        (
            information.Cholesky().Factor
            * CreateVector.Dense(information.RowCount, _ => random.NextNormal())
        ).AsArray();
}
