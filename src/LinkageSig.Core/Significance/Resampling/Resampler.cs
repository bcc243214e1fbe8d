using LinkageSig.Scans;

namespace LinkageSig.Significance.Resampling;

/// <summary>
/// Repeats scans on data that is drawn without linkage. A replicate depends only on the seed and
/// its number.
/// </summary>
internal abstract class Resampler(NullMethod method, NullRequest request)
{
    public NullMethod Method => method;

    public int Seed => request.Seed;

    public StatisticScale Scale { get; } = ScaleOf(request);

    protected IReadOnlyList<ScanSelection> Scans => request.Scans;

    protected ScanPart[] Parts { get; } = ScanPart.Of(request.Scans);

    public static StatisticScale ScaleOf(NullRequest request) =>
        request.Scale == StatisticScale.NplScore
        && request.Scans.Any(scan =>
            scan.Scan.Analysis.Statistic is Statistic.NplAll or Statistic.NplPairs
        )
            ? StatisticScale.NplScore
            : StatisticScale.ChiSquare;

    /// <summary>
    /// Each selection's maximum in one replicate, on the calling thread. Any number of threads may
    /// call at once.
    /// </summary>
    /// <param name="wanted">Null for every selection. One that is not wanted gets −∞.</param>
    public double[] Replicate(int replicate, Predicate<int>? wanted, Work work)
    {
        var maxima = new double[Scans.Count];
        Array.Fill(maxima, double.NegativeInfinity);
        Analysis?[] analyses =
        [
            .. Scans.Select(
                (scan, selection) => wanted is null || wanted(selection) ? scan.Scan.Analysis : null
            ),
        ];
        Raise(maxima, replicate, analyses, work.Inner());
        return maxima;
    }

    /// <summary>The maxima over all selections in replicates first to first + count − 1.</summary>
    public double[] Maxima(int first, int count, Work work)
    {
        var maxima = new double[count];
        int done = 0;
        work.Progress($"Drawing {Method} replicates", 0);
        work.For(count, index =>
        {
            maxima[index] = Replicate(first + index, null, work).Max();
            work.Progress(
                $"Drawing {Method} replicates",
                Interlocked.Increment(ref done) / (double)count
            );
        });
        return maxima;
    }

    /// <summary>The observed IBD of every part, for a method that keeps the genotypes.</summary>
    protected ChromosomeData[] LoadObserved(Work work)
    {
        Analysis[] analyses = [.. Scans.Select(scan => scan.Scan.Analysis)];
        return
        [
            .. Parts.Select(part =>
                part.Load(part.Plan.Study.Families, analyses, work with { Warn = _ => { } })
            ),
        ];
    }

    protected abstract void Raise(double[] maxima, int replicate, Analysis?[] analyses, Work work);
}
