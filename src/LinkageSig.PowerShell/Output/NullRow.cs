using LinkageSig.Commands;
using LinkageSig.Numerics;
using LinkageSig.Significance;

namespace LinkageSig;

/// <summary>
/// The largest statistic of one scan without linkage, with what identifies the run that drew it.
/// </summary>
public sealed class NullRow
{
    private readonly NullRun run;

    internal NullRow(NullRun run, int replicate, double maximum) =>
        (this.run, Replicate, ChiSquare) = (run, replicate, maximum);

    /// <summary>From 1, across all shards.</summary>
    public int Replicate { get; }

    public double ChiSquare { get; }

    public double Lod => LodScale.ToLod(ChiSquare);

    public NullMethod Method => run.Method;

    /// <summary>Lod or NplScore: the statistic that was maximised.</summary>
    public string Scale => ScaleNames.Of(run.Scale);

    public int Seed => run.Seed;

    /// <summary>In all shards together.</summary>
    public int Replicates => run.Replicates;

    public int Shard => run.ShardOf(Replicate);

    public int ShardCount => run.ShardCount;

    /// <summary>The scan's own maximum, as a chi-square.</summary>
    public double Observed => run.Observed;

    /// <summary>
    /// A hash of the study, the analyses and the positions. It stays the last column, so that a cut
    /// line shows.
    /// </summary>
    public string ScanId => run.ScanId;
}
