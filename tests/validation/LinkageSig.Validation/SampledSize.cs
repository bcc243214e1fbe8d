using LinkageSig.Inheritance;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Scans.Npl;
using LinkageSig.Scans.Parametric;
using LinkageSig.Significance;
using LinkageSig.Simulation;

namespace LinkageSig.Validation;

/// <summary>
/// The size of the genome-wide test where families are sampled. Chromosomes are independent, so a
/// genome of many short ones needs only the law of one, far out in its tail.
/// </summary>
internal static class SampledSize
{
    private const double Genome = 3500;
    private const double Dense = 0.04;
    private const double Sparse = 8;

    // The markers of this many show how informative a family's are. Only the first is scanned.
    private const int Simulated = 24;

    private static readonly ScanOptions All = Of(Statistic.NplAll);
    private static readonly ScanOptions Parametric = Of(Statistic.Parametric);
    private static readonly ScanOptions Exponential = All with
    {
        Npl = new() { Model = KongCoxModel.Exponential },
    };

    private static readonly Design[] Small =
    [
        new("4 cousin families, SNPs, NplAll", "Cousins2+2", 4, Dense, All),
        new("4 cousin families, 8 cM, NplAll", "Cousins2+2", 4, Sparse, All),
        new("4 cousin families, 8 cM, exponential", "Cousins2+2", 4, Sparse, Exponential),
        new("4 cousin families, SNPs, parametric", "Cousins2+2", 4, Dense, Parametric),
        new("4 cousin families, 8 cM, parametric", "Cousins2+2", 4, Sparse, Parametric),
        new("4 inbred families, SNPs, parametric", "Inbred2", 4, Dense, Parametric)
        {
            Penetrances = [0, 0, 1],
            Affected = 2,
        },
        new("4 inbred families, 8 cM, parametric", "Inbred2", 4, Sparse, Parametric)
        {
            Penetrances = [0, 0, 1],
            Affected = 2,
        },
        new("2 families of 14 bits, SNPs, exponential", "Cousins4+3", 2, 0.5, Exponential)
        {
            Affected = 7,
        },
    ];

    private static readonly Design[] Large =
    [
        new("Kindred60, SNPs, NplAll", "Kindred60", 1, Dense, All) { Affected = 10 },
        new("Kindred60, SNPs, parametric", "Kindred60", 1, Dense, Parametric) { Affected = 10 },
        new("Isolate200, SNPs, NplAll", "Isolate200", 1, Dense, All)
        {
            Frequency = 0.3,
            Penetrances = [0.05, 0.25, 0.8],
            Draws = 100,
        },
    ];

    public static IEnumerable<Table> BesideExact(Run run)
    {
        Table table = NewTable("Small families, sampled.", "the exact engine's null distribution");
        foreach (Design design in Chosen(Small))
        {
            int seed = run.SeedOf(design.Name);
            Study study = design.Simulate(seed, run.Work);
            double[] levels = Thresholds(design, Request(study, design.Sampled, seed, run), run);
            NullRequest exact = Request(study, design.Options, seed, run) with { Levels = levels };
            GenomewideNull truth = NullCatalog.Build(exact, run.Work);
            AddRow(table, design, levels, level => truth.PValue(level, run.Work));
        }

        return [table];
    }

    public static IEnumerable<Table> BesideChains(Run run)
    {
        Table table = NewTable("Large families.", "the sampler, run on tilted chromosomes");
        foreach (Design design in Chosen(Large))
        {
            int seed = run.SeedOf(design.Name);
            NullRequest request = Request(
                design.Simulate(seed, run.Work),
                design.Options,
                seed,
                run
            );
            double[] levels = Thresholds(design, request, run);
            PairedDraws draws = new(request, levels[0], run.Scaled(design.Draws), run);
            AddRow(table, design, levels, draws.ChanceByChains);
        }

        return [table];
    }

    private static ScanOptions Of(Statistic statistic) =>
        new() { Statistics = [statistic], Chromosomes = [1] };

    private static IEnumerable<Design> Chosen(Design[] designs) =>
        designs.Where(design =>
            design.Name.Contains(
                Environment.GetEnvironmentVariable("LINKAGESIG_VALIDATION_DESIGN") ?? ""
            )
        );

    private static Table NewTable(string title, string truth) =>
        new(
            $"**{title}** Size at a nominal 0.05 over {Genome:N0} cM of short chromosomes, "
                + $"by {truth}, with its standard error.",
            "Study",
            "Threshold LOD",
            "Size",
            "Threshold for perfect markers",
            "Its size"
        );

    private static void AddRow(
        Table table,
        Design design,
        double[] levels,
        Func<double, Estimate> chance
    )
    {
        string Size(double level)
        {
            Estimate one = chance(level);
            double none = Math.Pow(1 - one.Value, design.Chromosomes);
            return Table.Rate(new(1 - none, design.Chromosomes * none * one.StandardError));
        }

        table.Add([
            design.Name,
            .. levels.SelectMany(level => (string[])[$"{LodScale.ToLod(level):0.00}", Size(level)]),
        ]);
    }

    private static NullRequest Request(Study study, ScanOptions options, int seed, Run run) =>
        new()
        {
            Method = NullMethod.GeneDrop,
            Scans =
            [
                .. new ScanPlan(study, options, run.Work).Run(run.Work).Select(ScanSelection.Whole),
            ],
            Seed = seed,
            Alpha = 1 - Math.Pow(0.95, study.ChromosomeNumbered(1).Length / Genome),
        };

    /// <summary>The least significant level, with matched clues and with perfect markers.</summary>
    private static double[] Thresholds(Design design, NullRequest request, Run run)
    {
        Study perfect = (design with { Spacing = null }).Simulate(request.Seed, run.Work);
        double Least(NullRequest own)
        {
            (GenomewideNull law, double seconds) = Run.Timed(() =>
                NullCatalog.Build(own, run.Work)
            );
            Console.WriteLine(
                $"{run.Name}: {design.Name}: {law.Replicates} draws, {seconds:0.0} s"
            );
            return law.Threshold(request.Alpha, run.Work).Value + 1e-3;
        }

        return [Least(request), Least(Request(perfect, design.Options, request.Seed, run))];
    }

    /// <param name="Spacing">Under 1 cM for SNPs with errors; null for perfect markers.</param>
    private sealed record Design(
        string Name,
        string Shape,
        int Count,
        double? Spacing,
        ScanOptions Options
    )
    {
        public double Frequency { get; init; } = 0.001;

        public double[] Penetrances { get; init; } = [0.01, 0.9, 0.9];

        public int Affected { get; init; } = 3;

        /// <summary>Of a chromosome. The time of the chains and of enumeration grows with it.</summary>
        public double Length { get; init; } = Spacing < 1 ? 10 : 3 * Sparse;

        public double Chromosomes => Genome / Length;

        public int Draws { get; init; } = 200;

        public ScanOptions Sampled => Options with { EngineChoice = LinkageEngine.Sampled };

        public Study Simulate(int seed, Work work)
        {
            FamilyTemplate[] families = FamilyTemplate.OfShapes([(Shape, Count)], absentParents: 1);
            double[] lengths = [.. Enumerable.Repeat(Length, Spacing is null ? 1 : Simulated)];
            (int, double)[] places = MarkerMaps.Evenly(lengths, Spacing ?? 1);
            StudyDesign design = new(
                families,
                Spacing is null
                    ? MarkerMaps.FullyInformative(places, families)
                    : MarkerMaps.WithAlleles(places, Spacing < 1 ? 2 : 5, new RandomStream(seed))
            )
            {
                Locus = new TraitLocus { AlleleFrequency = Frequency, IsLinked = false },
                Affection = new AffectionDesign("disease", Penetrances, Affected),
                Traits = [new TraitDesign("trait") { PolygenicVariance = 0.4 }],
                ErrorRate = Spacing < 1 ? 0.005 : 0,
            };
            return new StudySimulator(design).Simulate(seed, 0, work);
        }
    }
}
