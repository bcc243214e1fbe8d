using System.Management.Automation;
using LinkageSig.Scans;
using LinkageSig.Significance;

namespace LinkageSig;

/// <summary>
/// The top of one region, with its 1-LOD support interval and its genome-wide verdict.
/// </summary>
public sealed class PeakRow : SignificanceRow
{
    private readonly Peak peak;

    internal PeakRow(Peak peak, GenomewideNull distribution)
        : base(distribution) => this.peak = peak;

    public string Analysis => peak.Curve.Analysis;

    public int Chromosome => peak.Curve.Chromosome;

    /// <summary>For the table view.</summary>
    [Hidden]
    public string ChromosomeName => peak.Curve.ChromosomeName;

    public double Position => peak.Position;

    public double Lod => peak.Lod;

    public double Start => peak.Start;

    public double End => peak.End;

    /// <summary>For this position alone.</summary>
    public double? PValue => peak.Point.PValue;

    public double GenomewidePValue => peak.GenomewidePValue.Value;

    public Verdict Verdict => peak.Verdict;

    public double? Z => double.IsNaN(peak.Point.Z) ? null : peak.Point.Z;

    public double ChiSquare => peak.Point.ChiSquare;

    /// <summary>The Monte Carlo error of GenomewidePValue.</summary>
    public double StandardError => peak.GenomewidePValue.StandardError;

    /// <summary>Empty when the map has no base pairs.</summary>
    public int? BasePair => peak.BasePair;

    public int? StartBasePair => peak.StartBasePair;

    public int? EndBasePair => peak.EndBasePair;

    /// <summary>Whether no replicate reached the peak: its p-values are upper bounds.</summary>
    public bool IsBound => peak.IsBound;

    /// <summary>The cM that GenomewidePValue allows for.</summary>
    public double SearchedLength => peak.Search.Length;

    /// <summary>Extrapolated to a human genome; empty if the search was nearly one.</summary>
    public double? WholeGenomePValue => peak.WholeGenomePValue;

    internal Peak Peak => peak;

    internal ScanLocus? Locus => peak.Curve.Loci?[peak.Index];
}
