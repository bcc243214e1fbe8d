using LinkageSig.Pedigrees;
using LinkageSig.Simulation;
using static LinkageSig.Tests.Designs;

namespace LinkageSig.Tests.Simulation;

public class StudySimulatorTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(10)]
    public void Relatives_covary_by_kinship_and_shared_environment(int polygenes)
    {
        Study study = (
            new StudyDesign(
                FamilyTemplate.OfShapes([("Cousins2+1", 8000)]),
                MarkerMaps.WithAlleles([(1, 0)], 2)
            )
            {
                Traits =
                [
                    new TraitDesign("trait")
                    {
                        Mean = 3,
                        LocusVariance = 0.2,
                        PolygenicVariance = 0.4,
                        SharedVariance = 0.1,
                    },
                ],
                PolygeneCount = polygenes,
            }
        ).Draw();
        foreach (
            (int first, int second, double covariance) in new[]
            {
                (6, 6, 1),
                (0, 1, 0.1),
                (6, 7, 0.4),
                (0, 6, 0.25),
                (6, 8, 0.175),
            }
        )
        {
            AssertMean(
                covariance,
                study.Families.Select(family =>
                    (family.Values[0][first] - 3) * (family.Values[0][second] - 3)
                )
            );
        }
    }

    // At an allele frequency of 0.3, the additive share of the variance is 2q/(1 + q) when dominant
    // and 2p/(1 + p) when recessive.
    [Theory]
    [InlineData(LocusInheritance.Additive, 1)]
    [InlineData(LocusInheritance.Dominant, 1.4 / 1.7)]
    [InlineData(LocusInheritance.Recessive, 0.6 / 1.3)]
    public void Sibs_covary_by_their_sharing_at_the_locus(
        LocusInheritance inheritance,
        double additive
    )
    {
        Study study = (
            Of("Sibs2", 12_000, 0, 30, 80) with
            {
                Locus = new TraitLocus
                {
                    Position = 30,
                    GenotypeValues = TraitLocus.ValuesOf(inheritance),
                },
                Traits = [new TraitDesign("trait") { LocusVariance = 0.9 }],
            }
        ).Draw();
        foreach (
            IGrouping<int, Family> pairs in study.Families.GroupBy(family => family.Shared(2, 3, 1))
        )
        {
            AssertMean(
                0.9 * new[] { 0, additive / 2, 1 }[pairs.Key],
                pairs.Select(family => family.Values[0][2] * family.Values[0][3])
            );
        }
    }

    [Theory]
    [InlineData(ResidualDistribution.Normal, 1, 0.158655)]
    [InlineData(ResidualDistribution.ChiSquare, 1, 0.120238)]
    [InlineData(ResidualDistribution.StudentT, 2, 0.024657)]
    public void Residuals_have_unit_variance_and_their_own_tail(
        ResidualDistribution residual,
        double level,
        double tail
    )
    {
        double[] values =
        [
            .. (
                Of("Sibs20", 3000, 0) with
                {
                    Traits = [new TraitDesign("trait") { Residual = residual }],
                }
            )
                .Draw()
                .Families.SelectMany(family => family.Values[0][2..]),
        ];
        AssertMean(0, values);
        AssertMean(1, values.Select(value => value * value));
        AssertChance(tail, values.Average(value => value > level ? 1 : 0), values.Length);
    }

    [Fact]
    public void Traits_correlate_through_their_polygenes_and_their_environment()
    {
        TraitDesign trait = new("first") { PolygenicVariance = 0.6 };
        Study study = (
            Of("Sibs2", 10_000, 0) with
            {
                Traits = [trait, trait with { Name = "second" }],
                PolygenicCorrelation = [0.8],
                EnvironmentalCorrelation = [-0.5],
            }
        ).Draw();
        AssertMean(
            0.6 * 0.8 - 0.4 * 0.5,
            study.Families.Select(family => family.Values[0][2] * family.Values[1][2])
        );
        AssertMean(
            0.6 * 0.8 / 2,
            study.Families.Select(family => family.Values[0][2] * family.Values[1][3])
        );
        AssertMean(1, study.Families.Select(family => family.Values[1][2] * family.Values[1][2]));
    }

    // Risch's sharing probabilities, from the prevalence and the additive and dominance variances
    // of the penetrances.
    [Theory]
    [InlineData(0.3, 0.05, 0.25, 0.8)]
    [InlineData(0.001, 0.0001, 0.5, 0.5)]
    [InlineData(0.01, 0, 0, 0.9)]
    public void Ascertained_pairs_share_as_the_penetrances_predict(
        double p,
        double f0,
        double f1,
        double f2
    )
    {
        const int Pairs = 5000;
        double q = 1 - p,
            square = Math.Pow(q * q * f0 + 2 * p * q * f1 + p * p * f2, 2);
        double additive = 2 * p * q * Math.Pow(p * (f2 - f1) + q * (f1 - f0), 2),
            dominance = Math.Pow(p * q * (f2 - 2 * f1 + f0), 2);
        double[] weights =
        [
            square / 4,
            (square + additive / 2) / 2,
            (square + additive + dominance) / 4,
        ];
        Study study = (
            Of("Sibs2", Pairs, 0, 25) with
            {
                Locus = new() { AlleleFrequency = p, Position = 25 },
                Affection = new("disease", [f0, f1, f2], 2),
            }
        ).Draw();

        Assert.All(study.Families, family => Assert.Equal([2, 3], family.Affected(0)));
        for (int shared = 0; shared < 3; shared++)
        {
            AssertChance(
                weights[shared] / weights.Sum(),
                study.Families.Average(family => family.Shared(2, 3, 1) == shared ? 1 : 0),
                Pairs
            );
        }

        AssertMean(
            (weights[2] - weights[0]) / weights.Sum() * Math.Exp(-1),
            study.Families.Select(family => family.Shared(2, 3) - 1.0)
        );
    }

    [Fact]
    public void Ascertainment_leaves_the_conditional_number_of_affected_sibs()
    {
        Study study = (
            Of("Sibs4", 5000, 0) with
            {
                Affection = new("disease", [0.3, 0.3, 0.3], 2),
            }
        ).Draw();
        double[] chances = [6 * 0.09 * 0.49, 4 * 0.027 * 0.7, 0.0081];
        AssertMean(
            (2 * chances[0] + 3 * chances[1] + 4 * chances[2]) / chances.Sum(),
            study.Families.Select(family => (double)family.Affected(0).Length)
        );
    }

    [Fact]
    public void An_unlinked_locus_leaves_no_excess_sharing()
    {
        Study study = (
            Of("Sibs2", 4000, 0) with
            {
                Locus = new() { IsLinked = false },
                Affection = new("disease", [0, 0, 1], 2),
            }
        ).Draw();
        AssertMean(1, study.Families.Select(family => (double)family.Shared(2, 3)));
    }

    [Fact]
    public void A_study_does_not_depend_on_the_threads()
    {
        StudySimulator simulator = new(
            Of("Sibs3", 200, 0, 10).Measured() with
            {
                MissingRate = 0.1,
            }
        );
        Study one = simulator.Simulate(4, 2, OneThread),
            four = simulator.Simulate(4, 2, new Work { Threads = 4 });
        Assert.Equal(
            one.Families.Select(family => family.Genotypes.Alleles()),
            four.Families.Select(family => family.Genotypes.Alleles())
        );
        Assert.Equal(
            one.Families.Select(family => family.Values[0]),
            four.Families.Select(family => family.Values[0])
        );
        Assert.NotEqual(
            one.Families[0].Genotypes.Alleles(),
            simulator.Simulate(4, 3, OneThread).Families[0].Genotypes.Alleles()
        );
    }

    [Fact]
    public void Impossible_designs_are_refused()
    {
        StudyDesign pairs = Of("Sibs2", 2, 0);
        TraitDesign[] three = [new("a"), new("b"), new("c")];
        AssertFault("InvalidDesign", () => pairs.Measured(0.7).Draw());
        AssertFault("InvalidDesign", () =>
            (pairs with { Affection = new("disease", [1, 1, 1], 3) }).Draw()
        );
        AssertFault("InvalidDesign", () =>
            (pairs with { Affection = new("disease", [0, 0, 0], 1) }).Draw()
        );
        AssertFault("InvalidDesign", () =>
            (pairs with { Traits = three, PolygenicCorrelation = [-0.9] }).Draw()
        );
        AssertFault("InvalidDesign", () =>
            (pairs with { Locus = new() { Chromosome = 2 } }).Draw()
        );
    }
}
