using LinkageSig.Commands;
using LinkageSig.Significance;

namespace LinkageSig;

/// <summary>The columns that say where a genome-wide result came from.</summary>
public abstract class SignificanceRow
{
    private protected SignificanceRow(GenomewideNull distribution)
    {
        Method = distribution.Method;
        Scale = ScaleNames.Of(distribution.Scale);
        Replicates = distribution.Replicates;
        Seed = distribution.Seed;
        Reason = distribution.Reason;
        MaximumLod = distribution.Ceiling.Lod;
    }

    public NullMethod Method { get; }

    /// <summary>Lod or NplScore: the statistic that the result is for.</summary>
    public string Scale { get; }

    public int? Replicates { get; }

    public int? Seed { get; }

    /// <summary>Why Auto chose the method, and what its replicates did in large families.</summary>
    public string? Reason { get; }

    /// <summary>The largest LOD that any markers could give these families.</summary>
    public double? MaximumLod { get; }
}
