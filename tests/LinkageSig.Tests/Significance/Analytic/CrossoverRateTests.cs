using LinkageSig.Inheritance.Laws;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Significance.Analytic;

namespace LinkageSig.Tests.Significance.Analytic;

public class CrossoverRateTests
{
    private static readonly LawOptions Sampled = new()
    {
        Method = EnumerationMethod.MonteCarlo,
        Seed = 1,
        Vectors = 2000,
    };

    [Theory]
    [InlineData(1, 2.0000)]
    [InlineData(2, 1.0000)]
    [InlineData(3, 2.5000)]
    [InlineData(4, 2.6667)]
    [InlineData(5, 2.0847)]
    public void Rates_are_those_of_Table_1(int pedigree, double rate) =>
        Assert.Equal(rate, Affected.Paper(pedigree).Law().CrossoverRate.Value, 5e-5);

    [Theory]
    [InlineData(RelativeType.Sibs, 2)]
    [InlineData(RelativeType.HalfSibs, 2)]
    [InlineData(RelativeType.Grandparent, 1)]
    [InlineData(RelativeType.Avuncular, 2.5)]
    [InlineData(RelativeType.FirstCousins, 8 / 3.0)]
    public void Relative_types_have_their_known_rates(RelativeType type, double rate) =>
        Assert.Equal(rate, NplFamilies.Of(type, 7, new(), Work.Default).CrossoverRate.Value, 1e-12);

    [Theory]
    [InlineData(Statistic.NplAll)]
    [InlineData(Statistic.NplPairs)]
    public void Exact_rates_equal_plain_enumeration_with_loops_twins_and_two_maps(
        Statistic statistic
    )
    {
        // One call for all, so that families are also sorted into shapes.
        RandomStream random = new(1);
        Affected[] families =
        [
            .. Enumerable.Range(0, 150).Select(i => Affected.Random(random, 2 + i % 4)),
        ];
        LawOptions options = new()
        {
            Statistic = statistic,
            FemaleRate = 1.3,
            MaleRate = 0.6,
        };
        foreach (
            (Affected family, ScoreLaw law) in families.Zip(
                NplFamilies.Laws(Affected.StudyOf(families).Families, 0, options, Work.Default)
            )
        )
        {
            Assert.Equal(
                PlainNpl.CrossoverRate(family.Pedigree, family.People, statistic, 1.3, 0.6),
                law.CrossoverRate.Value,
                1e-9
            );
            Assert.Equal(
                PlainNpl.Scores(family.Pedigree, family.People, statistic).Average(z => z * z * z),
                law.Moment(3),
                1e-9
            );
        }
    }

    [Fact]
    public void The_child_of_first_cousins_has_a_pairs_score_alone()
    {
        // Autozygosity has the chance 1/16, and each of six meioses ends it: ρ = 6/(2 × 15/16).
        Assert.Equal(
            3.2,
            new Affected(Shapes.Inbred(1), 8)
                .Law(new() { Statistic = Statistic.NplPairs })
                .CrossoverRate.Value,
            1e-12
        );
    }

    [Theory]
    [InlineData(Statistic.NplAll)]
    [InlineData(Statistic.NplPairs)]
    public void Monte_Carlo_rates_miss_exact_ones_by_their_standard_errors(Statistic statistic)
    {
        RandomStream random = new(2);
        LawOptions options = Sampled with
        {
            Statistic = statistic,
            FemaleRate = 1.3,
            MaleRate = 0.6,
        };
        List<double> misses = [];
        for (int seed = 0; seed < 80; seed++)
        {
            Affected family =
                seed % 8 == 0 ? Affected.Cousins(3, 3) : Affected.Random(random, 4 + seed % 4);
            Estimate sampled = family.Law(options with { Seed = seed }).CrossoverRate;
            double miss =
                sampled.Value
                - family.Law(options with { Method = EnumerationMethod.Exact }).CrossoverRate.Value;
            Assert.Equal(0, miss, 4 * sampled.StandardError + 1e-9);
            misses.AddRange(sampled.StandardError > 0 ? [miss / sampled.StandardError] : []);
        }

        Assert.Equal(0, misses.Average(), 4 / Math.Sqrt(misses.Count));
        Assert.Equal(1, misses.Average(miss => miss * miss), 4 * Math.Sqrt(2.0 / misses.Count));
    }

    [Fact]
    public void The_error_of_the_overall_rate_is_its_spread_over_seeds()
    {
        const int Seeds = 100;
        Study study = Affected.StudyOf(
            Affected.Sibs(2),
            Affected.Sibs(2),
            Affected.Sibs(3),
            Affected.Sibs(4),
            Affected.Paper(4),
            Affected.HalfSibs(4)
        );
        double exact = study.Families().CrossoverRate.Value;
        double[] misses =
        [
            .. Enumerable
                .Range(0, Seeds)
                .Select(seed =>
                    study.Families(Sampled with { Seed = seed, Vectors = 400 }).CrossoverRate
                )
                .Select(rate => (rate.Value - exact) / rate.StandardError),
        ];
        Assert.Equal(0, misses.Average(), 4 / Math.Sqrt(Seeds));
        Assert.Equal(1, misses.Average(miss => miss * miss), 4 * Math.Sqrt(2.0 / Seeds));
    }

    [Fact]
    public void A_sibship_of_thirty_is_sampled_without_being_asked()
    {
        // S_pairs is a sum over sib pairs whose scores are uncorrelated, so its rate is 2 in any
        // sibship.
        ScoreLaw law = Affected
            .Sibs(30)
            .Law(new() { Statistic = Statistic.NplPairs, Vectors = 2000 });
        Assert.IsType<SampledScoreLaw>(law);
        Assert.Equal(2, law.CrossoverRate.Value, 4 * law.CrossoverRate.StandardError);
        Assert.InRange(law.CrossoverRate.StandardError, 0.001, 0.1);
    }

    [Fact]
    public void Sampling_finds_the_rare_vectors_that_rule_a_large_family()
    {
        // Each of 40 half sibs has one of the father's two alleles, so S_all depends on one
        // binomial count.
        const int Count = 40;
        static double Carriers(int k) =>
            Enumerable.Range(0, k + 1).Sum(j => MathNet.Numerics.Combinatorics.Variations(k, j))
            / Math.Pow(2, k);
        static double Score(int k) => Carriers(k) * Carriers(Count - k);
        static double Mean(Func<int, double> f) =>
            Enumerable
                .Range(0, Count + 1)
                .Sum(k => MathNet.Numerics.Distributions.Binomial.PMF(0.5, Count, k) * f(k));
        double variance = Mean(k => Score(k) * Score(k)) - Math.Pow(Mean(Score), 2);
        double expected =
            Mean(k => k == 0 ? 0 : 2 * k * Math.Pow(Score(k) - Score(k - 1), 2)) / 4 / variance;

        Estimate rate = Affected.HalfSibs(Count).Law(Sampled).CrossoverRate;
        Assert.Equal(expected, rate.Value, 4 * rate.StandardError);
        Assert.InRange(rate.StandardError / expected, 0, 0.02);
    }

    [Fact]
    public void Threads_change_no_bit() =>
        Assert.Equal(
            Affected.Cousins(4, 3).Law(Sampled, new Work { Threads = 1 }).CrossoverRate,
            Affected.Cousins(4, 3).Law(Sampled, new Work { Threads = 3 }).CrossoverRate
        );

    [Theory]
    [InlineData(EnumerationMethod.Exact)]
    [InlineData(EnumerationMethod.MonteCarlo)]
    public void A_constant_score_has_the_rate_0(EnumerationMethod method) =>
        Assert.All(new int[][] { [], [2], [0, 2], [0, 1], [0, 1, 2] }, people =>
            Assert.Equal(
                new Estimate(0),
                new Affected(Shapes.Sibs(2), people)
                    .Law(Sampled with { Method = method })
                    .CrossoverRate
            )
        );

    [Fact]
    public void The_overall_rate_weighs_by_squares_and_leaves_out_constant_families()
    {
        Study study = Affected.StudyOf(
            Affected.Paper(1),
            Affected.Paper(2),
            Affected.Sibs(1),
            Affected.Paper(3),
            Affected.Paper(4)
        );
        NplFamilies families = study.Families(
            weights: new()
            {
                ["F1"] = 3,
                ["F2"] = 50,
                ["F4"] = 0,
            }
        );
        Assert.Equal((2 + 9 * 1 + 2.5) / 11, families.CrossoverRate.Value, 1e-12);
        Assert.Equal(3, families.Count);
    }

    [Fact]
    public void A_quantitative_trait_weighs_pairs_by_the_variance_of_their_sharing()
    {
        // One sib pair with Var π = 1/8, and two pairs of first cousins with 3/64 each.
        Affected family = Affected.Cousins(2, 1);
        Assert.Equal(
            (2 * 8 + 6 * 8 / 3.0) / 14,
            PairwiseRate.Of(family.Times(1), [family.People], new(), Work.Default),
            1e-12
        );
    }

    [Fact]
    public void What_cannot_be_done_is_refused()
    {
        static string Refusal(Func<object> run) => Assert.Throws<LinkageException>(run).ErrorId;
        Assert.Equal("NoInformativeFamily", Refusal(() => Affected.Sibs(1).Times(3).Families()));
        Assert.Equal(
            "NoInformativeFamily",
            Refusal(() => Affected.Sibs(2).Times(1).Families(weights: new() { ["F0"] = 0 }))
        );
        Assert.Equal(
            "FamilyTooLarge",
            Refusal(() => Affected.Sibs(12).Law(new() { Method = EnumerationMethod.Exact }))
        );
        Assert.Equal("ScoreTooComplex", Refusal(() => Affected.Sibs(101).Law()));
    }
}
