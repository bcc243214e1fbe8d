using System.Management.Automation;
using LinkageSig.Numerics;
using LinkageSig.Scans;

namespace LinkageSig;

/// <summary>
/// One analysis at one position. Columns that belong to another statistic are empty, so that mixed
/// rows export whole.
/// </summary>
public sealed class ScanRow
{
    internal ScanRow(ScanLocus locus) => Locus = locus;

    public string Analysis => Locus.Scan.Analysis.Name;

    public int Chromosome => Locus.Chromosome;

    /// <summary>For the table view.</summary>
    [Hidden]
    public string ChromosomeName => Locus.ChromosomeName;

    public double Position => Locus.Position;

    public double? Z => double.IsNaN(Locus.Point.Z) ? null : Locus.Point.Z;

    public double ChiSquare => Locus.Point.ChiSquare;

    public double Lod => LodScale.ToLod(ChiSquare);

    public double? PValue => Locus.Point.PValue;

    public double? Effect => Locus.Point.Effect;

    public double? Information => Locus.Point.Information;

    public Statistic Statistic => Locus.Scan.Analysis.Statistic;

    public bool Converged => Locus.Point.Converged;

    public double? LinearLod => Extra(nameof(LinearLod));

    public double? ExponentialLod => Extra(nameof(ExponentialLod));

    public double? Hlod => Extra(nameof(Hlod));

    public double? Alpha => Extra(nameof(Alpha));

    public double? Z0 => Extra(nameof(Z0));

    public double? Z1 => Extra(nameof(Z1));

    public double? Z2 => Extra(nameof(Z2));

    public double? DominanceEffect => Extra(nameof(DominanceEffect));

    /// <summary>Interpolated between the markers. Empty when the map has no base pairs.</summary>
    public int? BasePair => Locus.Scan.Study.BasePairs.At(Chromosome, Position);

    public double? UnconstrainedChiSquare => Extra(nameof(UnconstrainedChiSquare));

    public double? UnconstrainedPValue => Extra(nameof(UnconstrainedPValue));

    /// <summary>The Monte Carlo standard error of the LOD. Empty when no family is sampled.</summary>
    public double? LodError => Locus.Point.LodError;

    internal ScanLocus Locus { get; }

    private double? Extra(string name)
    {
        foreach ((string key, double value) in Locus.Point.Extras)
        {
            if (key == name)
            {
                return value;
            }
        }

        return null;
    }
}
