using LinkageSig.Scans.Multivariate;
using LinkageSig.Scans.Multivariate.RankOne;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace LinkageSig.Tests.Scans.Multivariate.RankOne;

public class MixingProbabilityTests
{
    private const int Draws = 8000;
    private const int PaperDataSets = 1000;

    [Theory]
    [InlineData(2, 0.858)]
    [InlineData(3, 0.980)]
    [InlineData(4, 0.999)]
    [InlineData(5, 1.000)]
    public void No_variance_or_every_one_is_positive_as_in_Table_2(int traits, double printed)
    {
        IReadOnlyList<double> mixing = Mixing(SibPairModel.OfPaper(traits));
        Designs.AssertChance(mixing[traits], printed, PaperDataSets);
        Assert.All(mixing.Take(1..traits), chance => Assert.Equal(0, chance));
        Assert.Equal(1, mixing.Sum(), 1e-12);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Traits_that_are_never_measured_together_have_the_binomial_ones(int traits)
    {
        double[] information =
        [
            .. Packed.Pairs(traits).Select(pair => pair.P == pair.Q ? 1.0 + pair.P : 0),
        ];
        Assert.All(
            Mixing(new RankOneMetric(traits, CreateMatrix.DenseOfDiagonalArray(information))),
            (chance, nu) => Designs.AssertChance(Binomial.PMF(0.5, traits, nu), chance, Draws)
        );
    }

    private static IReadOnlyList<double> Mixing(RankOneMetric metric) =>
        RankOneNull.Simulate(metric, Draws, 1, Work.Default).MixingProbabilities;
}
