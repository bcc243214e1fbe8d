using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Significance;
using LinkageSig.Significance.Power;
using LinkageSig.Simulation;

namespace LinkageSig.Validation;

/// <summary>
/// Lin and Zou's Tables I and II: Haseman–Elston regression of 200 sib pairs on one chromosome of
/// 100 cM.
/// </summary>
internal static class LinZou
{
    private const double Length = 100;
    private const int Pairs = 200;
    private const int NullStudies = 4000;
    private const int LinkedStudies = 600;
    private const int ThresholdStudies = 100;

    private static readonly double[] Alphas = [0.05, 0.01];
    private static readonly ScanOptions Univariate = new()
    {
        Traits = ["first"],
        Statistics = [Statistic.HasemanElston],
    };
    private static readonly ScanOptions Bivariate = Univariate with
    {
        Traits = ["first", "second"],
        Joint = true,
    };
    private static readonly StudyJudge Judge = new(
        new PowerOptions
        {
            Methods = [NullMethod.Multiplier],
            Alphas = Alphas,
            MultiplierReplicates = 999,
        },
        default
    );

    private static readonly (string Name, double Spacing, double[]? Positions)[] Maps =
    [
        ("1", 1, null),
        ("5", 5, null),
        ("10", 10, null),
        ("20", 20, null),
        ("U1", 10, [0, 20, 40, 47, 50, 55, 60, 65, 70, 80, 100]),
        ("U2", 10, [0, 5, 10, 20, 40, 60, 70, 80, 90, 95, 100]),
    ];

    public static IEnumerable<Table> Measure(Run run)
    {
        Table thresholds = new(
            "**Table I.** Thresholds as chi-squares: ours (standard error) / the paper's.",
            "Analysis",
            "Map",
            "α",
            "Empirical",
            "Least-squares t²",
            "Proposed",
            "Dense",
            "Sparse"
        );
        Table rates = new(
            "**Table II.** Size and power: ours (standard error) / the paper's.",
            "σa²",
            "σd²",
            "Map",
            "α",
            "Univariate",
            "Bivariate",
            "Dense",
            "Sparse"
        );
        (int Additive, int Dominance)[] effects = [(0, 0), (2, 0), (0, 2), (1, 1)];
        for (int e = 0; e < effects.Length; e++)
        {
            for (int m = 0; m < Maps.Length; m++)
            {
                string name = $"variances {effects[e]}, map {Maps[m].Name}";
                IEnumerable<(int, double)> places = Maps[m]
                    .Positions?.Select(position => (1, position))
                    ?? MarkerMaps.Evenly([Length], Maps[m].Spacing);
                Scanner scanner = new(
                    Design(Pairs, places, effects[e].Additive, effects[e].Dominance),
                    Bivariate,
                    run.SeedOf(name),
                    run.Work
                );
                int withThresholds = e == 0 ? run.Scaled(ThresholdStudies) : 0;
                Outcome[][] studies = run.Each(
                    name,
                    run.Scaled(e == 0 ? NullStudies : LinkedStudies),
                    (study, work) => Outcomes(scanner, study, study < withThresholds, work)
                );
                for (int a = 0; a < Alphas.Length; a++)
                {
                    double dense = Analytic(NullMethod.Dense, null, Alphas[a], run.Work);
                    double sparse = Analytic(
                        NullMethod.Sparse,
                        Maps[m].Spacing,
                        Alphas[a],
                        run.Work
                    );
                    Estimate[] ours =
                    [
                        Run.Share(studies, study => study[0].Judgement.Rejects(Alphas[a])),
                        Run.Share(studies, study => study[1].Judgement.Rejects(Alphas[a])),
                        Run.Share(studies, study => study[0].Maximum > dense),
                        Run.Share(studies, study => study[0].Maximum > sparse),
                    ];
                    double[] printed = LinZouFigures.Rates[e * Maps.Length + m];
                    rates.Add([
                        $"{effects[e].Additive}",
                        $"{effects[e].Dominance}",
                        Maps[m].Name,
                        $"{Alphas[a]}",
                        .. ours.Select(
                            (rate, column) =>
                                $"{Table.Rate(rate)} / {printed[2 * column + a]:0.000}"
                        ),
                    ]);
                    for (int analysis = 0; e == 0 && analysis < 2; analysis++)
                    {
                        AddThresholds(
                            thresholds,
                            analysis,
                            m,
                            a,
                            Array.ConvertAll(studies, study => study[analysis]),
                            analysis == 0 ? [dense, sparse] : [],
                            run.Work
                        );
                    }
                }
            }
        }

        return [thresholds, rates];
    }

    /// <summary>
    /// The errors have variance 1, and correlations of 0.3 between sibs and 0.2 between traits. The
    /// locus has two equally common alleles.
    /// </summary>
    public static StudyDesign Design(
        int pairs,
        IEnumerable<(int, double)> places,
        double additive = 0,
        double dominance = 0
    )
    {
        FamilyTemplate[] families = FamilyTemplate.OfShapes([("Sibs2", pairs)], childrenOnly: true);
        TraitDesign trait = new("first")
        {
            LocusVariance = additive + dominance,
            SharedVariance = 0.3,
            ResidualVariance = 0.7,
        };
        double half = Math.Sqrt(2 * additive);
        return new StudyDesign(families, MarkerMaps.FullyInformative(places, families))
        {
            Locus =
                additive + dominance == 0
                    ? new()
                    : new()
                    {
                        AlleleFrequency = 0.5,
                        Position = 45,
                        GenotypeValues = [-half, 2 * Math.Sqrt(dominance), half],
                    },
            Traits = [trait, trait with { Name = "second" }],
            EnvironmentalCorrelation = [0.2],
        };
    }

    private static void AddThresholds(
        Table table,
        int analysis,
        int map,
        int a,
        Outcome[] outcomes,
        double[] analytic,
        Work work
    )
    {
        double[] printed = LinZouFigures.Thresholds[analysis * Maps.Length + map];
        string Empirical(Converter<Outcome, double> maximum) =>
            Alphas[a] * outcomes.Length < 1
                ? ""
                : Table.Level(
                    new SampledNull(
                        default,
                        default,
                        0,
                        Array.ConvertAll(outcomes, maximum)
                    ).Threshold(Alphas[a], work)
                );
        Estimate proposed = Run.Mean(
            outcomes
                .Where(outcome => outcome.Thresholds.Length > 0)
                .Select(outcome => outcome.Thresholds[a])
        );
        table.Add([
            analysis == 0 ? "Univariate" : "Bivariate",
            Maps[map].Name,
            $"{Alphas[a]}",
            $"{Empirical(outcome => outcome.Maximum)} / {printed[a]:0.00}",
            analysis == 0 ? Empirical(outcome => outcome.LeastSquares) : "",
            $"{Table.Level(proposed)} / {printed[2 + a]:0.00}",
            .. Enumerable
                .Range(0, 2)
                .Select(column =>
                    analytic.Length == 0
                        ? ""
                        : $"{analytic[column]:0.00} / {printed[4 + 2 * column + a]:0.00}"
                ),
        ]);
    }

    private static double Analytic(NullMethod method, double? spacing, double alpha, Work work) =>
        NullCatalog
            .Build(
                new NullRequest
                {
                    Method = method,
                    Analytic = new()
                    {
                        CrossoverRate = 2,
                        ChromosomeLengths = [Length],
                        MarkerSpacing = spacing,
                    },
                },
                work
            )
            .Threshold(alpha, work)
            .Value;

    /// <summary>The univariate analysis, then the bivariate.</summary>
    private static Outcome[] Outcomes(Scanner scanner, int number, bool withThresholds, Work work)
    {
        Study study = scanner.Simulate(number, work);
        ChromosomeData[] data = scanner.Load(study, ScanDetail.Full, work);
        Scan[] scans =
        [
            .. AnalysisCatalog
                .Prepare(study, Univariate, work)
                .Concat(AnalysisCatalog.Prepare(study, Bivariate, work))
                .Select(analysis => scanner.Scan(analysis, data, ScanDetail.Full, work)),
        ];
        double leastSquares = LeastSquares.Maximum(study, data);
        int seed = PowerStudy.SeedOf(scanner.Seed, number);
        return
        [
            .. Judge
                .Judge(scans, seed, work)
                .Zip(scans.Select(ScanSelection.Whole), (judged, scan) =>
                {
                    GenomewideNull? distribution = withThresholds
                        ? NullCatalog.Build(
                            new NullRequest
                            {
                                Method = NullMethod.Multiplier,
                                Scans = [scan],
                                Seed = seed,
                            },
                            work
                        )
                        : null;
                    double[] levels = distribution is null
                        ? []
                        : Array.ConvertAll(Alphas, alpha =>
                            distribution.Threshold(alpha, work).Value
                        );
                    return new Outcome(
                        scan.Maximum(StatisticScale.ChiSquare),
                        leastSquares,
                        judged[0],
                        levels
                    );
                }),
        ];
    }

    private sealed record Outcome(
        double Maximum,
        double LeastSquares,
        Judgement Judgement,
        double[] Thresholds
    );
}
