using LinkageSig.Inheritance;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Significance;
using LinkageSig.Significance.Resampling;
using LinkageSig.Significance.Tilting;
using LinkageSig.Simulation;
using MathNet.Numerics.Distributions;
using static LinkageSig.Tests.Designs;
using static LinkageSig.Tests.Significance.Tilting.TiltedSamplerTests;

namespace LinkageSig.Tests.Significance.Resampling;

public class SampledFamilyNullTests
{
    private static readonly ScanOptions Recessive = new()
    {
        Statistics = [Statistic.Parametric],
        Parametric = new() { AlleleFrequency = 1e-9, Penetrances = [0, 0, 1] },
    };

    [Fact]
    public void A_sibship_of_26_bits_reaches_its_largest_LOD_when_all_share_both_alleles()
    {
        GenomewideNull law = Build(Request(Scan(Apart("Sibs14", 1, 2).Affected(), Recessive)));

        Assert.Equal(13 * Math.Log10(4), law.Ceiling.Lod!.Value, 0.001);
        Estimate p = law.PValue(law.Ceiling.Level!.Value, OneThread);
        Assert.Equal(Anywhere(Math.Pow(4, -13), 2), p.Value, 4 * p.StandardError);
        Assert.InRange(p.StandardError / p.Value, 0, 0.2);
        Assert.Contains("in 1 family, replicates score the dropped inheritance", law.Reason);
    }

    [Fact]
    public void The_pairs_score_of_a_sibship_of_26_bits_has_the_tail_of_two_binomials()
    {
        // With k of 14 sibs on one side, a parent adds (k − 7)² − 3.5 to a score of variance 45.5.
        static double Part(int k) => Math.Pow(k - 7, 2) - 3.5;
        IEnumerable<int> counts = Enumerable.Range(0, 15);
        double exact = counts.Sum(k =>
            counts
                .Where(j => Part(k) + Part(j) > 40)
                .Sum(j => Binomial.PMF(0.5, 14, k) * Binomial.PMF(0.5, 14, j))
        );
        double level = 40 * 40 / 45.5;
        ScanOptions options = new() { Statistics = [Statistic.NplPairs] };
        NullRequest request = Request(Scan(Apart("Sibs14", 1, 1).Affected(), options));

        GenomewideNull law = Build(
            request with
            {
                Scale = StatisticScale.NplScore,
                Levels = [level],
            }
        );
        AssertEstimates(exact, law, level);
    }

    [Theory]
    [InlineData(Statistic.NplAll, false)]
    [InlineData(Statistic.Parametric, false)]
    [InlineData(Statistic.Parametric, true)]
    [InlineData(Statistic.Score, false)]
    public void Clues_give_about_the_size_that_the_exact_engine_would(Statistic statistic, bool onX)
    {
        StudyDesign design = Unlinked("Cousins2+2", statistic == Statistic.Score ? 6 : 3, onX);
        ScanOptions options = new()
        {
            Statistics = [statistic],
            Step = 5,
            Chromosomes = [1],
        };
        ScanOptions sampled = options with { EngineChoice = LinkageEngine.Sampled };

        double level = Build(Request(Scan(design, sampled))).Threshold(0.05, OneThread).Value;
        GenomewideNull exact = Build(Request(Scan(design, options)) with { Levels = [level] });
        Estimate size = exact.PValue(level, OneThread);
        Assert.Null(exact.Reason);
        Assert.Equal(
            0.05,
            size.Value,
            4 * double.Hypot(size.StandardError, 0.05 * TiltedSampler.WantedError)
        );
    }

    [Theory]
    [InlineData(Statistic.NplAll)]
    [InlineData(Statistic.Parametric)]
    [InlineData(Statistic.RobustHigherMoment)]
    public void Tilted_draws_of_a_large_family_agree_with_plain_ones(Statistic statistic)
    {
        ScanOptions options = new()
        {
            Statistics = [statistic],
            Step = 10,
            Chromosomes = [1],
        };
        AssertAgreesWithPlain(Request(Scan(Unlinked("Kindred40", 1, onX: false), options)));
    }

    [Fact]
    public void The_result_does_not_depend_on_the_threads()
    {
        Estimate On(Work work)
        {
            ScanOptions options = new()
            {
                Statistics = [Statistic.NplAll],
                EngineChoice = LinkageEngine.Sampled,
                Step = 10,
                Chromosomes = [1],
            };
            NullRequest request = Request(Scan(Unlinked("Cousins2+2", 2, onX: false), options));
            return NullCatalog.Build(request, work).Threshold(0.05, work);
        }

        Assert.Equal(On(OneThread), On(new Work { Threads = 3 }));
    }

    [Theory]
    [InlineData("Sibs6", LinkageEngine.Auto, 0)]
    [InlineData("Sibs11", LinkageEngine.Auto, 1)]
    [InlineData("Sibs11", LinkageEngine.Exact, 0)]
    public void A_family_too_dear_to_enumerate_in_every_replicate_gets_a_stand_in(
        string shape,
        LinkageEngine engine,
        int standIns
    )
    {
        Study study = Of(shape, 1, 0, 130).Affected().Draw();
        ScanPlan plan = new(study, Recessive with { EngineChoice = engine }, OneThread);
        ScanSelection exact = ScanSelection.Whole(plan.Run(OneThread)[0]);
        ScanSelection quick = StandIns.For([exact], OneThread)[0];

        Assert.Empty(plan.SampledFamilies);
        Assert.Equal(standIns, quick.Scan.Plan.SampledFamilies.Count);
        Assert.Same(exact.Scan.Chromosomes, quick.Scan.Chromosomes);
    }

    private static ScanSelection[] Scan(StudyDesign design, ScanOptions options) =>
        [
            .. new ScanPlan(design.Draw(), options, OneThread)
                .Run(OneThread)
                .Select(ScanSelection.Whole),
        ];

    /// <summary>Untyped founders, and a microsatellite every 10 cM.</summary>
    private static StudyDesign Unlinked(string shape, int count, bool onX) =>
        new StudyDesign(
            FamilyTemplate.OfShapes([(shape, count)], absentParents: 1),
            MarkerMaps.WithAlleles(MarkerMaps.Evenly([30], 10), 5)
        )
        {
            Affection = new AffectionDesign("disease", [0.2, 0.9, 0.9], MinimumAffected: 3),
            Locus = new TraitLocus { IsLinked = false },
            Models = new Dictionary<int, ChromosomeModel>
            {
                [1] = onX ? ChromosomeModel.X : ChromosomeModel.Autosome,
            },
        }.Measured();
}
