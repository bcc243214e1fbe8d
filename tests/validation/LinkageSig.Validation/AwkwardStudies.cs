using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Scans.Parametric;
using LinkageSig.Significance;
using LinkageSig.Significance.Power;
using LinkageSig.Simulation;

namespace LinkageSig.Validation;

/// <summary>Every statistic, on unlinked studies of the kinds that strain its theory.</summary>
internal static class AwkwardStudies
{
    private const int Studies = 400;
    private const double Alpha = 0.05;
    private const double PointwiseAlpha = 0.01;

    private sealed record Condition(string Name, string Trait, (string, int)[] Shapes)
    {
        /// <summary>Of the commoner of each marker's two alleles, from marker to marker.</summary>
        public double[] Frequencies { get; init; } = [0.5];
    }

    /// <param name="Pointwise">The share of positions with a small p-value.</param>
    private sealed record Outcome(
        Judgement Auto,
        Judgement? Residuals,
        double Pointwise,
        bool Warned
    );

    private static readonly Condition[] Conditions =
    [
        new("Heavy tails", "scaled", [("Sibs3", 60)]),
        new("Skewed", "log-normal", [("Sibs3", 60)]),
        new("Ties", "tied", [("Sibs2", 200)]),
        new("Tiny", "normal", [("Sibs3", 3)]),
        new("Monomorphic", "normal", [("Sibs3", 60)]) { Frequencies = [1, 0.98] },
        new("One dominant", "normal", [("Sibs7", 1), ("Sibs2", 50)]),
    ];

    private static readonly Statistic[] Statistics = Enum.GetValues<Statistic>();

    public static IEnumerable<Table> Measure(Run run)
    {
        Outcome[][][] outcomes = Array.ConvertAll(Conditions, condition => Study(condition, run));
        int count = outcomes[0].Length;
        Table Tabulate(string caption, Func<Outcome[], string?> cell)
        {
            Table table = new(caption, ["Statistic", .. Conditions.Select(each => each.Name)]);
            foreach ((int s, Statistic statistic) in Statistics.Index())
            {
                string?[] cells = Array.ConvertAll(outcomes, studies =>
                    cell(Array.ConvertAll(studies, study => study[s]))
                );
                if (cells[0] is not null)
                {
                    table.Add([$"{statistic}", .. cells!]);
                }
            }

            return table;
        }

        return
        [
            Tabulate(
                $"**Auto.** Size at 0.05 in {count} studies, with a standard error near "
                    + $"{Math.Sqrt(Alpha * (1 - Alpha) / count):0.000}; then the share in which it "
                    + "chose multipliers, if any.",
                studies =>
                    $"{Run.Share(studies, study => study.Auto.Rejects(Alpha)).Value:0.000}"
                    + Percent(studies, study => study.Auto.Used == NullMethod.Multiplier)
            ),
            Tabulate("**Residuals,** which Auto takes for imported IBD. Size at 0.05.", studies =>
                studies[0].Residuals is null
                    ? null
                    : $"{Run.Share(studies, study => study.Residuals!.Value.Rejects(Alpha)).Value:0.000}"
            ),
            Tabulate(
                "**Pointwise p ≤ 0.01.** The share of positions that have it; then of those that "
                    + "have it with no warning from the scan, if fewer.",
                studies =>
                {
                    string all = $"{studies.Average(study => study.Pointwise):0.000}";
                    string silent =
                        $"{studies.Average(study => study.Warned ? 0 : study.Pointwise):0.000}";
                    return all == silent ? all : $"{all}; {silent}";
                }
            ),
        ];
    }

    private static string Percent(Outcome[] studies, Func<Outcome, bool> holds) =>
        studies.Any(holds) ? $"; {100 * Run.Share(studies, holds).Value:0}%" : "";

    /// <summary>[study][statistic].</summary>
    private static Outcome[][] Study(Condition condition, Run run)
    {
        Marker[] markers =
        [
            .. MarkerMaps
                .WithAlleles(MarkerMaps.Evenly([40], 5), 2)
                .Select(
                    (marker, m) =>
                    {
                        double common = condition.Frequencies[m % condition.Frequencies.Length];
                        return marker with { Frequencies = [common, 1 - common] };
                    }
                ),
        ];
        StudyDesign design = NullDesigns.Of(condition.Shapes, markers) with
        {
            Traits = [AwkwardTraits.Designs.Single(trait => trait.Name == condition.Trait)],
        };
        ScanOptions options = new()
        {
            Traits = ["disease", condition.Trait],
            Statistics = Statistics,
            Parametric = new ParametricOptions { Mode = ModeOfInheritance.Recessive },
            Step = 10,
        };
        StudySimulator simulator = new(design);
        int seed = run.SeedOf(condition.Name);
        return run.Each(condition.Name, run.Scaled(Studies), (number, work) =>
        {
            Study drawn = simulator.Simulate(seed, number, work);
            Study study = AwkwardTraits.Bend(drawn, new RandomStream(seed, ~number));
            return Judge(
                new ScanPlan(study, options, work).Run(work),
                PowerStudy.SeedOf(seed, number),
                work
            );
        });
    }

    private static Outcome[] Judge(Scan[] scans, int seed, Work work)
    {
        Dictionary<Scan, Judgement> By(NullMethod method, Scan[] chosen)
        {
            PowerOptions options = new()
            {
                Methods = [method],
                ResamplingReplicates = 19,
                MultiplierReplicates = 399,
            };
            Judgement[][] found = new StudyJudge(options, default).Judge(chosen, seed, work);
            return chosen.Zip(found.Select(methods => methods[0])).ToDictionary();
        }

        Dictionary<Scan, Judgement> auto = By(NullMethod.Auto, scans);
        Dictionary<Scan, Judgement> residuals = By(
            NullMethod.Residuals,
            [.. scans.Where(scan => scan.Analysis.ResidualObjection is null)]
        );
        Outcome Of(Scan scan)
        {
            if (
                scan.Loci.Any(locus =>
                    !double.IsFinite(locus.Point.ChiSquare)
                    && scan.Analysis.Statistic != Statistic.Parametric
                )
            )
            {
                throw new InvalidOperationException($"{scan.Analysis.Name} is not finite.");
            }

            double small = scan.Loci.Average(locus => locus.Point.PValue <= PointwiseAlpha ? 1 : 0);
            return new(
                auto[scan],
                residuals.TryGetValue(scan, out Judgement shuffled) ? shuffled : null,
                small,
                small > 0 && Warns(scan, work)
            );
        }

        return [.. scans.OrderBy(scan => scan.Analysis.Statistic).Select(Of)];
    }

    /// <summary>Alone, since a plan's warnings are of all its statistics.</summary>
    private static bool Warns(Scan scan, Work work)
    {
        Statistic statistic = scan.Analysis.Statistic;
        ScanOptions options = new()
        {
            Traits = scan.Analysis.Traits,
            Statistics = [statistic],
            Parametric = statistic == Statistic.Parametric ? scan.Plan.Options.Parametric : new(),
        };
        return new ScanPlan(scan.Study, options, work).Warnings.Count > 0;
    }
}
