using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Scans.Npl;
using LinkageSig.Significance;
using LinkageSig.Simulation;
using MathNet.Numerics.Statistics;

namespace LinkageSig.Validation;

/// <summary>
/// Tilted gene dropping beside plain draws, and its reported error beside its spread over seeds.
/// </summary>
internal static class TiltedTails
{
    private const int PlainReplicates = 100_000;
    private const int Seeds = 30;

    private static readonly double[] Alphas = [0.05, 1e-3, 1e-6];
    private static readonly ScanOptions All = new() { Statistics = [Statistic.NplAll], Step = 2 };
    private static readonly ScanOptions Parametric = All with
    {
        Statistics = [Statistic.Parametric],
    };

    private static readonly ScanOptions Quantitative = All with
    {
        Statistics = [Statistic.RobustHigherMoment],
    };

    private static readonly Design[] Designs =
    [
        new("30 sib pairs, weak markers", "Sibs2", 30, All) { AbsentParents = 1 },
        new("The same, NPL score", "Sibs2", 30, All)
        {
            AbsentParents = 1,
            Scale = StatisticScale.NplScore,
        },
        new(
            "8 sibships, exponential model",
            "Sibs3",
            8,
            All with
            {
                Npl = new NplOptions { Model = KongCoxModel.Exponential },
            }
        ),
        new("1 family of 10 bits, weak markers", "Sibs6", 1, All),
        new("4 inbred families, dense, parametric", "Inbred2", 4, Parametric)
        {
            Spacing = 0.5,
            Penetrances = [0, 0, 1],
        },
        new("6 cousin families, weak, parametric", "Cousins2+2", 6, Parametric),
        new(
            "The same, heterogeneity",
            "Cousins2+2",
            6,
            Parametric with
            {
                Parametric = new() { Heterogeneity = true },
            }
        ),
        new("8 sibships, dense, with X", "Sibs3", 8, All) { Spacing = 1, HasX = true },
        new("8 cousin families, split", "Cousins2+2", 8, All) { Spacing = 1, IsSplit = true },
        new(
            "8 sibships, three analyses",
            "Sibs3",
            8,
            All with
            {
                Statistics = [Statistic.NplAll, Statistic.NplPairs, Statistic.Parametric],
            }
        ),
        new(
            "60 sib pairs, triangle",
            "Sibs2",
            60,
            All with
            {
                Statistics = [Statistic.TriangleAsp],
            }
        )
        {
            Spacing = 3,
        },
        new("60 sibships, RobustHigherMoment", "Sibs3", 60, Quantitative) { Spacing = 3 },
        new(
            "150 sib pairs, Haseman–Elston",
            "Sibs2",
            150,
            All with
            {
                Statistics = [Statistic.HasemanElston],
            }
        ),
    ];

    public static IEnumerable<Table> Measure(Run run)
    {
        Table table = new(
            $"**Tilted and plain gene dropping.** The tilted p-value is the mean of {Seeds} seeds, "
                + $"and the plain one has {PlainReplicates:N0} replicates. Errors are relative.",
            "Study",
            "LOD",
            "Plain p",
            "Tilted p",
            "Difference in standard errors",
            "Spread over seeds",
            "Reported error",
            "Chromosomes drawn"
        );
        string? only = Environment.GetEnvironmentVariable("LINKAGESIG_VALIDATION_DESIGN");
        foreach (Design design in Designs.Where(each => each.Name.Contains(only ?? "")))
        {
            Compare(design, run, table);
        }

        return [table];
    }

    private static void Compare(Design design, Run run, Table table)
    {
        int seed = run.SeedOf(design.Name);
        NullRequest request = new()
        {
            Method = NullMethod.GeneDrop,
            Scans = design.Scan(seed, run.Work),
            Scale = design.Scale,
            Seed = seed,
        };
        GenomewideNull pilot = NullCatalog.Build(request with { Alphas = Alphas }, run.Work);
        double[] levels = [.. Alphas.Select(alpha => LevelOf(pilot, alpha, run.Work)).Distinct()];
        int count = run.Scaled(PlainReplicates);
        (GenomewideNull plain, double seconds) = Run.Timed(() =>
            NullCatalog.Build(request with { Replicates = count }, run.Work)
        );
        Console.WriteLine($"{run.Name}: {design.Name}, plain: {seconds:0.0} s");
        GenomewideNull[] tilted = run.Each(design.Name, run.Scaled(Seeds), (number, work) =>
            NullCatalog.Build(request with { Seed = number, Levels = levels }, work)
        );
        foreach (double level in levels)
        {
            Estimate[] each = Array.ConvertAll(tilted, law => law.PValue(level, run.Work));
            Estimate mean = Run.Mean(each.Select(p => p.Value));
            Estimate reference = plain.PValue(level, run.Work);
            bool isReached = mean.Value * count >= 10;
            double error = double.Hypot(mean.StandardError, reference.StandardError);
            table.Add(
                design.Name,
                $"{LodScale.ToLod(level):0.00}",
                isReached ? $"{reference.Value:G3}" : "",
                $"{mean.Value:G3}",
                isReached ? $"{(mean.Value - reference.Value) / error:0.0}" : "",
                $"{100 * each.Select(p => p.Value).StandardDeviation() / mean.Value:0.0}%",
                $"{100 * each.Average(p => p.StandardError) / mean.Value:0.0}%",
                $"{tilted.Average(law => law.Replicates):N0}"
            );
        }
    }

    /// <summary>The threshold, or the lowest that can be placed.</summary>
    private static double LevelOf(GenomewideNull pilot, double alpha, Work work)
    {
        double least = pilot.PValue(double.MaxValue, work).Value;
        return pilot.Threshold(Math.Max(alpha, 1.01 * least), work).Value;
    }

    /// <summary>Two chromosomes of 30 cM or 13 SNPs, whichever is less.</summary>
    private sealed record Design(string Name, string Shape, int Count, ScanOptions Options)
    {
        public double Spacing { get; init; } = 10;

        public double AbsentParents { get; init; }

        public double[] Penetrances { get; init; } = [0.01, 0.8, 0.8];

        public StatisticScale? Scale { get; init; }

        public bool HasX { get; init; }

        public bool IsSplit { get; init; }

        public ScanSelection[] Scan(int seed, Work work)
        {
            double length = Math.Min(30, 12 * Spacing);
            StudyDesign design = new(
                FamilyTemplate.OfShapes([(Shape, Count)], AbsentParents),
                MarkerMaps.WithAlleles(MarkerMaps.Evenly([length, length], Spacing), 2)
            )
            {
                Locus = new TraitLocus { AlleleFrequency = 0.01, IsLinked = false },
                Affection = new AffectionDesign("disease", Penetrances)
                {
                    MinimumAffected = Shape == "Sibs6" ? 5 : 2,
                },
                Traits = [new TraitDesign("trait") { PolygenicVariance = 0.4 }],
                Models = new Dictionary<int, ChromosomeModel>
                {
                    [2] = HasX ? ChromosomeModel.X : ChromosomeModel.Autosome,
                },
            };
            Study study = new StudySimulator(design).Simulate(seed, 0, work);
            study = IsSplit ? StudySplitter.Nuclear(study, [], work) : study;
            return [.. new ScanPlan(study, Options, work).Run(work).Select(ScanSelection.Whole)];
        }
    }
}
