using LinkageSig.Numerics;
using LinkageSig.Scans.Triangle;
using LinkageSig.Significance.Analytic;
using MathNet.Numerics;

namespace LinkageSig.Tests.Scans.Triangle;

public class SharingCountsTests
{
    [Theory]
    [InlineData(10, 60, 30, 10.465)]
    [InlineData(20, 42, 38, 8.2506)]
    [InlineData(35, 45, 20, 0)]
    [InlineData(0, 0, 10, 27.7259)]
    [InlineData(0, 10, 0, 0)]
    [InlineData(10, 0, 0, 0)]
    public void The_statistic_is_the_likelihood_ratio(
        double n0,
        double n1,
        double n2,
        double expected
    ) => Assert.Equal(expected, new SharingCounts(n0, n1, n2).Fit().ChiSquare, 1e-4);

    [Fact]
    public void The_p_value_is_the_chi_bar_square_tail()
    {
        Assert.Equal(
            0.003620,
            TriangleFit.Tail(new SharingCounts(20, 42, 38).Fit().ChiSquare),
            5e-7
        );
        Assert.Equal(1, TriangleFit.Tail(0));
    }

    [Fact]
    public void The_fit_matches_a_grid_search_on_random_counts()
    {
        RandomStream random = new(5);
        for (int trial = 0; trial < 150; trial++)
        {
            double Count() => random.Next(6) == 0 ? 0 : 30 * random.NextDouble();
            SharingCounts counts = new(Count(), Count() + Count(), Count() + 0.1);
            TriangleFit fit = counts.Fit();
            TriangleGrid.AssertIsMaximum(
                fit,
                [([1, 0, 0], counts.N0), ([0, 1, 0], counts.N1), ([0, 0, 1], counts.N2)]
            );
            Assert.True(fit.ChiSquare <= counts.UnconstrainedChiSquare + 1e-9);
        }
    }

    [Theory]
    [InlineData(0.1, 2.227, 4.605)]
    [InlineData(0.05, 3.417, 5.991)]
    [InlineData(0.01, 6.343, 9.210)]
    [InlineData(0.005, 7.641, 10.597)]
    [InlineData(0.001, 10.702, 13.816)]
    [InlineData(0.0001, 15.148, 18.421)]
    public void Critical_values_are_those_of_Table_2(
        double alpha,
        double constrained,
        double unconstrained
    )
    {
        Assert.Equal(constrained, PointwiseThresholds.Of(TriangleFit.InteriorChance, alpha), 0.002);
        Assert.Equal(unconstrained, Tails.Invert(x => Tails.ChiSquare(x, 2), alpha), 0.001);
    }

    [Theory]
    [InlineData(0.01, 0.012, 0.001075)]
    [InlineData(0.05, 0.049, 0.002154)]
    [InlineData(0.10, 0.101, 0.003013)]
    [InlineData(0.25, 0.263, 0.004397)]
    [InlineData(0.50, 0.482, 0.004997)]
    public void Exact_sizes_agree_with_the_simulated_ones_of_Table_1(
        double alpha,
        double printed,
        double standardError
    )
    {
        double level = PointwiseThresholds.Of(TriangleFit.InteriorChance, alpha);
        Assert.Equal(
            printed,
            Chance(100, 0.25, 0.5, counts => counts.Fit().ChiSquare >= level),
            3 * standardError
        );
    }

    [Theory]
    [InlineData(0.05, 0.857, 0.720)]
    [InlineData(0.01, 0.670, 0.509)]
    [InlineData(0.005, 0.582, 0.423)]
    [InlineData(0.001, 0.404, 0.249)]
    [InlineData(0.0001, 0.195, 0.108)]
    public void Exact_powers_for_100_pairs(double alpha, double constrained, double unconstrained)
    {
        double level = PointwiseThresholds.Of(TriangleFit.InteriorChance, alpha);
        Assert.Equal(
            constrained,
            Chance(100, 0.2, 0.42, counts => counts.Fit().ChiSquare >= level),
            0.0006
        );
        Assert.Equal(
            unconstrained,
            Chance(100, 0.2, 0.42, counts => counts.UnconstrainedChiSquare >= -2 * Math.Log(alpha)),
            0.0006
        );
    }

    [Theory]
    [InlineData(0, 0, 1)]
    [InlineData(1, 5, 4)]
    [InlineData(24, 50, 26)]
    [InlineData(20, 42, 38)]
    [InlineData(0, 3, 97)]
    [InlineData(35, 45, 20)]
    public void The_exact_p_value_sums_the_multinomial(int n0, int n1, int n2)
    {
        SharingCounts observed = new(n0, n1, n2);
        double expected = Chance(n0 + n1 + n2, 0.25, 0.5, counts =>
            counts.Fit().ChiSquare >= observed.Fit().ChiSquare - 1e-9
        );
        Assert.Equal(1, ExactTriangleTest.PValue(observed) / expected, 1e-9);
    }

    [Fact]
    public void The_exact_p_value_nears_the_large_sample_one()
    {
        SharingCounts counts = new(24_700, 49_900, 25_400);
        Assert.Equal(
            1,
            ExactTriangleTest.PValue(counts) / TriangleFit.Tail(counts.Fit().ChiSquare),
            0.01
        );
    }

    private static double Chance(int pairs, double z0, double z1, Func<SharingCounts, bool> happens)
    {
        double sum = 0;
        for (int n0 = 0; n0 <= pairs; n0++)
        {
            for (int n1 = 0, n2 = pairs - n0; n2 >= 0; n1++, n2--)
            {
                double ways =
                    SpecialFunctions.BinomialLn(pairs, n0)
                    + SpecialFunctions.BinomialLn(pairs - n0, n1);
                sum += happens(new SharingCounts(n0, n1, n2))
                    ? Math.Exp(
                        ways + n0 * Math.Log(z0) + n1 * Math.Log(z1) + n2 * Math.Log(1 - z0 - z1)
                    )
                    : 0;
            }
        }

        return sum;
    }
}
