using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>Finds the unit of a map's positions, and refuses a map whose unit is in doubt.</summary>
internal static class MapUnitCheck
{
    // No chromosome is 1,000 cM long, and none is 4 Morgans.
    public const double LongestInCentimorgans = 1000;
    public const double BasePairsPerCentimorgan = 1e6;

    private const double LongestInMorgans = 4;

    // Only a centromere is this long without recombining.
    private const double LongestColdSpot = 30e6;

    private const string BasePairRemedy =
        "Give -GeneticMapPath to interpolate cM from base pairs, "
        + "or -MapUnit BasePair for 1 cM per Mb.";

    /// <param name="chromosomes">The map's entries that have a position.</param>
    public static MapUnit Recognise(MarkerMap map, MapEntry[][] chromosomes, ProblemLog log)
    {
        if (map.Unit is MapUnit.BasePair or MapUnit.Morgan)
        {
            return map.Unit;
        }

        MapEntry? furthest = chromosomes
            .SelectMany(entries => entries)
            .MaxBy(entry => Math.Abs(entry.Position));
        double largest = Math.Abs(furthest?.Position ?? 0);
        if (
            largest > LongestInCentimorgans
            && (map.Unit == MapUnit.Auto || largest > 100 * LongestInCentimorgans)
        )
        {
            throw furthest!.Place.Fault(
                "MapUnit",
                $"Marker {furthest.Marker} is at {largest}, which looks like base pairs. "
                    + $"{BasePairRemedy} If these are cM, give -MapUnit Centimorgan."
            );
        }

        return map.Unit == MapUnit.Auto && largest <= LongestInMorgans
            ? JudgeShortMap(map, chromosomes, log)
            : MapUnit.Centimorgan;
    }

    /// <summary>
    /// Whether a chromosome's markers share a dummy position: 0, or any other that their base pairs
    /// rule out.
    /// </summary>
    public static bool IsFlat(MapEntry[] entries) =>
        entries.Length > 1
        && Array.TrueForAll(entries, entry => entry.Position == entries[0].Position)
        && (entries[0].Position <= 0 || PhysicalLength(entries) > LongestColdSpot);

    public static void RefuseFlat(MarkerMap map, MapEntry[][] chromosomes)
    {
        if (Array.Find(chromosomes, IsFlat) is [MapEntry first, ..] flat)
        {
            string remedy =
                PhysicalLength(flat) > 0 ? BasePairRemedy : "Give a map with their positions.";
            throw map.Place.Fault(
                "MapUnit",
                $"Every marker of chromosome {first.Chromosome} is at {first.Position} cM. "
                    + $"{remedy} If that is right, give -MapUnit Centimorgan."
            );
        }
    }

    private static double PhysicalLength(MapEntry[] entries)
    {
        double[] known = [.. entries.Select(entry => entry.BasePair).Where(place => place > 0)];
        return known.Length == 0 ? 0 : known.Max() - known.Min();
    }

    /// <summary>A map that ends before 4 is in Morgans, or covers a small region.</summary>
    private static MapUnit JudgeShortMap(MarkerMap map, MapEntry[][] chromosomes, ProblemLog log)
    {
        double length = chromosomes.Sum(entries =>
            entries.Max(entry => entry.Position) - entries.Min(entry => entry.Position)
        );
        double physical = chromosomes.Sum(PhysicalLength) / BasePairsPerCentimorgan;
        if (length == 0 || (physical > length / 10 && physical < 10 * length))
        {
            return MapUnit.Centimorgan;
        }

        if (physical > 30 * length)
        {
            log.Warn(
                map.Place,
                "MapUnit",
                "The base pairs show that the positions are in Morgans, so they were converted. "
                    + "-MapUnit overrides this."
            );
            return MapUnit.Morgan;
        }

        string doubt = $"No position is above {LongestInMorgans}, so the map may be in Morgans.";
        if (
            chromosomes.Count(entries => entries.Length > 1) > 1
            || (length >= 0.3 && chromosomes.Any(entries => entries.Length >= 5))
        )
        {
            throw map.Place.Fault(
                "MapUnit",
                $"{doubt} Give -MapUnit Morgan or -MapUnit Centimorgan."
            );
        }

        log.Warn(map.Place, "MapUnit", $"{doubt} It was read as cM; -MapUnit settles it.");
        return MapUnit.Centimorgan;
    }
}
