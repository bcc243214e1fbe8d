using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Significance;
using LinkageSig.Significance.Power;
using LinkageSig.Simulation;

namespace LinkageSig.Validation;

/// <summary>
/// The size of Auto on a short genome, beside that of the multiplier method alone.
/// </summary>
internal static class AutoSize
{
    private const double Length = 40;
    private const double Step = 5;
    private const double Lowest = 0.035;
    private const double Highest = 0.065;

    // Without linkage, genotypes are independent of phenotypes, so one fit of the traits may meet
    // several sets of them.
    private const int StudiesPerFit = 10;

    private static readonly (int Families, int Fits)[] Sizes =
    [
        (3, 400),
        (20, 400),
        (100, 400),
        (500, 200),
    ];

    // With 19 replicates a Monte Carlo test at 0.05 has the size that it has with 999, and is
    // settled after 3.5 on average.
    private static readonly StudyJudge Judge = new(
        new PowerOptions
        {
            Methods = [NullMethod.Auto, NullMethod.Multiplier],
            ResamplingReplicates = 19,
            MultiplierReplicates = 399,
        },
        default
    );

    public static IEnumerable<Table> Measure(Run run)
    {
        string[] headings = ["Families", "Number", "Markers", "Studies", .. NullDesigns.Analyses];
        Table auto = new(
            "**Auto.** Size at 0.05, with its standard error. A size outside 0.035–0.065 is bold.",
            headings
        );
        Table multiplier = new(
            "**Multiplier alone,** in the same studies; then the share of them in which "
                + "Auto chose it.",
            headings
        );
        List<Estimate> sizes = [];
        foreach ((string name, string shape) in NullDesigns.Shapes)
        {
            foreach ((int families, int fits) in Sizes)
            {
                foreach (
                    (string map, double spacing, int alleles) in (ValueTuple<string, double, int>[])
                        [("sparse", 10, 4), ("dense", 2, 2)]
                )
                {
                    StudyDesign design = NullDesigns.Of(
                        [(shape, families)],
                        MarkerMaps.WithAlleles(MarkerMaps.Evenly([Length], spacing), alleles)
                    );
                    Judgement[][][] studies = Studies(
                        run,
                        $"{families} {name}, {map}",
                        design,
                        run.Scaled(fits)
                    );
                    IEnumerable<int> analyses = Enumerable.Range(0, NullDesigns.Analyses.Length);
                    Estimate Size(int analysis, int method) => SizeIn(studies, analysis, method);
                    double Chosen(int analysis) => ShareOfMultipliers(studies, analysis);

                    string[] labels = [name, $"{families}", map, $"{studies.Length:N0}"];
                    sizes.AddRange(analyses.Select(a => Size(a, 0)));
                    auto.Add([.. labels, .. analyses.Select(a => Marked(Size(a, 0)))]);
                    multiplier.Add([
                        .. labels,
                        .. analyses.Select(a => $"{Size(a, 1).Value:0.000}; {100 * Chosen(a):0}%"),
                    ]);
                }
            }
        }

        int above = sizes.Count(size => size.Value > Highest);
        int below = sizes.Count(size => size.Value < Lowest);
        auto.Summary =
            $"Of {sizes.Count} cells, {sizes.Count - above - below} lie within "
            + $"{Lowest}–{Highest}, {above} above and {below} below. The mean is "
            + $"{sizes.Average(size => size.Value):0.0000}, the smallest "
            + $"{sizes.Min(size => size.Value):0.0000} and the largest "
            + $"{sizes.Max(size => size.Value):0.0000}.";
        return [auto, multiplier];
    }

    /// <summary>X is half of this genome, so that a wrong law there would show.</summary>
    public static IEnumerable<Table> MeasureWithX(Run run)
    {
        (string Name, (string, int)[] Shapes)[] samples =
        [
            ("20 pairs of brothers", [("Brothers2", 20)]),
            ("150 pairs of brothers", [("Brothers2", 150)]),
            ("20 pairs of sisters", [("Sisters2", 20)]),
            ("150 pairs of sisters", [("Sisters2", 150)]),
            ("20 mixed sibships of 4", [("Sibs4", 20)]),
            (
                "150 mixed sibships of 2 and 3",
                [("Brothers2", 30), ("Sisters2", 30), ("Sibs2", 60), ("Sibs3", 30)]
            ),
        ];
        Table table = new(
            "**Auto, over an autosome and X.** Size at 0.05, with its standard error; then the "
                + "share of studies in which Auto chose multipliers.",
            ["Families", "Studies", .. NullDesigns.Analyses]
        );
        IEnumerable<(int, double)> places = MarkerMaps
            .Evenly([Length, Length], 10)
            .Select(place => (place.Chromosome == 1 ? 1 : MarkerMaps.X, place.Position));
        foreach ((string name, (string, int)[] shapes) in samples)
        {
            StudyDesign design = NullDesigns.Of(shapes, MarkerMaps.WithAlleles(places, 4)) with
            {
                Models = new Dictionary<int, ChromosomeModel>
                {
                    [MarkerMaps.X] = ChromosomeModel.X,
                },
            };
            Judgement[][][] studies = Studies(run, name, design, run.Scaled(300));
            string Cell(int analysis) =>
                $"{Marked(SizeIn(studies, analysis, 0))}; {100 * ShareOfMultipliers(studies, analysis):0}%";
            table.Add([
                name,
                $"{studies.Length:N0}",
                .. NullDesigns.Analyses.Select((_, a) => Cell(a)),
            ]);
        }

        return [table];
    }

    private static Estimate SizeIn(Judgement[][][] studies, int analysis, int method) =>
        Run.Mean(
            studies
                .Chunk(StudiesPerFit)
                .Select(fit =>
                    Run.Share(fit, study =>
                        study[analysis][method].Rejects(NullDesigns.Alpha)
                    ).Value
                )
        );

    private static double ShareOfMultipliers(Judgement[][][] studies, int analysis) =>
        Run.Share(studies, study => study[analysis][0].Used == NullMethod.Multiplier).Value;

    private static string Marked(Estimate size) =>
        size.Value is >= Lowest and <= Highest ? Table.Rate(size) : $"**{Table.Rate(size)}**";

    /// <summary>[study][analysis][method].</summary>
    private static Judgement[][][] Studies(Run run, string name, StudyDesign design, int fits)
    {
        Scanner scanner = new(design, NullDesigns.Options(Step), run.SeedOf(name), run.Work);
        return
        [
            .. run.Each(name, fits, (fit, work) =>
                {
                    Analysis[] analyses = NullDesigns.AnalysesOf(
                        scanner.Simulate(fit * StudiesPerFit, work),
                        scanner,
                        work
                    );
                    return Enumerable
                        .Range(fit * StudiesPerFit, StudiesPerFit)
                        .Select(study =>
                            Judge.Judge(
                                scanner.Scan(analyses, scanner.Simulate(study, work), work),
                                PowerStudy.SeedOf(scanner.Seed, study),
                                work
                            )
                        )
                        .ToArray();
                })
                .SelectMany(studies => studies),
        ];
    }
}
