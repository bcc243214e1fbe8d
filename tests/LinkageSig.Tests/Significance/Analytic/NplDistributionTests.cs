using LinkageSig.Inheritance.Laws;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Significance.Analytic;
using MathNet.Numerics.Distributions;

namespace LinkageSig.Tests.Significance.Analytic;

public class NplDistributionTests
{
    [Theory]
    [InlineData(1, 0, -1)]
    [InlineData(2, 0, -2)]
    [InlineData(3, 0, -2)]
    [InlineData(4, 1.1547, -0.6667)]
    [InlineData(5, 1.9972, 4.1044)]
    public void Cumulants_are_those_of_Table_4_and_shrink_with_the_families(
        int pedigree,
        double third,
        double fourth
    )
    {
        ScoreLaw law = Affected.Paper(pedigree).Law();
        Assert.Equal(0, law.Moment(1), 1e-12);
        Assert.Equal(1, law.Moment(2), 1e-12);
        foreach (int count in new[] { 1, 60 })
        {
            NplFamilies families = Affected.Paper(pedigree).Times(count).Families();
            Assert.Equal(third, families.ThirdCumulant * Math.Sqrt(count), 5e-5);
            Assert.Equal(fourth, families.FourthCumulant * count, 5e-5);
        }
    }

    [Theory]
    [InlineData(1, -1.4142, 1.4142, 0, -10.9545, 10.9545)]
    [InlineData(2, -1, 1, 0, -7.7460, 7.7460)]
    [InlineData(3, -1, 1, 0, -7.7460, 7.7460)]
    [InlineData(4, -0.5774, 1.7321, -0.5774, -4.4721, 13.4164)]
    [InlineData(5, -0.7711, 5.3142, -0.1876, -5.9728, 41.1638)]
    public void Ranges_and_medians_are_those_of_Table_5(
        int pedigree,
        double least,
        double most,
        double median,
        double leastOfSixty,
        double mostOfSixty
    )
    {
        NplFamilies one = Affected.Paper(pedigree).Times(1).Families();
        NplFamilies sixty = Affected.Paper(pedigree).Times(60).Families();
        Assert.Equal(
            [least, most, leastOfSixty, mostOfSixty],
            [one.Minimum, one.Maximum, sixty.Minimum, sixty.Maximum],
            (a, b) => Math.Abs(a - b) < 5e-5
        );
        Assert.Equal(median, Of(one).Median, NplDistribution.DefaultBinWidth);
    }

    [Theory]
    [InlineData(90)]
    [InlineData(230)]
    [InlineData(300)]
    [InlineData(400)]
    public void Sib_pairs_have_a_binomial_tail_to_its_very_end(int shared)
    {
        // 200 pairs share a binomial number of 400 alleles, with the chance 4e-121 of sharing all.
        double expected = Enumerable
            .Range(shared, 401 - shared)
            .Sum(k => Binomial.PMF(0.5, 400, k));
        Assert.Equal(
            1,
            Of(Affected.Sibs(2).Times(200).Families()).Tail((shared - 0.5 - 200) / 10) / expected,
            1e-6
        );
    }

    [Theory]
    [InlineData(Statistic.NplAll)]
    [InlineData(Statistic.NplPairs)]
    public void Unlike_weighted_families_match_a_sum_over_all_outcomes(Statistic statistic)
    {
        Affected[] families =
        [
            Affected.Sibs(4),
            Affected.Cousins(2, 1),
            new(Shapes.Inbred(2), 8, 9),
        ];
        double[] weights = [1, 2, 0.5];
        (double Z, double Chance)[] outcomes = [(0, 1)];
        foreach ((Affected family, double weight) in families.Zip(weights))
        {
            double[] scores = PlainNpl.Scores(family.Pedigree, family.People, statistic);
            outcomes =
            [
                .. scores
                    .CountBy(z => z)
                    .SelectMany(own =>
                        outcomes.Select(sum =>
                            (
                                sum.Z + own.Key * weight / Math.Sqrt(5.25),
                                sum.Chance * own.Value / scores.Length
                            )
                        )
                    ),
            ];
        }

        // Binning moves each family's score by less than one bin.
        NplDistribution distribution = Of(
            Affected
                .StudyOf(families)
                .Families(new() { Statistic = statistic }, new() { ["F1"] = 2, ["F2"] = 0.5 })
        );
        double Above(double z) =>
            outcomes.Where(outcome => outcome.Z > z).Sum(outcome => outcome.Chance);
        for (double z = -3; z < 9; z += 0.037)
        {
            Assert.InRange(
                distribution.Tail(z),
                Above(z + 0.004) * (1 - 1e-9),
                Above(z - 0.004) * (1 + 1e-9)
            );
        }
    }

    [Fact]
    public void A_value_that_the_score_takes_counts_by_half()
    {
        NplDistribution distribution = Of(Affected.Paper(2).Times(4).Families());
        Assert.Equal(
            [1, 11 / 16.0, 0.5, 1 / 32.0, 0],
            new[] { -2.1, -0.5, 0, 2, 2.1 }.Select(distribution.Tail),
            (a, b) => Math.Abs(a - b) < 1e-9
        );
    }

    [Fact]
    public void Scores_in_the_hundreds_keep_their_tail()
    {
        NplFamilies family = Affected.HalfSibs(18).Times(1).Families();
        NplDistribution distribution = Of(family);
        Assert.True(family.Maximum > 150);
        foreach (double z in new[] { 3, 50, 99, 101, family.Maximum - 1 })
        {
            Assert.Equal(
                1,
                distribution.Tail(z)
                    / family
                        .Groups[0]
                        .Law.Outcomes.Where(outcome => outcome.Z > z)
                        .Sum(outcome => outcome.Probability),
                1e-9
            );
        }
    }

    [Fact]
    public void Many_families_do_not_inflate_the_variance_through_binning() =>
        Assert.Equal(
            1,
            new NplDistribution(
                NplFamilies.Of(RelativeType.Sibs, 3000, new(), Work.Default),
                0.02,
                Work.Default
            ).Tail(4) / Tails.Normal(4),
            0.01
        );

    [Theory]
    [InlineData(0.5)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_Edgeworth_term_is_the_departure_from_the_normal(double z)
    {
        // Unequal weights smooth the lattice away. With the printed k₄/4, the error at these points
        // is 3e-4 or more.
        Study study = Affected.Sibs(5).Times(60);
        NplFamilies families = study.Families(
            weights: study
                .Families.Index()
                .ToDictionary(family => family.Item.Id, family => 1 + family.Index / 90.0)
        );
        Assert.Equal(Tails.Normal(z) - Of(families).Tail(z), families.EdgeworthTerm(z), 1.5e-4);
        Assert.Equal(0, families.EdgeworthTerm(1e200));
    }

    [Fact]
    public void The_Hermite_terms_of_a_coin_are_those_of_the_sign_function()
    {
        // α₁² = 2/π, α₃² = 1/(3π) and α₅² = 3/(20π), and the even ones are 0.
        HermiteExpansion sum = HermiteExpansion.Of(
            Of(Affected.Paper(2).Times(1).Families()),
            5,
            Work.Default
        );
        Assert.Equal((2 + 1 / 3.0 + 3 / 20.0) / Math.PI, sum.Explained, 1e-3);
        Assert.Equal((2 + 1 + 3 / 4.0) / Math.PI, sum.Roughness, 2e-3);
    }

    [Fact]
    public void A_skewed_score_takes_Hermite_terms_until_they_hold_its_variance()
    {
        NplDistribution skewed = Of(Affected.Cousins(4, 4).Times(3).Families());
        HermiteExpansion chosen = HermiteExpansion.Of(skewed, null, Work.Default);
        Assert.InRange(chosen.Explained, 0.99, 1);
        Assert.InRange(
            HermiteExpansion.Of(skewed, chosen.Terms - 1, Work.Default).Explained,
            0,
            0.99
        );
        Assert.Equal(
            5,
            HermiteExpansion.Of(Of(Affected.Sibs(5).Times(60).Families()), null, Work.Default).Terms
        );
    }

    private static NplDistribution Of(NplFamilies families) =>
        new(families, NplDistribution.DefaultBinWidth, Work.Default);
}
