using LinkageSig.Numerics;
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

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void They_are_those_of_fitting_again_with_each_variance_held_at_zero(int traits)
    {
        const int PlainDraws = 400;
        RandomStream random = new(traits);
        int length = Packed.Length(traits);
        Matrix<double> information = RankOneOracle.Wishart(length, length + 1, random);
        Matrix<double> root = information.Cholesky().Factor;
        var counts = new int[traits + 1];
        for (int draw = 0; draw < PlainDraws; draw++)
        {
            Vector<double> score = root * CreateVector.Dense(length, _ => random.NextNormal());
            double Best(int without)
            {
                int[] kept =
                [
                    .. Packed
                        .Pairs(traits)
                        .Index()
                        .Where(pair => pair.Item.P != without && pair.Item.Q != without)
                        .Select(pair => pair.Index),
                ];
                return RankOneOracle.Search(
                    [.. kept.SelectMany(i => kept.Select(j => information[i, j]))],
                    [.. kept.Select(i => score[i])],
                    without < 0 ? traits : traits - 1,
                    directions: 60,
                    random
                );
            }

            double full = Best(without: -1);
            counts[Enumerable.Range(0, traits).Count(trait => Best(trait) < full * (1 - 1e-9))]++;
        }

        IReadOnlyList<double> mixing = Mixing(new RankOneMetric(traits, information));
        Designs.AssertChance(mixing[0], (double)counts[0] / PlainDraws, PlainDraws);
        Designs.AssertChance(mixing[traits], (double)counts[traits] / PlainDraws, PlainDraws);
    }

    private static IReadOnlyList<double> Mixing(RankOneMetric metric) =>
        RankOneNull.Simulate(metric, Draws, 1, Work.Default).MixingProbabilities;
}
