using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Significance;
using LinkageSig.Significance.Power;
using LinkageSig.Simulation;

namespace LinkageSig.Validation;

/// <summary>Lin and Zou's sizes of the multiplier method over 22 chromosomes.</summary>
internal static class LinZouGenome
{
    // Without linkage, genotypes are independent of phenotypes, so one set of IBD may meet several
    // traits.
    private const int GenotypeSets = 20;
    private const int TraitsPerSet = 100;
    private const int Multipliers = 399;

    // The thresholds lie near 13 or above, and a lower maximum than this has a p-value above 0.1 on
    // every map.
    private const double Hopeless = 10.5;

    private static readonly double[] Spacings = [1, 5, 10, 20];
    private static readonly double[] Lengths =
    [
        240,
        240,
        200,
        180,
        180,
        160,
        160,
        140,
        140,
        120,
        120,
        120,
        100,
        100,
        100,
        80,
        80,
        80,
        80,
        60,
        60,
        60,
    ];
    private static readonly ScanOptions Options = new()
    {
        Traits = ["first"],
        Statistics = [Statistic.HasemanElston],
    };

    public static IEnumerable<Table> Measure(Run run)
    {
        Table table = new(
            $"**Size at 0.05** in {run.Scaled(GenotypeSets) * TraitsPerSet:N0} studies, "
                + "with its standard error.",
            "Pairs",
            "Spacing, cM",
            "HasemanElston",
            "Least-squares t²",
            "The paper"
        );
        foreach (
            (int pairs, double[] printed) in (ValueTuple<int, double[]>[])
                [(200, [0.068, 0.067, 0.061, 0.060]), (400, [0.059, 0.057, 0.052, 0.058])]
        )
        {
            foreach ((double spacing, double size) in Spacings.Zip(printed))
            {
                table.Add([
                    $"{pairs}",
                    $"{spacing}",
                    .. Sizes(run, pairs, spacing).Select(Table.Rate),
                    $"{size:0.000}",
                ]);
            }
        }

        return [table];
    }

    /// <summary>Of the scan's statistic, and of t² against the same multipliers.</summary>
    private static IEnumerable<Estimate> Sizes(Run run, int pairs, double spacing)
    {
        string name = $"{pairs} pairs, {spacing} cM";
        Scanner scanner = new(
            LinZou.Design(pairs, MarkerMaps.Evenly(Lengths, spacing)),
            Options,
            run.SeedOf(name),
            run.Work
        );
        StudySimulator traits = new(LinZou.Design(pairs, [(1, 0)]));
        bool[][][] sets = run.Each(name, run.Scaled(GenotypeSets), (set, work) =>
        {
            ChromosomeData[] data = scanner.Load(
                scanner.Simulate(set, work),
                ScanDetail.StatisticOnly,
                work
            );
            return Enumerable
                .Range(set * TraitsPerSet, TraitsPerSet)
                .Select(number =>
                    Verdicts(
                        scanner,
                        data,
                        traits.Simulate(run.SeedOf($"{name}, traits"), number, work),
                        number,
                        work
                    )
                )
                .ToArray();
        });
        return Enumerable
            .Range(0, 2)
            .Select(statistic =>
                Run.Mean(sets.Select(set => Run.Share(set, verdicts => verdicts[statistic]).Value))
            );
    }

    private static bool[] Verdicts(
        Scanner scanner,
        ChromosomeData[] data,
        Study phenotypes,
        int number,
        Work work
    )
    {
        Analysis analysis = AnalysisCatalog.Prepare(phenotypes, Options, work)[0];
        double[] maxima =
        [
            scanner
                .Scan(analysis, data, ScanDetail.StatisticOnly, work)
                .Loci.Max(locus => locus.Point.ChiSquare),
            LeastSquares.Maximum(phenotypes, data),
        ];
        if (maxima.Max() < Hopeless)
        {
            return [false, false];
        }

        ScanSelection scan = ScanSelection.Whole(
            scanner.Scan(analysis, data, ScanDetail.Full, work)
        );
        NullRequest request = new()
        {
            Method = NullMethod.Multiplier,
            Scans = [scan],
            Seed = PowerStudy.SeedOf(scanner.Seed, number),
            Replicates = Multipliers,
        };
        double threshold = NullCatalog.Build(request, work).Threshold(0.05, work).Value;
        return Array.ConvertAll(maxima, maximum => maximum > threshold);
    }
}
