using LinkageSig.Inheritance;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Scans.Npl;

namespace LinkageSig.Tests.Scans;

public class SampledScanTests
{
    private static readonly ScanOptions Recessive = new()
    {
        Statistics = [Statistic.Parametric],
        Parametric = new() { AlleleFrequency = 1e-4, Penetrances = [0, 0, 1] },
    };

    [Theory]
    [InlineData(Statistic.NplAll, KongCoxModel.Linear)]
    [InlineData(Statistic.NplPairs, KongCoxModel.Exponential)]
    [InlineData(Statistic.VarianceComponents, KongCoxModel.Linear)]
    [InlineData(Statistic.Regression, KongCoxModel.Linear)]
    [InlineData(Statistic.TriangleAsp, KongCoxModel.Linear)]
    public void A_sampled_scan_is_the_exact_one_within_its_error(
        Statistic statistic,
        KongCoxModel model
    )
    {
        ScanOptions options = new()
        {
            Statistics = [statistic],
            Step = 5,
            Npl = new() { Model = model },
        };
        ScanPoint[] Exact(Study study) => MarkerSample.Scan(study, options).Points;

        // A LOD of zero throughout would compare nothing.
        Study study = Enumerable
            .Range(1, 50)
            .Select(Designs.Of("Cousins2+2", 4, 0, 6, 15).Affected().Measured(0.6).Draw)
            .First(drawn => Exact(drawn).Any(point => Lod(point) > 0.3));
        ScanPoint[] exact = Exact(study);
        ScanPoint[] sampled = MarkerSample.Scan(study, Sampled(options)).Points;

        Assert.All(exact, point => Assert.Null(point.LodError));
        Assert.All(exact.Zip(sampled), pair => AssertAgree(Lod(pair.First), pair.Second));
    }

    [Fact]
    public void A_family_of_26_bits_is_scanned_whole_by_default()
    {
        // From the exact engine, with -MaxBits 26. Rare vectors carry the first two.
        double[] exact = [2.30, 1.57, 5.63, 5.94, 5.96, 5.99, 5.98, 5.98];
        ScanPoint[] points = MarkerSample.Scan(Deep(), Recessive).Points[1..];

        Assert.All(exact.Zip(points), pair => AssertAgree(pair.First, pair.Second));
        Assert.All(points, point => Assert.True(point.Converged));
    }

    [Fact]
    public void The_exact_engine_refuses_a_large_family_and_names_the_cost_of_more_bits()
    {
        ScanOptions options = Recessive with { EngineChoice = LinkageEngine.Exact };
        LinkageException fault = Assert.Throws<LinkageException>(() =>
            MarkerSample.Scan(Deep(), options)
        );

        Assert.Equal("FamilyTooLarge", fault.ErrorId);
        Assert.Matches("26 bits.*raise -MaxBits.*doubles", fault.Message);
    }

    [Fact]
    public void Small_families_stay_exact_beside_a_sampled_one()
    {
        RandomStream random = new(2);
        Study study = ModelSample.Of(
            random,
            [Shapes.Sibs(5), Shapes.Sibs(3), Shapes.Sibs(3)],
            ChromosomeKind.Autosome
        );
        ScanOptions options = new()
        {
            Statistics = [Statistic.Parametric],
            Parametric = new() { AlleleFrequency = 0.1, Penetrances = [0.1, 0.5, 0.9] },
            Step = 10,
        };
        ChromosomeScan exact = MarkerSample.Scan(study, options);
        ChromosomeScan mixed = MarkerSample.Scan(study, options with { MaxBits = 4 });

        Assert.NotEqual(exact.Scores!.Values[0], mixed.Scores!.Values[0]);
        Assert.Equal(exact.Scores.Values[1..], mixed.Scores.Values[1..]);
        Assert.All(exact.Points.Zip(mixed.Points), pair =>
            AssertAgree(Lod(pair.First), pair.Second)
        );
    }

    [Fact]
    public void The_result_depends_on_the_seed_and_not_on_the_threads()
    {
        Study study = Designs.Of("Cousins2+2", 5, 0, 20).Affected().Draw();
        double[] Scores(int seed, int threads) =>
            Array.ConvertAll(
                MarkerSample
                    .Scan(
                        study,
                        Sampled(new() { Step = 10, Seed = seed }),
                        new Work { Threads = threads }
                    )
                    .Points,
                point => point.Z
            );

        Assert.Equal(Scores(7, 1), Scores(7, 3));
        Assert.NotEqual(Scores(7, 1), Scores(8, 1));
    }

    [Fact]
    public void Chains_that_disagree_are_run_on_and_then_reported()
    {
        // A statistic that magnifies the sampler's noise stands in for chains that are stuck.
        Study study = Designs.Of("Sibs3", 1, 0, 40).Affected().Draw();
        IbdQuery query = new InheritanceSource(
            study,
            ChromosomeKind.Autosome,
            new(Choice: LinkageEngine.Sampled)
        ).Pairs(
            new IbdRequest(
                [
                    [2, 3],
                ],
                IbdDetail.Sharing
            ),
            Work.Default
        );
        Grid grid = new(1, [20]);
        List<int> strictness = [];
        ChromosomeScan scan = SampledScan.Run(
            [new Magnifier()],
            (sampling, _, work) =>
            {
                strictness.Add(sampling.Strictness);
                Evidence evidence = new(study.Families, grid) { Sampling = sampling };
                return new ChromosomeData(grid, study.Families, query.Compute(evidence, work));
            },
            Work.Default
        )[0];
        List<string> warnings = [];
        ConvergenceWarnings.Give(
            new Scan(new ScanPlan(study, new(), Work.Default), new Magnifier(), [scan]),
            new Work { Warn = warnings.Add }
        );

        Assert.Equal([1, 2, 4], strictness.Distinct());
        Assert.False(scan.Points[0].Converged);
        Assert.Matches("chains still disagree at 1 position.*-Seed", Assert.Single(warnings));
    }

    private static ScanOptions Sampled(ScanOptions options) =>
        options with
        {
            EngineChoice = LinkageEngine.Sampled,
        };

    private static Study Deep() =>
        LinkageSig.Formats.StudyImporter.Import(
            new() { Path = Cases.PathOf("deep.ped") },
            Work.Default
        );

    private static double Lod(ScanPoint point) => LodScale.ToLod(point.ChiSquare);

    // Eight chains give a t with seven degrees of freedom, which passes 5 once in 600.
    private static void AssertAgree(double lod, ScanPoint sampled) =>
        Assert.Equal(lod, Lod(sampled), 5 * sampled.LodError!.Value + 0.01);

    private sealed class Magnifier() : Analysis(Statistic.NplPairs, ["disease"])
    {
        public override IReadOnlyList<int> Families => [0];

        public override ChromosomeScan Evaluate(
            ChromosomeData data,
            ScanDetail detail,
            Work work
        ) =>
            new(
                data.Grid,
                [new ScanPoint(0, 5 + 4 * Math.Sin(1e5 * data.Ibd!.Families[0].Sharing[0][0]))]
            );
    }
}
