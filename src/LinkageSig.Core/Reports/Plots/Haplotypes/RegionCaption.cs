using LinkageSig.Regions;

namespace LinkageSig.Reports.Plots;

/// <summary>Says in words what a family's affected share.</summary>
internal static class RegionCaption
{
    public static string Of(PeakPlace place, FamilyHaplotypes haplotypes, SharedRegion? region)
    {
        if (region is null)
        {
            string none = place.Affection is null ? "" : "No typed affected people share here. ";
            return $"{none}The band is the peak's 1-LOD support interval.";
        }

        int affected = region.Carriers.Length + region.NonCarriers.Length;
        string verb = (region.Sharing, region.Carriers.Length) switch
        {
            (RegionSharing.Autozygous, 1) => "is autozygous",
            (RegionSharing.Autozygous, _) => "are autozygous",
            (RegionSharing.BothStrands, _) => "share both strands",
            _ => "share a strand",
        };
        string extent = (region.StartBasePair, region.EndBasePair) is (int start, int end)
            ? $"{Digits.Range(start / 1e6, end / 1e6)}\u00A0Mb"
            : $"{Digits.Range(region.Start, region.End)}\u00A0cM";
        string unaffected =
            region.UnaffectedCarriers.Length == 0
                ? ""
                : $" Unaffected with the same: {Phrases.List(region.UnaffectedCarriers.Select(haplotypes.IdOf), 5)}.";
        string from = Crossover(region.BoundBy(region.Opening)) ?? "the start of the map";
        string to = Crossover(region.BoundBy(region.Closing)) ?? "the end of the map";
        return $"{region.Carriers.Length} of {affected} typed affected {verb} over {extent}, "
            + $"from {from} to {to}.{unaffected}";
    }

    private static string? Crossover(string[] receivers) =>
        receivers.Length switch
        {
            0 => null,
            <= 2 => $"a crossover in {string.Join(" or ", receivers)}",
            _ => $"a crossover in {receivers[0]} or one of {receivers.Length - 1} relatives",
        };
}
