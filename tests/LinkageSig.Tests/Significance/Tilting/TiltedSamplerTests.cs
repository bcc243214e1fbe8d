using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Significance;
using LinkageSig.Significance.Tilting;
using LinkageSig.Simulation;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using static LinkageSig.Tests.Designs;

namespace LinkageSig.Tests.Significance.Tilting;

public class TiltedSamplerTests
{
    [Theory]
    [InlineData(39)]
    [InlineData(44)]
    [InlineData(49)]
    public void Informative_pairs_at_independent_positions_have_their_binomial_tail(int shared)
    {
        // Thirty pairs share k of 60 alleles, and Z = (k − 30)/√15.
        double level = Math.Pow(shared - 30, 2) / 15;
        NullRequest request = Request(
            Apart("Sibs2", 30, chromosomes: 3).Affected().Draw().Scanned()
        );
        GenomewideNull law = Build(
            request with
            {
                Scale = StatisticScale.NplScore,
                Levels = [level],
            }
        );
        AssertEstimates(Anywhere(Binomial.CDF(0.5, 60, 60 - shared), 3), law, level);
    }

    [Fact]
    public void One_family_reaches_its_largest_LOD_as_often_as_all_its_sibs_share_both_alleles()
    {
        // Six affected sibs of a recessive disease give at most 5 log 4.
        GenomewideNull law = Build(Request(Recessive("Sibs6", chromosomes: 4)));
        Assert.Equal(5 * Math.Log10(4), law.Ceiling.Lod!.Value, 0.001);
        AssertEstimates(Anywhere(Math.Pow(4, -5), 4), law, law.Ceiling.Level!.Value);
        Assert.Null(law.OutOfReach(0.05, OneThread));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(500)]
    public void A_family_too_small_for_any_significant_result_is_told_so(int? replicates)
    {
        ScanSelection[] scans = Recessive("Sibs3", chromosomes: 4);
        GenomewideNull law = Build(Request(scans) with { Replicates = replicates });
        double top = law.Ceiling.Level!.Value;
        Assert.Contains("at most a LOD of 1.20", law.OutOfReach(0.05, OneThread));
        Assert.Equal(top, law.Threshold(0.05, OneThread).Value);
        Assert.Equal(law.PValue(top, OneThread), law.PValue(0.995 * top, OneThread));
        AssertEstimates(Anywhere(1 / 16.0, 4), law, top);
    }

    [Fact]
    public void A_largest_LOD_that_chance_always_reaches_says_so() =>
        Assert.Contains(
            "reaches in over 99% of scans",
            Build(Request(Recessive("Sibs2", chromosomes: 22))).OutOfReach(0.05, OneThread)
        );

    [Fact]
    public void A_level_beyond_the_largest_gets_a_bound()
    {
        GenomewideNull law = Build(Request(Recessive("Sibs4", chromosomes: 1)));
        double atTop = law.PValue(law.Ceiling.Level!.Value, OneThread).Value;
        double beyond = law.PValue(100, OneThread).Value;
        Assert.False(law.IsBound(atTop));
        Assert.True(law.IsBound(beyond));
        Assert.Equal(atTop, beyond, 1e-12);
    }

    [Fact]
    public void An_untyped_affected_sib_does_not_raise_the_largest_LOD_as_a_typed_one_would()
    {
        // The fourth sib shares both alleles one time in four, which cancels their factor of 4.
        StudyDesign design = Apart("Sibs4", 1, 1).Affected();
        FamilyTemplate family = design.Families[0] with
        {
            Typed = [true, true, true, true, true, false],
        };
        ScanSelection[] scans = ScanRecessive((design with { Families = [family] }).Draw());
        Assert.Equal(Math.Log10(16), Build(Request(scans)).Ceiling.Lod!.Value, 0.001);
    }

    [Fact]
    public void The_reported_error_is_the_spread_over_seeds()
    {
        const int Seeds = 40;
        NullRequest request = Request(Of("Sibs3", 3, 0, 10, 20).Affected().Draw().Scanned());
        Estimate[] each =
        [
            .. Enumerable
                .Range(0, Seeds)
                .Select(seed =>
                    Build(request with { Seed = seed, Levels = [6] }).PValue(6, OneThread)
                ),
        ];
        double ratio =
            each.Select(p => p.Value).StandardDeviation() / each.Average(p => p.StandardError);
        Assert.Equal(1, ratio, 4 / Math.Sqrt(2 * Seeds));
    }

    [Theory]
    [InlineData("weak")]
    [InlineData("X")]
    [InlineData("two maps")]
    [InlineData("split")]
    [InlineData("piped")]
    [InlineData("heterogeneity")]
    public void It_agrees_with_plain_draws_where_the_markers_say_little(string kind) =>
        AssertAgreesWithPlain(Request(Weak(kind)));

    [Theory]
    [InlineData("weak")]
    [InlineData("X")]
    [InlineData("two maps")]
    [InlineData("split")]
    [InlineData("piped")]
    public void The_weights_of_an_even_mixture_of_plain_and_tilted_draws_have_mean_one(string kind)
    {
        TiltedDropper dropper = TiltedDropper.For(Request(Weak(kind)), OneThread)!;
        int tilts = dropper.Proposals.Count - 1;
        double[] mixture = [.. dropper.Proposals.Select(p => p.Tilts is null ? 0.5 : 0.5 / tilts)];
        AssertMean(
            1,
            Enumerable
                .Range(0, 3000)
                .Select(replicate => dropper.Draw(replicate, mixture, OneThread).Densities)
                .Select(densities => 1 / densities.Zip(mixture, (d, share) => d * share).Sum())
        );
    }

    [Theory]
    [InlineData(Statistic.TriangleAsp, false)]
    [InlineData(Statistic.TriangleAsp, true)]
    [InlineData(Statistic.RobustScore, false)]
    [InlineData(Statistic.RobustScore, true)]
    [InlineData(Statistic.HasemanElston, false)]
    public void Statistics_of_pairs_are_tilted_in_many_families_and_agree_with_plain_draws(
        Statistic statistic,
        bool onX
    )
    {
        StudyDesign design = Of("Sibs3", 60, 0).Affected().Measured() with
        {
            Markers = MarkerMaps.WithAlleles([(1, 0)], 4),
            Models = new Dictionary<int, ChromosomeModel>
            {
                [1] = onX ? ChromosomeModel.X : ChromosomeModel.Autosome,
            },
        };
        AssertAgreesWithPlain(Request(design.Draw().Scanned(statistic)));
    }

    [Fact]
    public void Statistics_of_pairs_get_plain_draws_in_a_few_families() =>
        Assert.IsType<SampledNull>(
            Build(Request(Of("Sibs2", 10, 0).Affected().Draw().Scanned(Statistic.TriangleAsp)))
        );

    [Fact]
    public void The_result_does_not_depend_on_the_threads()
    {
        NullRequest request = Request(Weak("weak"));
        Assert.Equal(
            Build(request).Threshold(0.05, OneThread),
            NullCatalog.Build(request, new Work { Threads = 3 }).Threshold(0.05, OneThread)
        );
    }

    [Fact]
    public void Two_imports_of_one_study_get_plain_draws_and_two_studies_get_tilted_ones()
    {
        StudyDesign design = Of("Sibs2", 10, 0).Affected();
        GenomewideNull With(int seed) =>
            Build(
                Request([.. design.Draw(1).Scanned(), .. design.Draw(seed).Scanned()]) with
                {
                    Scale = StatisticScale.NplScore,
                    Levels = [64 / 5.0],
                }
            );
        Assert.IsType<SampledNull>(With(1));
        AssertEstimates(Anywhere(Binomial.CDF(0.5, 20, 2), 2), With(2), 64 / 5.0);
    }

    internal static NullRequest Request(ScanSelection[] scans) =>
        new()
        {
            Method = NullMethod.GeneDrop,
            Scans = scans,
            Seed = 1,
        };

    internal static GenomewideNull Build(NullRequest request) =>
        NullCatalog.Build(request, OneThread);

    internal static double Anywhere(double chance, int places) => 1 - Math.Pow(1 - chance, places);

    internal static void AssertEstimates(double exact, GenomewideNull law, double level)
    {
        Estimate p = law.PValue(level, OneThread);
        Assert.Equal(exact, p.Value, 4 * p.StandardError);
        Assert.InRange(p.StandardError / p.Value, 0, 0.1);
    }

    /// <summary>One fully informative marker on each chromosome.</summary>
    internal static StudyDesign Apart(string shape, int count, int chromosomes)
    {
        StudyDesign design = Of(shape, count, 0);
        IEnumerable<(int, double)> places = Enumerable.Range(1, chromosomes).Select(c => (c, 0.0));
        return design with { Markers = MarkerMaps.FullyInformative(places, design.Families) };
    }

    internal static void AssertAgreesWithPlain(NullRequest request)
    {
        GenomewideNull plain = Build(request with { Replicates = 4000 });
        double level = plain.Threshold(0.05, OneThread).Value;
        Estimate expected = plain.PValue(level, OneThread);
        GenomewideNull law = Build(request with { Levels = [level] });
        Estimate p = Assert.IsType<TiltedNull>(law).PValue(level, OneThread);
        Assert.Equal(
            expected.Value,
            p.Value,
            4 * double.Hypot(expected.StandardError, p.StandardError)
        );
    }

    private static ScanSelection[] Recessive(string shape, int chromosomes) =>
        ScanRecessive(Apart(shape, 1, chromosomes).Affected().Draw());

    private static ScanSelection[] ScanRecessive(Study study)
    {
        ScanOptions options = new()
        {
            Statistics = [Statistic.Parametric],
            Parametric = new() { AlleleFrequency = 1e-6, Penetrances = [0, 0, 1] },
        };
        return [ScanSelection.Whole(new ScanPlan(study, options, OneThread).Run(OneThread)[0])];
    }

    /// <summary>Three families of cousins with untyped grandparents, and three SNPs.</summary>
    private static ScanSelection[] Weak(string kind)
    {
        StudyDesign design = new(
            FamilyTemplate.OfShapes([("Cousins2+2", 3)], absentParents: 1),
            MarkerMaps.WithAlleles([(1, 0), (1, 8), (1, 30)], 2)
        )
        {
            Affection = new AffectionDesign("disease", [0.2, 0.9, 0.9], MinimumAffected: 3),
            Locus = new TraitLocus { IsLinked = false },
            Models = new Dictionary<int, ChromosomeModel>
            {
                [1] = kind switch
                {
                    "X" => ChromosomeModel.X,
                    "two maps" => ChromosomeModel.WithTwoMaps([0, 30], [new(0, 0), new(55, 5)]),
                    _ => ChromosomeModel.Autosome,
                },
            },
        };
        Study study = design.Draw();
        study = kind == "split" ? StudySplitter.Nuclear(study, [], OneThread) : study;
        ScanOptions options = new()
        {
            Step = 12,
            Statistics = kind switch
            {
                "piped" => [Statistic.NplAll, Statistic.Parametric],
                "heterogeneity" => [Statistic.Parametric],
                "X" => [Statistic.NplPairs],
                _ => [Statistic.NplAll],
            },
            Parametric = new() { Heterogeneity = kind == "heterogeneity" },
        };
        return
        [
            .. new ScanPlan(study, options, OneThread).Run(OneThread).Select(ScanSelection.Whole),
        ];
    }
}
