using System.Management.Automation;
using LinkageSig.Inheritance;

namespace LinkageSig;

/// <summary>
/// The chance that two people share 0, 1 or 2 alleles identical by descent at one position.
/// </summary>
public sealed class IbdRow
{
    private readonly PairSharing pair;

    internal IbdRow(PairSharing pair) => this.pair = pair;

    public string Family => pair.Family;

    public string Person1 => pair.First;

    public string Person2 => pair.Second;

    public int Chromosome => pair.Chromosome;

    /// <summary>For the table view.</summary>
    [Hidden]
    public string ChromosomeName => pair.IsOnX ? "X" : $"{Chromosome}";

    public double Position => pair.Position;

    public double? P0 => pair.P0;

    public double? P1 => pair.P1;

    public double? P2 => pair.P2;

    public double Sharing => pair.Proportion;
}
