using LinkageSig.Numerics;
using LinkageSig.Scans.Triangle;

namespace LinkageSig;

/// <summary>The possible-triangle test of one set of IBD counts.</summary>
public sealed class TriangleTestRow
{
    private readonly SharingCounts counts;
    private readonly TriangleFit fit;
    private readonly double? exactPValue;

    internal TriangleTestRow(SharingCounts counts, double? exactPValue)
    {
        this.counts = counts;
        this.exactPValue = exactPValue;
        fit = counts.Fit();
    }

    public string? Marker { get; internal init; }

    public int? Chromosome { get; internal init; }

    public double? Position { get; internal init; }

    public double N0 => counts.N0;

    public double N1 => counts.N1;

    public double N2 => counts.N2;

    public double Z0 => fit.Z0;

    public double Z1 => fit.Z1;

    public double Z2 => fit.Z2;

    public double ChiSquare => fit.ChiSquare;

    public double Lod => LodScale.ToLod(ChiSquare);

    public double PValue => exactPValue ?? AsymptoticPValue;

    public bool Exact => exactPValue is not null;

    public double AsymptoticPValue => TriangleFit.Tail(ChiSquare);

    public double UnconstrainedChiSquare => counts.UnconstrainedChiSquare;

    public double UnconstrainedPValue => TriangleFit.UnconstrainedTail(UnconstrainedChiSquare);
}
