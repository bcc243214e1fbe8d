using LinkageSig.Numerics;
using LinkageSig.Significance;
using LinkageSig.Significance.Multiplier;
using MathNet.Numerics;
using static LinkageSig.Tests.Significance.Multiplier.MadeScores;

namespace LinkageSig.Tests.Significance.Multiplier;

public class ClosedFormTests
{
    [Theory]
    [InlineData(Alternative.Greater, 2.7055)]
    [InlineData(Alternative.Less, 2.7055)]
    [InlineData(Alternative.TwoSided, 3.8415)]
    public void One_position_gives_the_pointwise_threshold(
        Alternative alternative,
        double expected
    ) =>
        AssertNear(
            expected,
            Build(Request(Noise(60, 1)) with { Alternative = alternative })
                .Threshold(0.05, Work.Default)
        );

    [Theory]
    [InlineData(Alternative.Greater, 2.5)]
    [InlineData(Alternative.Greater, 3.7)]
    [InlineData(Alternative.TwoSided, 2.5)]
    [InlineData(Alternative.TwoSided, 3.7)]
    public void Independent_positions_follow_Sidak(Alternative alternative, double z)
    {
        double pointwise = (alternative == Alternative.TwoSided ? 2 : 1) * Tails.Normal(z);

        AssertNear(
            1 - Math.Pow(1 - pointwise, 40),
            Build(Request(Independent(40)) with { Alternative = alternative })
                .PValue(z * z, Work.Default)
        );
    }

    [Theory]
    [InlineData(0.6, false)]
    [InlineData(-0.6, false)]
    [InlineData(0.6, true)]
    public void Two_components_follow_the_chi_bar_square_weights(
        double correlation,
        bool slopeIsIdentity
    )
    {
        double[][] scores =
        [
            [1, correlation],
            [0, Math.Sqrt(1 - correlation * correlation)],
        ];
        ScoreRecord[] rows = Rows(2, 1, 2, (family, _, component) => scores[family][component]);
        NullRequest request = Request(
            rows.Select(row =>
                slopeIsIdentity ? row with { Slope = row.Component == "C0" ? "1 0" : "0 1" } : row
            )
        );

        // Both estimates are positive with this chance. They have the scores' correlation when R =
        // I, and its opposite when R = V.
        double both =
            0.25 + Math.Asin(slopeIsIdentity ? correlation : -correlation) / (2 * Math.PI);
        GenomewideNull distribution = Build(request with { Replicates = 50_000 });
        Assert.All([0.01, 2, 5], level =>
            AssertNear(
                Tails.ChiBarSquare(level, 0.5 - both, 0.5, both),
                distribution.PValue(level, Work.Default)
            )
        );
        ScanPointHasTail(request, level => Tails.ChiBarSquare(level, 0.5 - both, 0.5, both));
    }

    [Theory]
    [InlineData(Alternative.Greater, new[] { 0.125, 0.375, 0.375, 0.125 })]
    [InlineData(Alternative.Less, new[] { 0.125, 0.375, 0.375, 0.125 })]
    [InlineData(Alternative.TwoSided, new[] { 0.0, 0, 0, 1 })]
    public void Three_independent_components_have_binomial_weights(
        Alternative alternative,
        double[] weights
    )
    {
        NullRequest request = Request(
            Rows(3, 1, 3, (family, _, component) => family == component ? 1 : 0)
        ) with
        {
            Alternative = alternative,
        };

        AssertNear(Tails.ChiBarSquare(4, weights), Build(request).PValue(4, Work.Default));
    }

    [Theory]
    [InlineData(0.5, 6.45)]
    [InlineData(0.9, 6.35)]
    public void The_far_tail_of_equally_correlated_positions_matches_its_integral(
        double correlation,
        double z
    )
    {
        const int Positions = 150;
        double common = Math.Sqrt(correlation);
        double own = Math.Sqrt(1 - correlation);
        GenomewideNull distribution = Build(
            Request(Rows(Positions + 1, Positions, 1, (family, position, _) => family == Positions
                        ? common
                    : family == position ? own
                    : 0))
        );
        double AnyExceeds(double x) =>
            -SpecialFunctions.Expm1(
                Positions
                    * SpecialFunctions.Log1p(
                        -Math.Min(1 - 1e-16, Tails.Normal((z - common * x) / own))
                    )
            );
        double expected = Integrate.GaussLegendre(
            x => Math.Exp(-x * x / 2) / Constants.Sqrt2Pi * AnyExceeds(x),
            -2,
            12,
            256
        );

        Estimate p = distribution.PValue(z * z, Work.Default);

        Assert.InRange(expected, 1e-9, 2e-8);
        Assert.InRange(p.StandardError / p.Value, 0, 0.025);
        AssertNear(expected, p);
        AssertNear(z * z, distribution.Threshold(expected, Work.Default));
    }

    [Fact]
    public void A_models_variance_scales_each_position()
    {
        // The two Zs have standard deviations 1 and 2/√(16/9) = 1.5.
        NullRequest request = Request(
            Independent(2)
                .Select(row =>
                    row with
                    {
                        Variance = row.Position == 0 ? "1" : "1.7777777777777777",
                    }
                )
        );
        GenomewideNull distribution = Build(request);

        Assert.All([2.0, 5, 9], z =>
            AssertNear(
                1 - (1 - Tails.Normal(z)) * (1 - Tails.Normal(z / 1.5)),
                distribution.PValue(z * z, Work.Default)
            )
        );
    }

    [Fact]
    public void The_NPL_score_has_its_own_scale()
    {
        NullRequest request = Request(
            Rows(100, 1, 1, (_, _, _) => 0.5).Select(row => row with { NplScoreVariance = 100 })
        );
        GenomewideNull score = Build(request with { Scale = StatisticScale.NplScore });
        GenomewideNull lod = Build(request);

        Assert.Equal((StatisticScale.NplScore, StatisticScale.ChiSquare), (score.Scale, lod.Scale));
        Assert.Equal(
            lod.Threshold(0.05, Work.Default).Value / 4,
            score.Threshold(0.05, Work.Default).Value,
            4
        );
    }

    [Fact]
    public void A_p_value_is_never_0_and_is_1_at_or_below_0()
    {
        GenomewideNull distribution = Build(Request(Noise(60, 5)) with { Replicates = 100 });

        Assert.Equal(Tails.Smallest, distribution.PValue(1e6, Work.Default).Value);
        Assert.All([0.0, -3], level =>
            Assert.Equal(1, distribution.PValue(level, Work.Default).Value)
        );
    }

    private static GenomewideNull Build(NullRequest request) =>
        MultiplierNulls.Build(request, Work.Default);

    private static void ScanPointHasTail(NullRequest request, Func<double, double> tail)
    {
        LinkageSig.Scans.ScanPoint point = Curve.Of(request, Work.Default).Single().Points.Single();
        Assert.Equal(tail(point.ChiSquare), point.PValue!.Value, 6);
    }

    // The second term covers single precision, where the sampler has no error at all.
    private static void AssertNear(double expected, Estimate actual) =>
        Assert.Equal(expected, actual.Value, 4 * actual.StandardError + 1e-4 * expected);
}
