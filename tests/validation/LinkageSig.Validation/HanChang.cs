using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Scans.Multivariate;
using LinkageSig.Scans.Multivariate.RankOne;
using LinkageSig.Significance;
using LinkageSig.Simulation;

namespace LinkageSig.Validation;

/// <summary>
/// Han and Chang's section 5.2: four ways to the null distribution of the bivariate likelihood
/// ratio at one position.
/// </summary>
internal static class HanChang
{
    private const int PaperReplicates = 10_000;
    private const int Replicates = 2000;
    private const double TestPoint = 22.5;
    private const double PaperMinutes = 56;

    public static IEnumerable<Table> Measure(Run run)
    {
        int seed = run.SeedOf("study");
        TraitDesign trait = new("first") { PolygenicVariance = 0.4 };
        StudyDesign design = new(
            FamilyTemplate.OfShapes([("Sibs2", 2000)], childrenOnly: true),
            MarkerMaps.WithAlleles(MarkerMaps.Evenly([75], 5), 8)
        )
        {
            Traits = [trait, trait with { Name = "second" }],
            PolygenicCorrelation = [0.1],
            EnvironmentalCorrelation = [0.1],
        };
        Study study = new StudySimulator(design).Simulate(seed, 0, run.Work);
        ScanOptions options = new() { Joint = true, Step = 2.5 };
        ScanSelection[] point = ScanSelection.Of(
            new ScanPlan(study, options, run.Work)
                .Run(run.Work)[0]
                .Loci.Where(locus => locus.Position == TestPoint)
        );

        Table table = new(
            "**Critical values** (standard error), and the processor time of 10,000 "
                + "replicates relative to the first row.",
            "Method",
            "Replicates",
            "5%",
            "1%",
            "Relative time",
            "In the paper"
        );
        RankOneNull Law() =>
            RankOneNull.Simulate(
                JointAnalysis.MetricOf(study, options, run.Work),
                PaperReplicates,
                seed,
                run.Work
            );

        // The first call is not timed, since compiling it takes longer than running it.
        RankOneNull law = Law();
        double unit = Run.Timed(Law).Seconds;
        void Add(
            string method,
            int count,
            Func<double, Estimate> critical,
            double seconds,
            double minutes
        ) =>
            table.Add(
                method,
                $"{count:N0}",
                Table.Level(critical(0.05)),
                Table.Level(critical(0.01)),
                $"{seconds / unit:N0}",
                $"{minutes / PaperMinutes:0}"
            );

        Add("Get-MultivariateLrtNull", PaperReplicates, law.CriticalValue, unit, PaperMinutes);
        int count = Math.Max(100, run.Scaled(Replicates));
        foreach (
            (NullMethod method, double minutes) in (ValueTuple<NullMethod, double>[])
                [
                    (NullMethod.Permutation, 1611),
                    (NullMethod.Bootstrap, 3182),
                    (NullMethod.GeneDrop, 5893),
                ]
        )
        {
            (GenomewideNull drawn, double seconds) = Run.Timed(() =>
                NullCatalog.Build(
                    new NullRequest
                    {
                        Method = method,
                        Scans = point,
                        Seed = seed,
                        Replicates = count,
                    },
                    run.Work
                )
            );
            Add(
                $"{method}",
                count,
                alpha => drawn.Threshold(alpha, run.Work),
                seconds * PaperReplicates / count,
                minutes
            );
        }

        return [table];
    }
}
