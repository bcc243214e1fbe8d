using LinkageSig.Scans;
using LinkageSig.Significance;
using LinkageSig.Significance.Analytic;
using MathNet.Numerics.Distributions;

namespace LinkageSig.Tests.Significance.Analytic;

public class NormalScoresTests
{
    [Fact]
    public void A_sib_pair_has_the_rate_of_its_three_normal_scores()
    {
        // Y is 0 or ±Φ⁻¹(7/8), and each of four meioses always moves it one step.
        GenomewideNull adjusted = new AnalyticOptions { HermiteTerms = 0 }.Null(
            NullMethod.Adjusted,
            Affected.Sibs(2).Times(1)
        );
        double step = Normal.InvCDF(0, 1, 7 / 8.0);
        Assert.Equal(step * step, adjusted.Extra("AdjustedCrossoverRate"), 1e-9);
    }

    [Theory]
    [InlineData(4, 0)]
    [InlineData(2, 2)]
    public void The_rate_is_that_of_plain_enumeration(int left, int right)
    {
        Affected family = right == 0 ? Affected.Sibs(left) : Affected.Cousins(left, right);
        double[] scores =
        [
            .. PlainNpl
                .Scores(family.Pedigree, family.People, Statistic.NplAll)
                .Select(z => Math.Round(z, 8)),
        ];
        Dictionary<double, double> normal = scores
            .Distinct()
            .ToDictionary(
                z => z,
                z => Normal.InvCDF(0, 1, scores.Average(other => (1 + Math.Sign(z - other)) / 2.0))
            );
        double expected = 0;
        for (int bit = 1; bit < scores.Length; bit <<= 1)
        {
            expected +=
                scores.Select((z, v) => Math.Pow(normal[z] - normal[scores[v ^ bit]], 2)).Average()
                / 4;
        }

        double Rate(LawOptions options) =>
            NormalScores.CrossoverRate(family.Times(1).Families(options), Work.Default);
        Assert.Equal(expected, Rate(new()), 1e-9);
        Designs.AssertMean(
            expected,
            Enumerable
                .Range(1, 12)
                .Select(seed =>
                    Rate(
                        new()
                        {
                            Method = EnumerationMethod.MonteCarlo,
                            Seed = seed,
                            Vectors = 2000,
                        }
                    )
                )
        );
    }

    [Fact]
    public void Several_families_are_refused() =>
        Designs.AssertFault("NotOneFamily", () =>
            NormalScores.CrossoverRate(Affected.Sibs(3).Times(2).Families(), Work.Default)
        );
}
