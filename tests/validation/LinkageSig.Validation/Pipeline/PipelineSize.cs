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
        new("Array: 30 sib pairs", 1000, own => OwnNulls(own, Affected("Sibs2", 30, ArraySnps(4, own.Seed), own.Seed))),
        new("Array: 5 sibships of 3", 1000, own => OwnNulls(own, Affected("Sibs3", 5, ArraySnps(4, own.Seed), own.Seed))),
        new("Array: one inbred family", 1000, own => OneNull(own, Affected("Inbred5", 1, ArraySnps(2, own.Seed), own.Seed), Recessive)),
        new("Array: one family of 30 bits", 1000, own => new ScreenedSize(own, Scan(Affected("Kindred30", 1, ArraySnps(2, own.Seed), own.Seed)(0, own.Run.Work), Defaults, own.Run.Work)).Measure()),
        new("Imported IBD: 32 unlike families, log-normal trait", 3000, own => OwnNulls(own, SkewedWithImportedIbd(own.Studies, own.Seed))),
        new("Counted frequencies: 20 sib pairs, microsatellites", 2000, own => OwnNulls(own, WithCountedFrequencies(Affected("Sibs2", 20, Microsatellites(own.Seed), own.Seed)))),
        new("Counted frequencies: 5 sibships of 3, SNPs", 2000, own => OwnNulls(own, WithCountedFrequencies(Affected("Sibs3", 5, SpacedSnps(2, own.Seed), own.Seed)))),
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
        foreach (Design design in Designs.Where(each => each.Name.Contains(only, StringComparison.Ordinal)))
        {
            Trial trial = new(run, design.Name, run.Scaled(design.Studies));
            (Statistic statistic, string method, Estimate[] sizes) = design.Measure(trial);
            table.Add([design.Name, $"{statistic}", method, $"{trial.Studies:N0}", .. sizes.Select(Table.Rate)]);
        }

        return [table];
    }

    public static ScanSelection Scan(Study study, ScanOptions options, Work work) =>
        ScanSelection.Whole(new ScanPlan(study, options, work).Run(work).Single());

    /// <summary>Each study is judged by replicates of its own.</summary>
    private static MeasuredSize OwnNulls(Trial trial, StudySource source)
    {
        (Statistic Statistic, NullMethod Method, double PValue)[] studies = trial.Each((number, work) =>
        {
            ScanSelection scan = Scan(source(number, work), Defaults, work);
            NullRequest request = new()
            {
                Method = AutoRule.Choose([scan]).Method,
                Scans = [scan],
                Seed = PowerStudy.SeedOf(trial.Seed, number),
            };
            return (scan.Scan.Analysis.Statistic, request.Method, SequentialPValue(request, work));
        });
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
            .TakeWhile(number => !SampledNull.Reaches(source.Replicate(number, null, work)[0], level))
            .Count();
        return 1.0 / (outlasted + 1);
    }

    /// <summary>
    /// Where frequencies are given and nothing else is fitted but an error rate, one study's null
    /// distribution serves all.
    /// </summary>
    private static MeasuredSize OneNull(Trial trial, StudySource source, ScanOptions options)
    {
        Work work = trial.Run.Work;
        ScanSelection first = Scan(source(trial.Studies, work), options, work);
        (GenomewideNull law, double seconds) = Run.Timed(() =>
            NullCatalog.Build(new() { Scans = [first], Seed = trial.Seed }, work)
        );
        Console.WriteLine($"{trial.Run.Name}: {trial.Name}: its null: {seconds:0.0} s");
        double[] maxima = trial.Each((number, own) =>
            Scan(source(number, own), options, own).Maximum(law.Scale)
        );
        Estimate[] pValues = Array.ConvertAll(maxima, level => law.PValueOfObserved(level, work));
        Estimate Size(double alpha)
        {
            Estimate size = Run.Share(pValues, p => p.Value <= alpha);
            Estimate last = pValues.Where(p => p.Value <= alpha).DefaultIfEmpty().MaxBy(p => p.Value);
            return new(size.Value, double.Hypot(size.StandardError, last.StandardError));
        }

        return new(first.Scan.Analysis.Statistic, $"{law.Method}, shared", [.. Alphas.Select(Size)]);
    }

    private sealed record Design(string Name, int Studies, Func<Trial, MeasuredSize> Measure);
}

/// <summary>The measuring of one design.</summary>
internal sealed record Trial(Run Run, string Name, int Studies)
{
    public int Seed => Run.SeedOf(Name);

    public T[] Each<T>(Func<int, Work, T> measure) => Run.Each(Name, Studies, measure);
}
