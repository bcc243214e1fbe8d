using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Significance;
using LinkageSig.Significance.Power;
using LinkageSig.Simulation;

namespace LinkageSig.Validation;

/// <summary>
/// Chen, Broman and Liang's Figures 2, 3 and 6: the size and power of each quantitative test at one
/// marker.
/// </summary>
internal static class Chen
{
    public const double Alpha = 0.05;

    // The likelihood is fitted at eight positions at once, so these cost little beside the linked
    // marker.
    private const int UnlinkedMarkers = 7;
    private const double FarApart = 1000;

    private static readonly Statistic[] Statistics =
    [
        Statistic.VarianceComponents,
        Statistic.Wald,
        Statistic.Score,
        Statistic.RobustLrt,
        Statistic.RobustWald,
        Statistic.RobustScore,
        Statistic.SibshipScore,
        Statistic.Regression,
        Statistic.HigherMoment,
        Statistic.RobustHigherMoment,
    ];

    private static readonly (
        string Name,
        string Shape,
        int Families,
        int? Alleles,
        int Studies
    )[] Designs =
    [
        ("2,999 pairs", "Sibs2", 2999, null, 500),
        ("440 sibships of 4", "Sibs4", 440, null, 2000),
        ("168 sibships of 6", "Sibs6", 168, null, 1500),
        ("387 cousin pedigrees", "Cousins2+2", 387, null, 600),
        ("440 sibships of 4, 4 alleles", "Sibs4", 440, 4, 1000),
    ];

    public static IEnumerable<Table> Measure(Run run)
    {
        Dictionary<string, Outcome[]>[] results = Array.ConvertAll(Designs, design =>
            Outcomes(run, design)
        );
        foreach (
            (string trait, string residuals) in (ValueTuple<string, string>[])
                [("normal", "Normal"), ("skewed", "χ²(1)")]
        )
        {
            foreach (bool isSize in (bool[])[true, false])
            {
                Table table = new(
                    $"**{residuals} residuals: {(isSize ? "size" : "power")}.**",
                    ["Statistic", .. Designs.Select(design => design.Name)]
                );
                foreach (Statistic statistic in Statistics)
                {
                    table.Add([
                        $"{statistic}",
                        .. results.Select(result =>
                            result.TryGetValue($"{trait} {statistic}", out Outcome[]? outcomes)
                                ? Table.Rate(
                                    Run.Mean(
                                        outcomes.Select(outcome =>
                                            isSize ? outcome.Size : outcome.Power
                                        )
                                    )
                                )
                                : ""
                        ),
                    ]);
                }

                yield return table;
            }
        }

        yield return MonteCarloLrt(run);
    }

    /// <summary>
    /// A locus at 0 cM with a tenth of the variance, ten polygenes, and for sibships a shared
    /// environment.
    /// </summary>
    public static StudyDesign Design(
        string shape,
        int count,
        int? alleles,
        int markers,
        params (string Name, ResidualDistribution Residual)[] traits
    )
    {
        bool sibships = shape.StartsWith("Sibs", StringComparison.Ordinal);
        FamilyTemplate[] families = FamilyTemplate.OfShapes(
            [(shape, count)],
            childrenOnly: sibships
        );
        (int, double)[] places = MarkerMaps.Evenly([(markers - 1) * FarApart], FarApart);
        return new StudyDesign(
            families,
            alleles is int k
                ? MarkerMaps.WithAlleles(places, k)
                : MarkerMaps.FullyInformative(places, families)
        )
        {
            Locus = new TraitLocus { AlleleFrequency = 0.3, Position = 0 },
            PolygeneCount = 10,
            Traits =
            [
                .. traits.Select(trait => new TraitDesign(trait.Name)
                {
                    LocusVariance = 0.1,
                    PolygenicVariance = sibships ? 0.3 : 0.5,
                    SharedVariance = sibships ? 0.2 : 0,
                    Residual = trait.Residual,
                }),
            ],
        };
    }

    /// <summary>Every statistic here has the same one-sided law.</summary>
    public static bool Rejects(ScanPoint point) => Tails.OneSided(point.ChiSquare) <= Alpha;

    /// <summary>By the name of the analysis.</summary>
    private static Dictionary<string, Outcome[]> Outcomes(
        Run run,
        (string Name, string Shape, int Families, int? Alleles, int Studies) cell
    )
    {
        StudyDesign design = Design(
            cell.Shape,
            cell.Families,
            cell.Alleles,
            1 + UnlinkedMarkers,
            ("normal", ResidualDistribution.Normal),
            ("skewed", ResidualDistribution.ChiSquare)
        );
        bool sibships = design.Traits[0].SharedVariance > 0;
        ScanOptions options = new()
        {
            Traits = ["normal", "skewed"],
            Statistics = [.. Statistics.Where(s => sibships || s != Statistic.SibshipScore)],
            Step = 0,
        };
        Scanner scanner = new(design, options, run.SeedOf(cell.Name), run.Work);
        Outcome[][] studies = run.Each(cell.Name, run.Scaled(cell.Studies), (number, work) =>
        {
            Study study = scanner.Simulate(number, work);
            ChromosomeData data = scanner.Load(study, ScanDetail.StatisticOnly, work)[0];
            return AnalysisCatalog
                .Prepare(study, options, work)
                .Select(analysis =>
                {
                    ScanPoint[] points = analysis
                        .Evaluate(data, ScanDetail.StatisticOnly, work)
                        .Points;
                    return new Outcome(
                        analysis.Name,
                        Rejects(points[0]) ? 1 : 0,
                        Run.Share(points[1..], Rejects).Value
                    );
                })
                .ToArray();
        });
        return studies
            .SelectMany(study => study)
            .GroupBy(outcome => outcome.Analysis)
            .ToDictionary(same => same.Key, same => same.ToArray());
    }

    private static Table MonteCarloLrt(Run run)
    {
        StudyDesign design = Design(
            "Sibs4",
            440,
            null,
            1,
            ("skewed", ResidualDistribution.ChiSquare)
        );
        PowerOptions options = new()
        {
            Scan = new() { Statistics = [Statistic.VarianceComponents] },
            Methods = [null, NullMethod.FixedFounders],
            ResamplingReplicates = 19,
        };
        RejectionRate[] rates = PowerStudy.Measure(
            design with
            {
                Locus = design.Locus with { IsLinked = false },
            },
            options,
            run.SeedOf("LR-MC"),
            run.Scaled(2000),
            run.Work
        );
        Table table = new(
            "**LR-MC.** Size of VarianceComponents with χ²(1) residuals in 440 sibships of 4.",
            "By its chi-square law",
            "By FixedFounders"
        );
        table.Add(rates.Select(rate => Table.Rate(rate.Rate)));
        return table;
    }

    private sealed record Outcome(string Analysis, double Power, double Size);
}
