using LinkageSig.Numerics;
using LinkageSig.Scans;
using LinkageSig.Significance;
using LinkageSig.Significance.Analytic;

namespace LinkageSig.Tests.Significance.Analytic;

public class FormulaTests
{
    private static readonly AnalyticOptions Human = new();
    private static readonly AnalyticOptions OneMorgan = new() { ChromosomeLengths = [100] };

    [Theory]
    [InlineData(0.05, 8.939)]
    [InlineData(0.01, 12.570)]
    public void Dense_thresholds_for_one_Morgan(double alpha, double chiSquare) =>
        Assert.Equal(chiSquare, OneMorgan.Null(NullMethod.Dense).Level(alpha), 5e-4);

    [Fact]
    public void Dense_gives_the_customary_thresholds_for_sibs_and_the_human_genome()
    {
        GenomewideNull dense = Human.Null(NullMethod.Dense);
        Assert.Equal(3.6, LodScale.ToLod(dense.Level(0.05)), 0.05);
        Assert.Equal(2.2, dense.Extra("SuggestiveLod"), 0.05);
        double z = dense.Extra("SuggestiveZ");
        Assert.Equal(1, (22 + 2 * 2 * 35.75 * z * z) * Tails.Normal(z), 1e-8);
    }

    [Theory]
    [InlineData(1, 8.121)]
    [InlineData(5, 7.063)]
    [InlineData(10, 6.408)]
    [InlineData(20, 5.654)]
    public void Sparse_thresholds_for_one_Morgan(double spacing, double chiSquare) =>
        Assert.Equal(
            chiSquare,
            (OneMorgan with { MarkerSpacing = spacing }).Null(NullMethod.Sparse).Level(0.05),
            5e-4
        );

    [Fact]
    public void The_overshoot_series_meets_its_expansion_and_its_limit()
    {
        Assert.Equal(PeakRate.Overshoot(0.2 - 1e-12), PeakRate.Overshoot(0.2), 1e-4);
        Assert.Equal(2 / 400.0, PeakRate.Overshoot(20), 1e-12);
    }

    [Fact]
    public void Adjusted_for_sixty_families_of_five_sibs()
    {
        GenomewideNull adjusted = (Human with { HermiteTerms = 5 }).Null(
            NullMethod.Adjusted,
            Affected.Sibs(5).Times(60)
        );
        Assert.Equal(2.0847, adjusted.Extra("CrossoverRate"), 5e-5);
        Assert.Equal(2.077, adjusted.Extra("AdjustedCrossoverRate"), 5e-4);
        Assert.Equal(0.0955, adjusted.AtZ(4.5), 1e-4);
        Assert.Equal(0.0230, adjusted.AtZ(5), 1e-4);
    }

    [Theory]
    [InlineData(null, NullMethod.Dense)]
    [InlineData(5.0, NullMethod.Sparse)]
    public void With_many_families_Adjusted_is_the_normal_formula(
        double? spacing,
        NullMethod normal
    )
    {
        AnalyticOptions options = new() { PairCount = 2000, MarkerSpacing = spacing };
        Assert.Equal(
            Math.Sqrt(options.Null(normal).Level(0.05)),
            Math.Sqrt(options.Null(NullMethod.Adjusted).Level(0.05)),
            0.02
        );
    }

    [Fact]
    public void The_mixture_has_the_printed_parameters_at_10_cM()
    {
        TriangleMixture mixture = new(10);
        Assert.Equal(
            [0.792, 0.501, 1.05, 2.19],
            [
                mixture.PositiveChance,
                mixture.FirstWeight,
                mixture.FirstDegrees,
                mixture.SecondDegrees,
            ],
            (a, b) => Math.Abs(a - b) < 1e-3
        );
    }

    [Theory]
    [InlineData(10, 5.43, 0.039)]
    [InlineData(50, 7.99, 0.037)]
    [InlineData(100, 9.22, 0.049)]
    [InlineData(150, 10.15, 0.063)]
    [InlineData(280, 11.56, 0.131)]
    public void The_mixture_drifts_from_the_true_5_percent_points_and_warns_past_its_fit(
        double length,
        double level,
        double reported
    )
    {
        List<string> warnings = [];
        GenomewideNull mixture = Triangle(length)
            .Null(NullMethod.ChiSquareMixture, work: new Work { Warn = warnings.Add });
        Assert.Equal(reported, mixture.AtZ(Math.Sqrt(level)), 6e-4);
        Assert.Equal(length > 150 ? 1 : 0, warnings.Count);
    }

    [Fact]
    public void The_mixture_takes_chromosomes_as_independent()
    {
        static double Below(params double[] lengths) =>
            1 - Triangle(lengths).Null(NullMethod.ChiSquareMixture).AtZ(3);
        Assert.Equal(Below(40) * Below(120), Below(40, 120), 1e-12);
    }

    [Theory]
    [InlineData(NullMethod.Dense)]
    [InlineData(NullMethod.Sparse)]
    [InlineData(NullMethod.Adjusted)]
    [InlineData(NullMethod.ChiSquareMixture)]
    public void P_values_fall_from_1_and_never_reach_0_or_NaN(NullMethod method)
    {
        RandomStream random = new(3);
        for (int trial = 0; trial < 12; trial++)
        {
            AnalyticOptions options = new()
            {
                Statistic = method == NullMethod.ChiSquareMixture ? Statistic.TriangleAsp : null,
                ChromosomeLengths =
                [
                    .. Enumerable
                        .Range(0, 1 + random.Next(30))
                        .Select(_ => trial % 4 * 90 * random.NextDouble()),
                ],
                MarkerSpacing = Math.Pow(10, 4 * random.NextDouble() - 2),
                PairCount = method == NullMethod.Adjusted ? 150 : null,
                RelativeType = (RelativeType)random.Next(5),
            };
            GenomewideNull distribution = options.Null(method);
            double last = distribution.AtZ(0);
            Assert.Equal(1, last);
            for (double z = 0.01; z < (method == NullMethod.Adjusted ? 12 : 1e4); z *= 1.2)
            {
                double p = distribution.AtZ(z);
                Assert.InRange(p, 1e-300, last * (1 + 1e-12));
                last = p;
            }

            double level = Math.Sqrt(distribution.Level(1e-3));
            Assert.InRange(1e-3, distribution.AtZ(level + 1e-6), distribution.AtZ(level - 1e-6));
        }
    }

    [Theory]
    [InlineData(NullMethod.Adjusted)]
    [InlineData(NullMethod.FullInformation)]
    public void A_score_past_the_maximum_is_refused_unless_it_is_the_maximum_rounded(
        NullMethod method
    )
    {
        // Three sib pairs reach √6 = 2.44949 somewhere in nearly every genome.
        List<string> warnings = [];
        GenomewideNull distribution = (Human with { PairCount = 3 }).Null(method, replicates: 200);
        Assert.InRange(distribution.AtZ(2.4496), 0.9, 1);
        Assert.Equal(
            "ScoreBeyondMaximum",
            Assert.Throws<LinkageException>(() => distribution.AtZ(2.5)).ErrorId
        );
        distribution.Threshold(0.05, new Work { Warn = warnings.Add });
        Assert.Contains("More families are needed", Assert.Single(warnings));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(double.NaN)]
    public void Alpha_must_lie_between_0_and_1(double alpha) =>
        Assert.All([NullMethod.Dense, NullMethod.FullInformation], method =>
            Assert.Equal(
                "InvalidAlpha",
                Assert
                    .Throws<LinkageException>(() =>
                        (OneMorgan with { PairCount = 5 }).Null(method, replicates: 50).Level(alpha)
                    )
                    .ErrorId
            )
        );

    private static AnalyticOptions Triangle(params double[] lengths) =>
        new() { Statistic = Statistic.TriangleAsp, ChromosomeLengths = lengths };
}
