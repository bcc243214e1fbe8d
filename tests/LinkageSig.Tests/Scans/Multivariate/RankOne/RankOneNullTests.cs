using LinkageSig.Numerics;
using LinkageSig.Scans.Multivariate;
using LinkageSig.Scans.Multivariate.RankOne;
using MathNet.Numerics.LinearAlgebra;

namespace LinkageSig.Tests.Scans.Multivariate.RankOne;

public class RankOneNullTests
{
    [Theory]
    [InlineData(2, 7.289, 4.231)]
    [InlineData(3, 8.746, 5.435)]
    [InlineData(4, 10.019, 6.498)]
    [InlineData(5, 11.183, 7.480)]
    public void The_binomial_mixture_gives_Table_1(int k, double onePercent, double fivePercent)
    {
        Assert.Equal(onePercent, BinomialMixture.CriticalValue(0.01, k), 3);
        Assert.Equal(fivePercent, BinomialMixture.CriticalValue(0.05, k), 3);
    }

    // The expected figures are from a million plain draws in another program, so they have errors
    // of their own.
    [Theory]
    [InlineData(2, 0.1467, 5.31, 8.52)]
    [InlineData(3, 0.0248, 7.69, 11.27)]
    [InlineData(4, 0.0026, 10.00, 13.86)]
    [InlineData(5, 0.00015, 12.27, 16.29)]
    public void The_papers_model_has_its_known_figures_and_a_precise_far_tail(
        int k,
        double zero,
        double fivePercent,
        double onePercent
    )
    {
        RankOneNull law = Simulate(SibPairModel.OfPaper(k), 50_000);
        AssertNear(zero, law.ZeroProbability, Math.Sqrt(zero / 1e6));
        AssertNear(fivePercent, law.CriticalValue(0.05), 0.012);
        AssertNear(onePercent, law.CriticalValue(0.01), 0.025);
        Assert.InRange(law.PValue(law.CriticalValue(1e-8).Value).StandardError, 1e-12, 0.01e-8);
    }

    [Fact]
    public void The_binomial_p_value_is_nine_times_too_small_in_the_papers_example()
    {
        Assert.Equal(0.002849, BinomialMixture.PValue(14, 5), 6);
        AssertNear(0.0255, Simulate(SibPairModel.OfPaper(5), 20_000).PValue(14), 0.00016);
    }

    [Fact]
    public void One_trait_gives_the_50_50_mixture_exactly()
    {
        RankOneNull law = Simulate(SibPairModel.OfPaper(1), 1);
        Assert.Equal(new Estimate(0.5), law.ZeroProbability);
        Assert.Equal(new Estimate(Tails.OneSided(9)), law.PValue(9));
        Assert.Equal(2.705543, law.CriticalValue(0.05).Value, 6);
        Assert.Equal(0, law.CriticalValue(0.6).Value);
        Assert.Equal(1, law.Tail(0));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(36)]
    [InlineData(400)]
    public void Two_traits_follow_the_closed_form_for_the_largest_eigenvalue(double x)
    {
        // The eigenvalue is (normal + Rayleigh)/√2.
        double exact =
            Tails.Normal(Math.Sqrt(2 * x))
            + Math.Exp(-x / 2) * Tails.Normal(-Math.Sqrt(x)) / Math.Sqrt(2);
        AssertNear(exact, Simulate(SibPairModel.OfPaper(2), 20_000).PValue(x), 0);
    }

    [Theory]
    [InlineData(3, 40)]
    [InlineData(5, 47)]
    [InlineData(10, 80)]
    public void The_far_tail_is_the_expected_number_of_eigenvalues_beyond_it(int k, double x) =>
        AssertNear(
            EigenvaluesBeyond(k, Math.Sqrt(x)),
            Simulate(SibPairModel.OfPaper(k), 10_000).PValue(x),
            0
        );

    [Fact]
    public void The_chance_of_zero_is_that_of_a_negative_definite_matrix_however_small()
    {
        // Closed forms of de Bruijn's integral over the ordered eigenvalues.
        AssertNear(
            (Math.PI - 2 * Math.Sqrt(2)) / (4 * Math.PI),
            Simulate(SibPairModel.OfPaper(3), 10_000).ZeroProbability,
            0
        );
        Estimate five = Simulate(SibPairModel.OfPaper(5), 10_000).ZeroProbability;
        AssertNear((3 * Math.PI - 8 - Math.Sqrt(2)) / (24 * Math.PI), five, 0);
        Assert.InRange(five.StandardError, 1e-9, 0.1 * five.Value);
    }

    [Fact]
    public void With_lopsided_information_the_tail_matches_plain_counting()
    {
        RankOneMetric metric = new(3, RankOneOracle.Wishart(6, 14, new RandomStream(4)));
        RankOneNull law = Simulate(metric, 8000);
        double[] draws =
        [
            .. RankOneNull
                .Draws(metric, 0, 15_000, seed: 2, Work.Default)
                .Select(draw => draw.Statistic),
        ];
        Assert.True(new RankOneSampler(metric).CanDrawNearCone);
        double zeros = draws.Count(draw => draw == 0) / 15_000.0;
        AssertNear(zeros, law.ZeroProbability, Math.Sqrt(zeros / 15_000));
        foreach (double x in new[] { 1.0, 5, 9 })
        {
            double counted = draws.Count(draw => draw >= x) / 15_000.0;
            AssertNear(counted, law.PValue(x), Math.Sqrt(counted * (1 - counted) / 15_000));
        }
    }

    [Fact]
    public void The_binomial_mixture_is_right_when_the_traits_are_measured_in_separate_families() =>
        AssertNear(
            BinomialMixture.PValue(7, 2),
            Simulate(new RankOneMetric(2, CreateMatrix.DenseOfDiagonalArray([1.0, 0, 3])), 4000)
                .PValue(7),
            0
        );

    [Fact]
    public void The_sib_pair_information_is_that_of_the_papers_step_1()
    {
        double[] g = [0.9, 0.05, 0.4];
        double[] e = [0.1, 0.95, 0.6];
        Matrix<double> polygenic = CreateMatrix.DenseOfDiagonalArray(g);
        Matrix<double> environmental = CreateMatrix.DenseOfDiagonalArray(e);
        Matrix<double> mixing = RankOneOracle.Wishart(3, 4, new RandomStream(1));
        RankOneMetric literal = new(3, RankOneOracle.SibPairInformation(polygenic, environmental));
        RankOneMetric mixed = SibPairModel.Of(
            (mixing * polygenic * mixing).ToRowArrays(),
            (mixing * environmental * mixing).ToRowArrays()
        );
        Assert.InRange(literal.Largest / literal.Smallest, 1.03, 1.2);
        Assert.Equal(literal.Largest / literal.Smallest, mixed.Largest / mixed.Smallest, 1e-8);
    }

    [Fact]
    public void Threads_and_chunks_change_nothing()
    {
        RankOneMetric metric = SibPairModel.OfPaper(3);
        Assert.Equal(
            RankOneNull.Simulate(metric, 2000, 7, new Work { Threads = 1 }).PValue(9),
            RankOneNull.Simulate(metric, 2000, 7, new Work { Threads = 3 }).PValue(9)
        );
        Assert.Equal(
            RankOneNull.Draws(metric, 0, 20, 7, Work.Default)[12..],
            RankOneNull.Draws(metric, 12, 8, 7, Work.Default)
        );
    }

    private static RankOneNull Simulate(RankOneMetric metric, int draws) =>
        RankOneNull.Simulate(metric, draws, seed: 1, Work.Default);

    private static void AssertNear(double expected, Estimate actual, double expectedError) =>
        Assert.Equal(expected, actual.Value, 4 * double.Hypot(actual.StandardError, expectedError));

    /// <summary>
    /// In a Gaussian orthogonal matrix with diagonal variance 1. Far out, their density is a
    /// multiple of the Hermite function φₖ₋₁.
    /// </summary>
    private static double EigenvaluesBeyond(int k, double t)
    {
        static double Hermite(int n, double x)
        {
            double previous = 0;
            double current = Math.Exp(-x * x / 2) / Math.Pow(Math.PI, 0.25);
            for (int j = 0; j < n; j++)
            {
                (previous, current) = (
                    current,
                    Math.Sqrt(2.0 / (j + 1)) * x * current - Math.Sqrt(j / (j + 1.0)) * previous
                );
            }

            return current;
        }

        static double Integral(int n, double from) =>
            MathNet.Numerics.Integrate.GaussLegendre(x => Hermite(n, x), from, from + 15, 128);
        return Integral(k - 1, t)
            * (k % 2 == 0 ? Math.Sqrt(k / 2.0) * Integral(k, 0) : 1 / (2 * Integral(k - 1, 0)));
    }
}
