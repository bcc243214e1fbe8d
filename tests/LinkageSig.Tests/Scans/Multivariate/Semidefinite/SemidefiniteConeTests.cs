using LinkageSig.Numerics;
using LinkageSig.Scans.Multivariate;
using LinkageSig.Scans.Multivariate.RankOne;
using LinkageSig.Scans.Multivariate.Semidefinite;
using LinkageSig.Tests.Scans.Multivariate.RankOne;
using MathNet.Numerics.LinearAlgebra;

namespace LinkageSig.Tests.Scans.Multivariate.Semidefinite;

public class SemidefiniteConeTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void The_statistic_is_a_barrier_methods_and_no_less_than_the_rank_one(int order)
    {
        RandomStream random = new(order);
        int size = Packed.Length(order);
        for (int trial = 0; trial < 12; trial++)
        {
            Matrix<double> variance = RankOneOracle.Wishart(size, size + 3, random);
            Matrix<double> slope = RankOneOracle.Wishart(size, 3 * size, random);
            Vector<double> score = NullScore(variance.Cholesky().Factor, random);
            double Statistic(Cone cone, double floor = 0) =>
                cone.At(variance.ToRowMajorArray(), slope.ToRowMajorArray())
                    .Statistic(score.ToArray(), floor);

            double expected = SemidefiniteOracle.Project(order, score, variance, slope).Statistic;
            Assert.Equal(expected, Statistic(new SemidefiniteCone(order)), 1e-5);
            Assert.Equal(expected, Statistic(new SemidefiniteCone(order), 0.99 * expected), 1e-5);
            Assert.InRange(Statistic(new RankOneCone(order)), 0, expected + 1e-5);
        }
    }

    [Fact]
    public void Two_traits_with_proportional_covariances_have_the_weights_of_a_circular_cone()
    {
        double side = Math.Sqrt(2) / 4;
        double[] expected = [0.5 - side, side, side, 0.5 - side];
        Assert.All(SemidefiniteWeights.Of(SibPairModel.OfPaper(2), 1, Work.Default), (weight, j) =>
            Designs.AssertChance(expected[j], weight, 20_000)
        );
    }

    [Fact]
    public void Traits_that_are_never_measured_together_have_binomial_weights()
    {
        RankOneMetric metric = new(2, CreateMatrix.DenseOfDiagonalArray([1, 0, 3.0]));
        double[] expected = [0.25, 0.5, 0.25, 0];
        Assert.All(SemidefiniteWeights.Of(metric, 1, Work.Default), (weight, j) =>
            Assert.Equal(expected[j], weight, 4 * Math.Sqrt(0.25 / 20_000))
        );
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void The_weights_give_the_tails_of_plain_draws(int order)
    {
        const int Draws = 8000;
        RandomStream random = new(order);
        int size = Packed.Length(order);
        Matrix<double> information = RankOneOracle.Wishart(size, 2 * size, random);
        Matrix<double> root = information.Cholesky().Factor;
        ConeProjector projector = new SemidefiniteCone(order).At(information.ToRowMajorArray(), []);
        double[] draws =
        [
            .. Enumerable
                .Range(0, Draws)
                .Select(_ => projector.Statistic(NullScore(root, random).ToArray())),
        ];
        double[] weights = SemidefiniteWeights.Of(
            new RankOneMetric(order, information),
            1,
            Work.Default
        );
        Assert.All([1e-9, 0.5, 2, 5, 9], level =>
            Designs.AssertChance(
                Tails.ChiBarSquare(level, weights),
                (double)draws.Count(draw => draw >= level) / Draws,
                Draws
            )
        );
    }

    private static Vector<double> NullScore(Matrix<double> root, RandomStream random) =>
        root * CreateVector.Dense(root.RowCount, _ => random.NextNormal());
}
