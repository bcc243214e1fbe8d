using LinkageSig.Numerics;
using LinkageSig.Significance;

namespace LinkageSig;

/// <summary>The chance that a scan without linkage reaches a level anywhere.</summary>
public sealed class PValueRow : SignificanceRow
{
    internal PValueRow(double chiSquare, double? z, Estimate p, GenomewideNull distribution)
        : base(distribution)
    {
        ChiSquare = chiSquare;
        Z = z ?? Math.Sqrt(Math.Max(0, chiSquare));
        PValue = p.Value;
        StandardError = p.StandardError;
        IsBound = distribution.IsBound(p.Value);
    }

    public double ChiSquare { get; }

    public double Lod => LodScale.ToLod(ChiSquare);

    public double Z { get; }

    public double PValue { get; }

    /// <summary>The Monte Carlo error of PValue.</summary>
    public double StandardError { get; }

    /// <summary>Whether no replicate reached the level, so that PValue is an upper bound.</summary>
    public bool IsBound { get; }
}
