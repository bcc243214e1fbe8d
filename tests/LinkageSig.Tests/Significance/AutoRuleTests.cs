using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Significance;
using LinkageSig.Simulation;
using static LinkageSig.Tests.Designs;

namespace LinkageSig.Tests.Significance;

public class AutoRuleTests
{
    private static readonly double[] Short = [0, 10, 20, 30, 40];
    private static readonly double[] Genome =
    [
        .. Enumerable.Range(0, 100).Select(marker => 30.0 * marker),
    ];

    [Theory]
    [InlineData(1, NullMethod.GeneDrop)]
    [InlineData(30, NullMethod.GeneDrop)]
    [InlineData(200, NullMethod.Multiplier)]
    public void Multipliers_need_many_families(int families, NullMethod expected)
    {
        (NullMethod method, string reason) = AutoRule.Choose(
            Of("Sibs3", families, Short).Affected().Draw().Scanned()
        );
        Assert.Equal(expected, method);
        Assert.Contains(Phrases.Families(families), reason, StringComparison.Ordinal);
    }

    [Fact]
    public void One_family_that_outweighs_the_rest_counts_as_few()
    {
        ScanOptions options = new()
        {
            Npl = new() { FamilyWeights = new Dictionary<string, double> { ["F1"] = 30 } },
        };
        Scan scan = new ScanPlan(Of("Sibs3", 200, Short).Affected().Draw(), options, OneThread).Run(
            OneThread
        )[0];
        Assert.Equal(NullMethod.GeneDrop, AutoRule.Choose([ScanSelection.Whole(scan)]).Method);
    }

    [Fact]
    public void Skewness_matters_more_for_the_NPL_score_and_on_a_long_genome()
    {
        // Three sibs have a score with skewness 2/√3, so the sum of 250 has 0.073.
        ScanSelection[] genome = Of("Sibs3", 250, Genome).Affected().Draw().Scanned();
        Assert.Equal(NullMethod.Multiplier, AutoRule.Choose(genome).Method);
        Assert.Equal(NullMethod.GeneDrop, AutoRule.Choose(genome, StatisticScale.NplScore).Method);
        Assert.Equal(
            NullMethod.Multiplier,
            AutoRule
                .Choose(
                    [
                        genome[0] with
                        {
                            Points =
                            [
                                [50],
                            ],
                        },
                    ],
                    StatisticScale.NplScore
                )
                .Method
        );
    }

    [Fact]
    public void A_null_distribution_is_chosen_for_its_own_scale()
    {
        NullRequest request = new()
        {
            Scans = Of("Sibs3", 250, Genome).Affected().Draw().Scanned(),
            Replicates = 1,
        };
        Assert.Equal(NullMethod.Multiplier, NullCatalog.Build(request, OneThread).Method);
        Assert.Equal(
            NullMethod.GeneDrop,
            NullCatalog.Build(request with { Scale = StatisticScale.NplScore }, OneThread).Method
        );
    }

    [Fact]
    public void Sixty_pairs_suit_multipliers_on_a_short_chromosome_and_not_over_a_genome()
    {
        Assert.Equal(
            NullMethod.Multiplier,
            AutoRule.Choose(Of("Sibs2", 60, Short).Affected().Draw().Scanned()).Method
        );
        Assert.Equal(
            NullMethod.GeneDrop,
            AutoRule.Choose(Of("Sibs2", 60, Genome).Affected().Draw().Scanned()).Method
        );
    }

    [Fact]
    public void A_likelihood_ratio_needs_fewer_pairs_over_a_genome_than_its_score()
    {
        double[] close = [.. Enumerable.Range(0, 350).Select(marker => 10.0 * marker)];
        ScanSelection[] scans = Of("Sibs2", 100, close).Affected().Draw().Scanned();
        Assert.Equal(NullMethod.Multiplier, AutoRule.Choose(scans).Method);
        Assert.Equal(NullMethod.GeneDrop, AutoRule.Choose(scans, StatisticScale.NplScore).Method);
    }

    [Theory]
    [InlineData(0.09, NullMethod.GeneDrop)]
    [InlineData(0.005, NullMethod.Multiplier)]
    public void A_heterogeneity_lod_suits_multipliers_only_if_alpha_has_room(
        double phenocopyRate,
        NullMethod expected
    )
    {
        ScanOptions options = new()
        {
            Statistics = [Statistic.Parametric],
            Step = 0,
            Parametric = new()
            {
                AlleleFrequency = 0.2,
                Penetrances = [phenocopyRate, 0.1, 0.2],
                Heterogeneity = true,
            },
        };
        ScanSelection[] scans =
        [
            ScanSelection.Whole(
                new ScanPlan(Of("Sibs2", 300, Short).Affected().Draw(), options, OneThread).Run(
                    OneThread
                )[0]
            ),
        ];
        Assert.Equal(expected, AutoRule.Choose(scans).Method);

        // Whichever it takes has the right size, and multipliers forced on the weak model warn.
        NullRequest request = new()
        {
            Scans = scans,
            Seed = 1,
            Replicates = 2000,
        };
        double threshold = NullCatalog
            .Build(request, Work.Default)
            .Threshold(0.05, OneThread)
            .Value;
        AssertChance(
            0.05,
            NullCatalog
                .Build(request with { Method = NullMethod.GeneDrop, Seed = 2 }, Work.Default)
                .PValue(threshold, OneThread)
                .Value,
            1000
        );
        List<string> warnings = [];
        NullCatalog.Build(
            request with
            {
                Method = NullMethod.Multiplier,
            },
            OneThread with
            {
                Warn = warnings.Add,
            }
        );
        Assert.Equal(
            expected == NullMethod.GeneDrop,
            warnings.Any(warning => warning.Contains("upper limit", StringComparison.Ordinal))
        );
    }

    [Theory]
    [InlineData(0.0, false, NullMethod.GeneDrop)]
    [InlineData(0.0, true, NullMethod.GeneDrop)]
    [InlineData(0.5, false, NullMethod.Multiplier)]
    [InlineData(0.5, true, NullMethod.Multiplier)]
    public void Variance_components_suit_multipliers_only_if_the_polygenes_leave_room(
        double heritability,
        bool joint,
        NullMethod expected
    )
    {
        TraitDesign[] traits =
        [
            new("first") { PolygenicVariance = heritability },
            new("second") { PolygenicVariance = 0.5 },
        ];
        Study study = (Of("Sibs2", 3000, 0, 20) with { Traits = traits }).Draw();
        Scan scan = new ScanPlan(
            study,
            new ScanOptions
            {
                Statistics = [Statistic.VarianceComponents],
                Step = 0,
                Joint = joint,
            },
            OneThread
        ).Run(OneThread)[0];
        (NullMethod method, string reason) = AutoRule.Choose([ScanSelection.Whole(scan)]);
        Assert.Equal(
            (expected, expected == NullMethod.GeneDrop),
            (method, reason.Contains("upper limit", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void One_doubtful_analysis_decides_for_all()
    {
        Study study = (
            Of("Sibs2", 200, Short) with
            {
                Affection = new("disease", [0.1, 0.3, 0.9], 2),
                Locus = new() { IsLinked = false },
            }
        ).Draw();
        Assert.Equal(
            NullMethod.Multiplier,
            AutoRule.Choose(study.Scanned(Statistic.NplAll)).Method
        );
        Assert.Equal(
            NullMethod.GeneDrop,
            AutoRule.Choose(study.Scanned(Statistic.NplAll, Statistic.Parametric)).Method
        );
    }

    [Theory]
    [InlineData(12, NullMethod.Permutation)]
    [InlineData(3, NullMethod.Residuals)]
    public void Imported_IBD_is_permuted_where_it_can_be(int families, NullMethod expected)
    {
        static Family WithIbd(Family family)
        {
            var sharing = new float[]?[Pedigree.PairIndex(3, 3) + 1];
            sharing[Pedigree.PairIndex(2, 3)] = [family.Shared(2, 3) / 2f];
            return family with
            {
                ImportedIbd = new Dictionary<int, ImportedIbd> { [1] = new(sharing, null) },
            };
        }

        Study study = Of("Sibs2", families, 0).Measured().Draw();
        study = study with
        {
            Families = [.. study.Families.Select(WithIbd)],
            ImportedPositions = new Dictionary<int, double[]> { [1] = [0] },
        };
        ScanSelection[] scans = study.Scanned(Statistic.RobustScore);
        Assert.Equal(expected, AutoRule.Choose(scans).Method);
        List<string> warnings = [];
        Study affected = study with
        {
            Traits = [new("disease", TraitKind.Affection)],
            Families =
            [
                .. study.Families.Select(family =>
                    family with
                    {
                        Values =
                        [
                            [1, 1, 2, 2],
                        ],
                    }
                ),
            ],
        };
        AutoRule.ChooseAloud(
            new NullRequest { Scans = affected.Scanned() },
            OneThread with
            {
                Warn = warnings.Add,
            }
        );
        Assert.Contains("may be far off", Assert.Single(warnings), StringComparison.Ordinal);
        AssertFault("GeneDropNotValid", () =>
            NullCatalog.Build(
                new NullRequest { Method = NullMethod.GeneDrop, Scans = scans },
                OneThread
            )
        );
    }
}
