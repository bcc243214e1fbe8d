using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Simulation;

namespace LinkageSig.Significance.Power;

/// <summary>
/// The share of simulated studies in which one method finds one analysis significant.
/// </summary>
/// <param name="Method">Null for the pointwise test.</param>
/// <param name="Used">
/// How many studies each method judged, most first. Only Auto has more than one.
/// </param>
internal sealed record RejectionRate(
    string Analysis,
    Statistic Statistic,
    NullMethod? Method,
    double Alpha,
    Estimate Rate,
    (NullMethod? Method, int Studies)[] Used
);

/// <summary>
/// Simulates studies of one design, scans each, and counts the rejections: the power, or without
/// linkage the size.
/// </summary>
internal static class PowerStudy
{
    public const int DefaultStudies = 1000;

    // When so many in a row cannot be analysed, the fault is in the request and not in the draws.
    private const int MostFailuresAtStart = 20;

    public static RejectionRate[] Measure(
        StudyDesign design,
        PowerOptions options,
        int seed,
        int studies,
        Work work
    )
    {
        StudySimulator simulator = new(AsAnalysed(design, work));
        StudyJudge judge = new(options, simulator.Locus);
        ScanOptions scanOptions = WithEveryTrait(options.Scan, design);
        var judgements = new Judgement[studies][][];
        var faults = new LinkageException?[studies];
        IReadOnlyList<Analysis>? Try(int number, Work own)
        {
            try
            {
                ScanPlan plan = new(simulator.Simulate(seed, number, own), scanOptions, own);
                judgements[number] = judge.Judge(plan.Run(own), SeedOf(seed, number), own);
                return plan.Analyses;
            }
            catch (LinkageException fault)
            {
                faults[number] = fault;
                return null;
            }
        }

        int first = 0;
        int done = 0;
        IReadOnlyList<Analysis>? analyses = null;
        List<string> warnings = [];
        for (; analyses is null; first++)
        {
            int number = first < Math.Min(studies, MostFailuresAtStart) ? first : throw faults[0]!;
            warnings.Clear();
            analyses = Try(number, work.Inner() with { Warn = warnings.Add });
        }

        warnings.ForEach(text =>
            work.Warn($"In simulated study {first}, as perhaps in others: {text}")
        );

        work.For(studies - first, index =>
        {
            Try(first + index, work.Inner());
            work.Progress(
                "Simulating and scanning studies",
                (first + Interlocked.Increment(ref done)) / (double)studies
            );
        });
        if (faults.OfType<LinkageException>().ToArray() is [LinkageException example, ..] failed)
        {
            work.Warn(
                $"{failed.Length:N0} of {studies:N0} studies could not be analysed, and "
                    + $"count as finding nothing. The first: {example.Message}"
            );
        }

        Judgement[][][] judged = [.. judgements.Where(study => study is not null)];
        return
        [
            .. analyses.SelectMany(
                (analysis, a) =>
                    options.Methods.SelectMany(
                        (method, m) =>
                            options.Alphas.Select(alpha => new RejectionRate(
                                analysis.Name,
                                analysis.Statistic,
                                method,
                                alpha,
                                Proportion(
                                    judged.Count(study => study[a][m].Rejects(alpha)),
                                    studies
                                ),
                                [
                                    .. judged
                                        .CountBy(study => (int?)study[a][m].Used ?? -1)
                                        .OrderByDescending(use => use.Value)
                                        .Select(use =>
                                            (use.Key < 0 ? null : (NullMethod?)use.Key, use.Value)
                                        ),
                                ]
                            ))
                    )
            ),
        ];
    }

    public static Estimate Proportion(int count, int total) =>
        new((double)count / total, Math.Sqrt((double)count * (total - count) / total) / total);

    /// <summary>The seed of one study's own null replicates.</summary>
    public static int SeedOf(int seed, int study) =>
        (int)(default(Fingerprint).Add(seed).Add(study).Value >> 33);

    /// <summary>
    /// Of a real dense panel, only the SNPs that are analysed need to be simulated. They get the
    /// panel's errors, unless the design has its own.
    /// </summary>
    private static StudyDesign AsAnalysed(StudyDesign design, Work work) =>
        design.MarkersOf?.Analysed(work).Panel is { } panel
            ? design with
            {
                Markers = [.. panel.UsedMarkers.Select(marker => design.Markers[marker])],
                ErrorRate = design.ErrorRate > 0 ? design.ErrorRate : panel.ErrorRate,
            }
            : design;

    /// <summary>
    /// A design names only traits that are of interest, so the default is all that suit the
    /// statistics, not the first.
    /// </summary>
    private static ScanOptions WithEveryTrait(ScanOptions options, StudyDesign design)
    {
        bool Wanted(bool affection) =>
            options.Statistics.Count == 0
                ? !(affection && options.Joint)
                : options.Statistics.Any(statistic =>
                    AnalysisCatalog.NeedsAffection(statistic) == affection
                );
        string[] affections = design.Affection is { } status && Wanted(true) ? [status.Name] : [];
        return options.Traits.Count > 0
            ? options
            : options with
            {
                Traits =
                [
                    .. affections,
                    .. design.Traits.Where(_ => Wanted(false)).Select(trait => trait.Name),
                ],
            };
    }
}
