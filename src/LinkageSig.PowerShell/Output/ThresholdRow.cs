using LinkageSig.Numerics;
using LinkageSig.Significance;

namespace LinkageSig;

/// <summary>The level that a scan without linkage passes with chance Alpha.</summary>
public sealed class ThresholdRow : SignificanceRow
{
    internal ThresholdRow(double alpha, Estimate threshold, GenomewideNull distribution)
        : base(distribution) =>
        (Alpha, ChiSquare, StandardError) = (alpha, threshold.Value, threshold.StandardError);

    public double Alpha { get; }

    public double ChiSquare { get; }

    public double Lod => LodScale.ToLod(ChiSquare);

    public double Z => Math.Sqrt(Math.Max(0, ChiSquare));

    /// <summary>The Monte Carlo error of ChiSquare.</summary>
    public double StandardError { get; }
}
