using System.Management.Automation;
using LinkageSig.Regions;

namespace LinkageSig;

/// <summary>What one family's affected share at a peak, up to the markers that rule it out.</summary>
public sealed class SharedRegionRow
{
    internal SharedRegionRow(SharedRegion region) => Region = region;

    public string Family => Region.Haplotypes.Family.Id;

    public int Chromosome => Region.Place.Chromosome;

    /// <summary>For the table view.</summary>
    [Hidden]
    public string ChromosomeName => Region.Place.Study.NameOf(Chromosome);

    public double Start => Region.Start;

    public double End => Region.End;

    public int? StartBasePair => Region.StartBasePair;

    public int? EndBasePair => Region.EndBasePair;

    public string StartMarker => Region.StartMarker.Name;

    public string EndMarker => Region.EndMarker.Name;

    /// <summary>Who received the crossover there. Empty at the end of the map.</summary>
    public string? StartBoundBy => Either(Region.BoundBy(Region.Opening));

    public string? EndBoundBy => Either(Region.BoundBy(Region.Closing));

    public RegionSharing Sharing => Region.Sharing;

    public int CarrierCount => Region.Carriers.Length;

    public int AffectedCount => Region.Carriers.Length + Region.NonCarriers.Length;

    public string? Carriers => Names(Region.Carriers);

    public string? NonCarriers => Names(Region.NonCarriers);

    public string? UnaffectedCarriers => Names(Region.UnaffectedCarriers);

    internal SharedRegion Region { get; }

    private static string? Either(string[] names) =>
        names is [] ? null : string.Join(" or ", names);

    private string? Names(int[] people) => Cell.List(people.Select(Region.Haplotypes.IdOf));
}
