using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Scans.Parametric;
using LinkageSig.Significance;
using LinkageSig.Significance.Power;
using LinkageSig.Significance.Resampling;
using static LinkageSig.Validation.PipelineDesigns;

namespace LinkageSig.Validation;

/// <summary>A design's sizes, one for each of <see cref="PipelineSize.Alphas"/>.</summary>
/// <param name="Null">The method that Auto chose, and how its replicates were spent.</param>
internal sealed record MeasuredSize(Statistic Statistic, string Null, Estimate[] Sizes);

/// <summary>The size of the default scan and the default test, on whole genomes with X.</summary>
internal static class PipelineSize
{
    // Enough for a p-value of 0.01.
    private const int MostReplicates = 99;

    private static readonly ScanOptions Defaults = new();
    private static readonly ScanOptions Recessive = new()
    {
        Parametric = new() { Mode = ModeOfInheritance.Recessive },
    };

    private static readonly Design[] Designs =
    [
        new(
            "Array: 30 sib pairs",
            1000,
            seed => Affected("Sibs2", 30, ArraySnps(4, seed), seed),
            OwnNulls
        ),
        new(
            "Array: 5 sibships of 3",
            600,
            seed => Affected("Sibs3", 5, SpacedSnps(0.1, seed), seed),
            OwnNulls
        ),
        new(
            "One inbred family",
            1500,
            seed => Affected("Inbred5", 1, ArraySnps(2, seed), seed),
            OneRecessiveNull
        ),
        new(
            "One family of 30 bits",
            600,
            seed => Affected("Kindred30", 1, SpacedSnps(0.1, seed), seed),
            (trial, source) => new ScreenedSize(trial, source).Measure()
        ),
        new("Imported IBD, log-normal trait", 3000, SkewedWithImportedIbd, OwnNulls),
        new(
            "Counted: 20 sib pairs, microsatellites",
            2000,
            seed => Counted(Affected("Sibs2", 20, Microsatellites(seed), seed)),
            OwnNulls
        ),
        new(
            "Counted: 2 sibships of 4, microsatellites",
            2000,
            seed => Counted(Affected("Sibs4", 2, Microsatellites(seed), seed)),
            OwnNulls
        ),
        new(
            "Counted: 3 sibships of 3, array",
            1000,
            seed => Counted(Affected("Sibs3", 3, ArraySnps(4, seed), seed)),
            OwnNulls
        ),
    ];

    public static IReadOnlyList<double> Alphas { get; } = [0.2, 0.05, 0.01];

    public static IEnumerable<Table> Measure(Run run)
    {
        Table table = new(
            "**The default pipeline,** over 22 autosomes and X without linkage. The share of "
                + "studies that are significant at each level, with its standard error.",
            ["Study", "Statistic", "Null", "Studies", .. Alphas.Select(alpha => $"At {alpha}")]
        );
        string only = Environment.GetEnvironmentVariable("LINKAGESIG_VALIDATION_DESIGN") ?? "";
        foreach (
            Design design in Designs.Where(each =>
                each.Name.Contains(only, StringComparison.Ordinal)
            )
        )
        {
            Trial trial = new(run, design.Name, run.Scaled(design.Studies));
            (Statistic statistic, string method, Estimate[] sizes) = design.Measure(
                trial,
                design.Source(trial.Seed)
            );
            table.Add([
                design.Name,
                $"{statistic}",
                method,
                $"{trial.Studies:N0}",
                .. sizes.Select(Table.Rate),
            ]);
        }

        return [table];
    }

    private static ScanSelection Scan(Study study, ScanOptions options, Work work) =>
        ScanSelection.Whole(new ScanPlan(study, options, work).Run(work).Single());

    /// <summary>Each study is judged by replicates of its own.</summary>
    private static MeasuredSize OwnNulls(Trial trial, StudySource source)
    {
        (Statistic Statistic, NullMethod Method, double PValue)[] studies = trial.Each(
            (number, work) =>
            {
                ScanSelection scan = Scan(source(number, work), Defaults, work);
                NullRequest request = new()
                {
                    Method = AutoRule.Choose([scan]).Method,
                    Scans = [scan],
                    Seed = PowerStudy.SeedOf(trial.Seed, number),
                };
                return (
                    scan.Scan.Analysis.Statistic,
                    request.Method,
                    SequentialPValue(request, work)
                );
            }
        );
        return new(
            studies[0].Statistic,
            $"{string.Join(" or ", studies.Select(study => study.Method).Distinct())}, own",
            [.. Alphas.Select(alpha => Run.Share(studies, study => study.PValue <= alpha))]
        );
    }

    /// <summary>
    /// Besag and Clifford (1991), stopped at the first replicate that reaches the peak. That is
    /// exact at each level 1/k, and takes five replicates on average.
    /// </summary>
    private static double SequentialPValue(NullRequest request, Work work)
    {
        Resampler source = ResamplingNulls.Prepare(request, work);
        Ceiling ceiling = Ceiling.For(source.Method, request.Scans, source.Scale, work);
        double level = ceiling.Tie(request.Scans[0].Maximum(source.Scale));
        int outlasted = Enumerable
            .Range(0, level > 0 ? MostReplicates : 0)
            .TakeWhile(number =>
                !SampledNull.Reaches(source.Replicate(number, null, work)[0], level)
            )
            .Count();
        return 1.0 / (outlasted + 1);
    }

    /// <summary>
    /// Where frequencies are given and nothing else is fitted but an error rate, one study's null
    /// distribution serves all.
    /// </summary>
    private static MeasuredSize OneRecessiveNull(Trial trial, StudySource source)
    {
        Work work = trial.Run.Work;
        ScanSelection first = Scan(source(trial.Studies, work), Recessive, work);
        (GenomewideNull law, double seconds) = Run.Timed(() =>
            NullCatalog.Build(new() { Scans = [first], Seed = trial.Seed }, work)
        );
        Console.WriteLine($"{trial.Run.Name}: {trial.Name}: its null: {seconds:0.0} s");
        double[] maxima = trial.Each(
            (number, own) => Scan(source(number, own), Recessive, own).Maximum(law.Scale)
        );
        Estimate[] pValues = Array.ConvertAll(maxima, level => law.PValueOfObserved(level, work));
        Estimate Size(double alpha)
        {
            Estimate size = Run.Share(pValues, p => p.Value <= alpha);
            Estimate last = pValues
                .Where(p => p.Value <= alpha)
                .DefaultIfEmpty()
                .MaxBy(p => p.Value);
            return new(size.Value, double.Hypot(size.StandardError, last.StandardError));
        }

        return new(
            first.Scan.Analysis.Statistic,
            $"{law.Method}, shared",
            [.. Alphas.Select(Size)]
        );
    }

    /// <param name="Source">From a seed.</param>
    private sealed record Design(
        string Name,
        int Studies,
        Func<int, StudySource> Source,
        Func<Trial, StudySource, MeasuredSize> Measure
    );
}

/// <summary>The measuring of one design.</summary>
internal sealed record Trial(Run Run, string Name, int Studies)
{
    public int Seed => Run.SeedOf(Name);

    public T[] Each<T>(Func<int, Work, T> measure) => Run.Each(Name, Studies, measure);
}
