using LinkageSig.Numerics;
using MathNet.Numerics.Distributions;

namespace LinkageSig.Tests.Numerics;

public class BinomialSamplerTests
{
    private const int Draws = 200_000;

    [Theory]
    [InlineData(3, 0.01)]
    [InlineData(19, 0.5)]
    [InlineData(20, 0.5)]
    [InlineData(125, 0.04)]
    [InlineData(300, 0.04)]
    [InlineData(500, 0.75)]
    [InlineData(100_000, 0.04)]
    public void Binomial_draws_fit_their_distribution(int trials, double chance)
    {
        BinomialSampler sampler = new(chance);
        AssertFits(
            random => sampler.Next(random, trials),
            count => Binomial.PMF(chance, trials, count)
        );
    }

    [Theory]
    [InlineData(0.4)]
    [InlineData(12.5)]
    [InlineData(900)]
    public void Poisson_draws_fit_their_distribution(double mean) =>
        AssertFits(
            random => (int)BinomialSampler.NextPoisson(random, mean),
            count => Poisson.PMF(mean, count)
        );

    [Fact]
    public void Certain_outcomes_are_certain()
    {
        RandomStream random = new(1);
        Assert.Equal(
            [0, 50, 0],
            new[]
            {
                new BinomialSampler(0).Next(random, 50),
                new BinomialSampler(1).Next(random, 50),
                new BinomialSampler(0.3).Next(random, 0),
            }
        );
    }

    private static void AssertFits(Func<RandomStream, int> draw, Func<int, double> mass)
    {
        RandomStream random = new(11);
        (double Observed, double Expected)[] cells =
        [
            .. Enumerable
                .Range(0, Draws)
                .CountBy(_ => draw(random))
                .Select(cell => (Observed: (double)cell.Value, Expected: Draws * mass(cell.Key)))
                .Where(cell => cell.Expected > 10),
        ];
        Assert.Equal(1, cells.Sum(cell => cell.Observed) / Draws, 0.005);
        Assert.InRange(
            Tails.ChiSquare(
                cells.Sum(cell => Math.Pow(cell.Observed - cell.Expected, 2) / cell.Expected),
                cells.Length
            ),
            1e-4,
            1
        );
    }
}
