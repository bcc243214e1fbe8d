using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Significance;
using LinkageSig.Significance.Multiplier;
using LinkageSig.Significance.Power;
using LinkageSig.Significance.Resampling;
using LinkageSig.Simulation;

namespace LinkageSig.Validation;

/// <summary>
/// The size of the multiplier method over a whole genome, whose threshold lies far out, and whether
/// Auto trusts it there.
/// </summary>
internal static class AutoGenome
{
    private const double Spacing = 10;
    private const int DropsPerStudy = 100;
    private const int Multipliers = 3999;

    private static readonly ScanOptions Usual = NullDesigns.Options(Spacing);
    private static readonly ScanOptions Npl = Usual with
    {
        Traits = ["disease"],
        Statistics = [Statistic.NplAll],
    };
    private static readonly ScanOptions Traits = Usual with
    {
        Traits = ["normal", "skewed"],
        Statistics = [Statistic.RobustHigherMoment],
    };
    private static readonly ScanOptions Likelihood = Traits with
    {
        Statistics = [Statistic.VarianceComponents],
    };

    private static readonly (
        string Name,
        (string Shape, int Count)[] Shapes,
        ScanOptions Options,
        int Studies
    )[] Cells =
    [
        ("20 pairs", [("Sibs2", 20)], Usual, 30),
        ("60 pairs", [("Sibs2", 60)], Usual, 40),
        ("90 pairs", [("Sibs2", 90)], Npl, 60),
        ("150 pairs", [("Sibs2", 150)], Usual, 40),
        ("500 pairs", [("Sibs2", 500)], Usual, 20),
        ("1,500 pairs", [("Sibs2", 1500)], Traits, 20),
        ("20 sibships", [("Sibs4", 20)], Usual, 20),
        ("50 sibships", [("Sibs4", 50)], Likelihood, 20),
        ("100 sibships", [("Sibs4", 100)], Usual, 20),
        (
            "400 sibships of 2 to 5",
            [("Sibs2", 200), ("Sibs3", 120), ("Sibs4", 60), ("Sibs5", 20)],
            Npl,
            30
        ),
        ("60 cousin pedigrees", [("Cousins1+1", 60)], Usual, 20),
        ("160 cousin pedigrees", [("Cousins1+1", 160)], Npl, 20),
    ];

    public static IEnumerable<Table> Measure(Run run)
    {
        Table table = new(
            "**Multiplier alone.** Size at 0.05 over 22 chromosomes, with its standard "
                + "error. It is bold where Auto mostly chose this method.",
            "Families",
            "Analysis",
            "Genomes",
            "Effective families",
            "Skewness",
            "Size",
            "Chosen by Auto"
        );
        IReadOnlyList<Marker> markers = MarkerMaps.WithAlleles(
            MarkerMaps.Evenly(HumanChromosomes.Autosomes, Spacing),
            4
        );
        foreach ((string name, (string, int)[] shapes, ScanOptions options, int count) in Cells)
        {
            Scanner scanner = new(
                NullDesigns.Of(shapes, markers),
                options,
                run.SeedOf(name),
                run.Work
            );
            Outcome[][] studies = run.Each(name, run.Scaled(count), (study, work) =>
                Outcomes(scanner, study, work)
            );
            foreach ((int a, Analysis analysis) in scanner.Plan.Analyses.Index())
            {
                Outcome[] outcomes = Array.ConvertAll(studies, study => study[a]);
                string size = Table.Rate(Run.Mean(outcomes.Select(outcome => outcome.Size)));
                double chosen = Run.Share(outcomes, outcome => outcome.IsChosen).Value;
                table.Add(
                    name,
                    NullDesigns.NameOf(analysis),
                    $"{studies.Length * DropsPerStudy:N0}",
                    $"{outcomes.Average(outcome => outcome.Profile.EffectiveClusters):0}",
                    $"{outcomes.Average(outcome => outcome.Profile.Skewness):0.000}",
                    chosen >= 0.5 ? $"**{size}**" : size,
                    $"{100 * chosen:0}%"
                );
            }
        }

        return [table];
    }

    /// <summary>
    /// The share of new null genotypes that pass each of one study's own thresholds.
    /// </summary>
    private static Outcome[] Outcomes(Scanner scanner, int number, Work work)
    {
        Study study = scanner.Simulate(number, work);
        ScanSelection[] scans =
        [
            .. scanner
                .Scan(NullDesigns.AnalysesOf(study, scanner, work), study, work)
                .Select(ScanSelection.Whole),
        ];
        NullRequest request = new()
        {
            Method = NullMethod.Multiplier,
            Scans = scans,
            Seed = PowerStudy.SeedOf(scanner.Seed, number),
            Replicates = Multipliers,
        };
        GeneDropResampler dropper = new(request);
        double[][] maxima =
        [
            .. Enumerable
                .Range(0, DropsPerStudy)
                .Select(replicate => dropper.Replicate(replicate, null, work)),
        ];
        return
        [
            .. scans.Select(
                (scan, a) =>
                {
                    double threshold = NullCatalog
                        .Build(request with { Scans = [scan] }, work)
                        .Threshold(NullDesigns.Alpha, work)
                        .Value;
                    return new Outcome(
                        ScoreProfile.Of(scan),
                        Run.Share(maxima, drop => drop[a] > threshold).Value,
                        AutoRule.Choose([scan]).Method == NullMethod.Multiplier
                    );
                }
            ),
        ];
    }

    private sealed record Outcome(ScoreProfile Profile, double Size, bool IsChosen);
}
