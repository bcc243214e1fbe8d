using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Scans.Quantitative;

namespace LinkageSig.Tests.Scans.Quantitative;

public class ModelTests
{
    private static readonly TraitSample Sibships = TraitSample.Of(
        1,
        150,
        _ => Shapes.Sibs(2),
        skew: 0,
        missing: 0
    );
    private static readonly TraitSample SibPairs = Sibships.With(0, (family, person) =>
        person < 2 ? double.NaN : family.Values[0][person] + 9 * family.Values[3][person]
    );

    [Fact]
    public void Sib_pairs_have_the_closed_form_of_the_intraclass_correlation()
    {
        double[][] pairs = [.. SibPairs.Study.Families.Select(family => family.Values[0][2..])];
        double mean = pairs.Average(pair => pair.Average());
        double variance = pairs.Average(pair => pair.Average(y => (y - mean) * (y - mean)));
        double correlation = pairs.Average(pair => (pair[0] - mean) * (pair[1] - mean)) / variance;
        double n = pairs.Length;

        PolygenicSummary fit = Fit(SibPairs, new());
        Fitted heritability = fit.Share(VarianceTerm.Polygenic)!.Value;
        Assert.Equal(2 * correlation, heritability.Value, 1e-6);
        Assert.Equal(
            2 * (1 - correlation * correlation) / Math.Sqrt(n),
            heritability.StandardError!.Value,
            1e-6
        );
        Assert.Equal(mean, fit.Mean.Value, 1e-6);
        Assert.Equal(
            Math.Sqrt(variance * (1 + correlation) / (2 * n)),
            fit.Mean.StandardError!.Value,
            1e-5
        );
        Assert.Equal(variance, fit.Variance.Value, 1e-4);
        Assert.Equal(
            -n * (Math.Log(2 * Math.PI * variance * Math.Sqrt(1 - correlation * correlation)) + 1),
            fit.LogLikelihood,
            1e-6
        );
    }

    [Fact]
    public void Covariate_effects_are_in_the_units_of_the_data()
    {
        TraitSample shifted = Sibships.With(0, (family, person) =>
            family.Values[0][person]
            + (family.Values[3][person] == 2 ? 7 : 0)
            + (person == 1 ? -4 : 0)
        );
        (string Name, Fitted Effect)[] effects =
        [
            .. Fit(shifted, new() { Covariates = ["age", "site", "sex"] }).Effects,
        ];
        Assert.Equal(
            ["age", "site_south", "site_west", "Sex_Female"],
            effects.Select(effect => effect.Name)
        );
        Assert.All(effects.Zip([0.1, 0, 7, -4]), pair =>
            Assert.Equal(
                pair.Second,
                pair.First.Effect.Value,
                4 * pair.First.Effect.StandardError!.Value
            )
        );
        Assert.InRange(effects[0].Effect.StandardError!.Value, 0.005, 0.02);
    }

    [Fact]
    public void Population_values_stay_fixed()
    {
        PolygenicSummary fit = Fit(
            Sibships,
            new()
            {
                Means = [90],
                Variances = [40],
                Heritabilities = [0.25],
            }
        );
        Fitted[] values = [fit.Mean, fit.Variance, fit.Share(VarianceTerm.Polygenic)!.Value];
        Assert.Equal([90, 40, 0.25], values.Select(value => value.Value), (a, b) =>
            Math.Abs(a - b) < 1e-8
        );
        Assert.All(values, value => Assert.Null(value.StandardError));
        Assert.Contains(
            "selected sample",
            Sibships.Prepare(Statistic.Regression, new() { Means = [90] }).BootstrapObjection
        );
    }

    [Theory]
    [InlineData(105, 35, false)]
    [InlineData(0, 35, true)]
    [InlineData(105, 5, true)]
    [InlineData(105, 3500, true)]
    public void Population_values_in_other_units_are_warned_of(
        double mean,
        double variance,
        bool isFar
    )
    {
        List<string> warnings = [];
        Fit(
            Sibships,
            new()
            {
                Means = [mean],
                Variances = [variance],
                Heritabilities = [0.5],
            },
            warnings
        );
        Assert.Equal(
            isFar,
            warnings.Exists(warning => warning.Contains("trait's units", StringComparison.Ordinal))
        );
    }

    [Theory]
    [InlineData(Statistic.RobustLrt, "may be too small")]
    [InlineData(Statistic.RobustScore, "LOD cannot pass 1.09")]
    [InlineData(Statistic.HasemanElston, "LOD cannot pass 1.09")]
    public void An_empirical_variance_needs_many_pedigrees(Statistic statistic, string fault)
    {
        List<string> warnings = [];
        Sibships.InClustersOf(30).Prepare(statistic, work: new Work { Warn = warnings.Add });
        Assert.Contains(fault, Assert.Single(warnings));
        AssertRefused(
            "TooFewFamilies",
            "only one",
            Sibships.InClustersOf(150),
            statistic: statistic
        );
    }

    [Fact]
    public void A_trait_with_no_heritability_is_warned_of_where_that_limits_the_locus()
    {
        TraitSample opposed = SibPairs.With(0, (family, person) =>
            person == 3 ? 250 - family.Values[0][3] : family.Values[0][person]
        );
        List<string> warnings = [];
        opposed.Prepare(Statistic.RobustLrt, work: new Work { Warn = warnings.Add });
        Assert.Collection(
            warnings,
            said => Assert.Contains("negatively correlated", said),
            said => Assert.Contains("heritability of 0", said)
        );
    }

    [Fact]
    public void Only_terms_that_the_pedigrees_identify_are_fitted()
    {
        QuantitativeOptions everything = new()
        {
            PolygenicDominance = true,
            SharedEnvironment = true,
        };
        List<string> warnings = [];
        Assert.Equal(4, Fit(Sibships, everything, warnings).Fit.Model.Terms.Length);
        Assert.Empty(warnings);
        Assert.Equal(2, Fit(SibPairs, everything, warnings).Fit.Model.Terms.Length);
        Assert.Collection(
            warnings,
            first => Assert.Contains("-PolygenicDominance", first),
            second => Assert.Contains("-SharedEnvironment", second)
        );
    }

    [Fact]
    public void Sibs_who_are_too_alike_for_polygenes_are_warned_of_and_fit_with_a_known_heritability()
    {
        TraitSample alike = SibPairs.With(0, (family, person) =>
            family.Values[0][person] + family.Values[2][0]
        );
        List<string> warnings = [];
        Assert.Equal(1, Fit(alike, new(), warnings).Share(VarianceTerm.Polygenic)!.Value.Value);
        Assert.InRange(
            Fit(alike, new() { SharedEnvironment = true, Heritabilities = [0.1] }, warnings)
                .Share(VarianceTerm.SharedEnvironment)!
                .Value.Value,
            0.5,
            0.9
        );
        Assert.Contains("no residual variance", Assert.Single(warnings));
    }

    [Fact]
    public void People_and_families_that_are_left_out_are_named()
    {
        TraitSample gaps = Sibships
            .With(2, (family, person) =>
                family.Id == "F3" && person == 1 ? double.NaN : family.Values[2][person]
            )
            .With(0, (family, person) => family.Id == "F5" ? double.NaN : family.Values[0][person]);
        List<string> warnings = [];
        Assert.Equal(
            595,
            Fit(gaps, new() { Covariates = ["age"] }, warnings).Fit.Model.Phenotypes.PersonCount
        );
        Assert.Collection(
            warnings,
            first => Assert.EndsWith("2 in family F3.", first),
            second => Assert.EndsWith("nobody is measured: F5.", second)
        );
    }

    [Theory]
    [InlineData(Statistic.VarianceComponents, 1, "RobustLrt")]
    [InlineData(Statistic.Score, 1, "RobustScore")]
    [InlineData(Statistic.VarianceComponents, 0, null)]
    [InlineData(Statistic.RobustScore, 1, null)]
    public void A_normal_theory_test_of_a_skewed_trait_names_the_robust_one(
        Statistic statistic,
        double skew,
        string? robust
    )
    {
        List<string> warnings = [];
        TraitSample
            .Of(2, 100, _ => Shapes.Sibs(3), skew)
            .Prepare(statistic, work: new Work { Warn = warnings.Add });
        Assert.Equal(robust is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, warning => Assert.Contains(robust!, warning));
    }

    [Fact]
    public void Bad_traits_and_covariates_are_refused_by_name()
    {
        AssertRefused("ConstantTrait", "The study has: y", Sibships.With(0, (_, _) => 0.1));
        AssertRefused(
            "TooFewPhenotypes",
            "0 people have 'y'",
            Sibships.With(0, (_, _) => double.NaN)
        );
        AssertRefused(
            "NoInformativeFamilies",
            "No two relatives",
            Sibships.With(0, (family, person) => person > 1 ? double.NaN : family.Values[0][person])
        );
        AssertRefused(
            "NoInformativeFamilies",
            "parent and child",
            Sibships.With(0, (family, person) => person > 2 ? double.NaN : family.Values[0][person])
        );
        AssertRefused("UnknownTrait", "'weight'.*age", Sibships, new() { Covariates = ["weight"] });
        AssertRefused("TraitIsCovariate", "'y'", Sibships, new() { Covariates = ["y"] });
        AssertRefused(
            "CollinearCovariates",
            "'age' has the same value",
            Sibships.With(2, (_, _) => 40),
            new() { Covariates = ["age"] }
        );
        AssertRefused(
            "CollinearCovariates",
            "'Sex' has the same value",
            SibPairs,
            new() { Covariates = ["sex"] }
        );
        AssertRefused(
            "CollinearCovariates",
            "'z' is a linear function of age",
            Sibships.With(1, (family, i) => 2026 - family.Values[2][i]),
            new() { Covariates = ["age", "z"] }
        );
        AssertRefused(
            "ConstantTrait",
            "'y' is a linear function of age",
            Sibships.With(0, (family, i) => family.Values[2][i]),
            new() { Covariates = ["age"] }
        );
    }

    [Fact]
    public void Options_that_do_not_apply_are_refused()
    {
        TraitSample Mixed(Pedigree second)
        {
            int made = 0;
            return TraitSample.Of(1, 10, _ => ++made == 2 ? second : Shapes.Sibs(3), missing: 0);
        }

        AssertRefused(
            "NotSibships",
            "1 family: F2",
            Mixed(Shapes.HalfSibs()),
            statistic: Statistic.SibshipScore
        );
        AssertRefused(
            "InbredDominance",
            "1 family: F2",
            Mixed(Shapes.Inbred(2)),
            new() { Dominance = true },
            Statistic.VarianceComponents
        );
        AssertRefused(
            "InbredDominance",
            "-PolygenicDominance",
            Mixed(Shapes.Inbred(2)),
            new() { PolygenicDominance = true }
        );
        AssertRefused("OptionMismatch", "no -Dominance form", Sibships, new() { Dominance = true });
        AssertRefused(
            "OptionMismatch",
            "-Variance",
            Sibships,
            new() { Variances = [1] },
            Statistic.StudentT
        );
        AssertRefused(
            "OptionMismatch",
            "-Heritability 0",
            Sibships,
            new() { Heritabilities = [0] },
            Statistic.Wald
        );
        AssertRefused("PopulationValueCount", "2 values for 1", Sibships, new() { Means = [1, 2] });
        AssertRefused(
            "BadPopulationValue",
            "-Heritability",
            Sibships,
            new() { Heritabilities = [60] }
        );
        AssertRefused(
            "TransformOfFixedScale",
            "-Mean",
            Sibships,
            new() { Means = [1], Transform = TraitTransform.RankNormal }
        );
        Assert.Contains(
            "no -Joint form",
            Assert
                .Throws<LinkageException>(() => Sibships.Prepare(Statistic.Score, joint: true))
                .Message
        );
    }

    private static PolygenicSummary Fit(
        TraitSample sample,
        QuantitativeOptions options,
        List<string>? warnings = null
    ) =>
        PolygenicSummary
            .Of(sample.Study, ["y"], options, new Work { Warn = (warnings ?? []).Add })
            .Single();

    private static void AssertRefused(
        string id,
        string pattern,
        TraitSample sample,
        QuantitativeOptions? options = null,
        Statistic statistic = Statistic.Score
    )
    {
        LinkageException fault = Assert.Throws<LinkageException>(() =>
            sample.Prepare(statistic, options)
        );
        Assert.Equal(id, fault.ErrorId);
        Assert.Matches(pattern, fault.Message);
    }
}
