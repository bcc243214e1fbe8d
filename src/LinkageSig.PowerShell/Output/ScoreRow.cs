using System.Management.Automation;
using LinkageSig.Significance.Multiplier;

namespace LinkageSig;

/// <summary>
/// One family's contribution at one position. The columns after Score let a file of these stand in
/// for the scan.
/// </summary>
public sealed class ScoreRow
{
    internal ScoreRow(ScoreRecord record) => Record = record;

    public string Family => Record.Family;

    public string Analysis => Record.Analysis;

    public int Chromosome => Record.Chromosome;

    /// <summary>For the table view.</summary>
    [Hidden]
    public string ChromosomeName => Record.IsOnX ? "X" : $"{Chromosome}";

    public double Position => Record.Position;

    public string Component => Record.Component;

    public double Score => Record.Score;

    public string? Cluster => Record.Cluster;

    public int? ComponentNumber => Record.ComponentNumber;

    public string? Variance => Record.Variance;

    public string? Slope => Record.Slope;

    public string? Cone => Record.Cone;

    public double? NplScoreVariance => Record.NplScoreVariance;

    public int? FamilyCount => Record.FamilyCount;

    internal ScoreRecord Record { get; }
}
