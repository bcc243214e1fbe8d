using System.Collections.Concurrent;
using LinkageSig.Inheritance;
using LinkageSig.Pedigrees;

namespace LinkageSig.Scans;

/// <summary>
/// The analyses of one call, with everything that does not depend on the genotypes worked out.
/// </summary>
internal sealed class ScanPlan
{
    private readonly KindForms forms;
    private readonly ConcurrentQueue<string> warnings = [];

    public ScanPlan(Study study, ScanOptions options, Work work)
    {
        work = KeepingWarnings(work);
        Study = study = options.Engine.Analysed(study, work);
        Options = options;
        Grids = Grid.Of(study, options.Step, options.Chromosomes);
        forms = new KindForms(study, [.. Grids.Select(KindOf).Distinct().Order()], options, work);
        Analyses = forms.Analyses;
        if (SampledFamilies.Count > 0)
        {
            IEnumerable<string> ids = SampledFamilies.Select(family => Study.Families[family].Id);
            work.Explain(
                $"Inheritance is sampled, with seed {options.Seed}, in "
                    + $"{Phrases.Families(SampledFamilies.Count)}: {Phrases.List(ids)}."
            );
        }

        Grids = [.. Grids.Where(grid => Analyses.Where((_, a) => Covers(a, grid)).Any())];
        IbdRequest = IbdRequest.Union(Analyses.Select(analysis => analysis.IbdRequest));
    }

    public Study Study { get; }

    public ScanOptions Options { get; }

    /// <summary>An analysis may lack the last of them, when that is X.</summary>
    public IReadOnlyList<Grid> Grids { get; }

    public IReadOnlyList<Analysis> Analyses { get; }

    /// <summary>The union of the analyses' requests.</summary>
    public IbdRequest? IbdRequest { get; }

    /// <summary>The families whose inheritance is sampled, which no replicate can afford.</summary>
    public IReadOnlyCollection<int> SampledFamilies => forms.SampledFamilies;

    /// <summary>What preparing and running the scan warned of, for the report.</summary>
    public IReadOnlyList<string> Warnings => [.. warnings.Distinct()];

    /// <summary>
    /// Computes the IBD that the analyses share, from the study's families or from copies with
    /// other genotypes.
    /// </summary>
    public ChromosomeData Load(
        Grid grid,
        IReadOnlyList<Family> families,
        ScanDetail detail,
        Work work,
        Sampling? sampling = null
    )
    {
        ChromosomeData data = new(grid, families, null)
        {
            Kind = KindOf(grid),
            Sampling = sampling,
        };
        IbdQuery? query = forms.SharedIbd.GetValueOrDefault(data.Kind);
        return data with { Ibd = query?.Compute(data.Evidence(detail), work) };
    }

    public ChromosomeKind KindOf(Grid grid) => Study.ModelOf(grid.Chromosome).Kind;

    /// <summary>Whether a replicate reads a family's genotypes, and not just its inheritance.</summary>
    public bool Enumerates(int family, Grid grid) =>
        forms.Enumerated.Contains((KindOf(grid), family));

    public Scan[] Run(Work work)
    {
        work = KeepingWarnings(work);
        ChromosomeScan[][] results =
        [
            .. Analyses.Select((_, a) => new ChromosomeScan[Grids.Count(grid => Covers(a, grid))]),
        ];

        // Chromosomes run side by side, and share out any threads that are left over. Their
        // warnings are kept in order.
        int threadsEach = (work.Threads + Grids.Count - 1) / Grids.Count;
        ConcurrentQueue<string>[] said = [.. Grids.Select(_ => new ConcurrentQueue<string>())];
        var done = new double[Grids.Count];
        work.For(Grids.Count, c =>
        {
            Work step = work with
            {
                Threads = threadsEach,
                Warn = said[c].Enqueue,
                Progress = (_, fraction) =>
                {
                    done[c] = fraction;
                    work.Progress("Scanning", done.Average());
                },
            };
            int[] covering =
            [
                .. Enumerable.Range(0, Analyses.Count).Where(a => c < results[a].Length),
            ];
            ChromosomeScan[] along = Evaluate(
                Array.ConvertAll(covering, a => Analyses[a]),
                Grids[c],
                step
            );
            foreach ((int a, ChromosomeScan scan) in covering.Zip(along))
            {
                results[a][c] = scan;
            }

            step.Progress("", 1);
        });
        foreach (string warning in said.SelectMany(warnings => warnings))
        {
            work.Warn(warning);
        }

        Scan[] scans = [.. Analyses.Select((analysis, a) => new Scan(this, analysis, results[a]))];
        foreach (Scan scan in scans)
        {
            ConvergenceWarnings.Give(scan, work);
        }

        return scans;
    }

    private ChromosomeScan[] Evaluate(Analysis[] analyses, Grid grid, Work work)
    {
        if (SampledFamilies.Count > 0)
        {
            return SampledScan.Run(
                analyses,
                (sampling, detail, own) => Load(grid, Study.Families, detail, own, sampling),
                work
            );
        }

        ChromosomeData data = Load(grid, Study.Families, ScanDetail.Full, work);
        return Array.ConvertAll(analyses, analysis =>
            analysis.Evaluate(data, ScanDetail.Full, work)
        );
    }

    private bool Covers(int analysis, Grid grid) => forms.Covers(analysis, KindOf(grid));

    private Work KeepingWarnings(Work work) =>
        work with
        {
            Warn = text =>
            {
                warnings.Enqueue(text);
                work.Warn(text);
            },
        };
}
