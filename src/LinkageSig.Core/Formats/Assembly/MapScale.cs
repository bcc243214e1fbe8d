using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// Brings a map's positions to Haldane cM, and refuses a map whose unit is in doubt.
/// </summary>
internal sealed class MapScale(StudyDraft draft)
{
    // No chromosome is 1,000 cM long, and none is 4 Morgans.
    private const double LongestInCentimorgans = 1000;
    private const double LongestInMorgans = 4;
    private const double BasePairsPerCentimorgan = 1e6;

    private readonly GeneticMap? reference =
        draft.Options.GeneticMapPaths.Count > 0 ? GeneticMap.Read(draft) : null;

    /// <summary>
    /// Haldane's distance at Kosambi's θ = tanh(2d) / 2, in a form that cannot overflow.
    /// </summary>
    public static double KosambiToHaldane(double centimorgans) =>
        2 * centimorgans + 50 * Math.Log((1 + Math.Exp(-centimorgans / 25)) / 2);

    /// <summary>The position of each entry; NaN where it has none.</summary>
    public double[] Convert(MarkerMap map, List<AutosomalEntry> entries)
    {
        if (map.Style == MapStyle.Linkage || entries.Count == 0)
        {
            return [.. entries.Select(item => item.Entry.Position)];
        }

        MapUnit unit = reference is not null ? MapUnit.BasePair : draft.Options.MapUnit;
        unit = unit == MapUnit.Auto ? Recognise(map, entries) : unit;
        if (unit == MapUnit.BasePair && reference is null)
        {
            draft.Log.Warn(
                map.Place,
                "PhysicalMap",
                "Base pairs were converted at 1 cM per Mb, which is rough. "
                    + "-GeneticMapPath interpolates from a real map."
            );
        }

        var positions = new double[entries.Count];
        for (int i = 0; i < positions.Length; i++)
        {
            (MapEntry entry, int chromosome) = entries[i];
            double basePair = double.IsNaN(entry.BasePair) ? entry.Position : entry.BasePair;
            positions[i] =
                entry.BasePair < 0
                    ? double.NaN
                    : unit switch
                    {
                        MapUnit.Morgan => Math.Round(100 * entry.Position, 9),
                        MapUnit.BasePair => reference?.Interpolate(chromosome, basePair)
                            ?? basePair / BasePairsPerCentimorgan,
                        _ => entry.Position,
                    };
            if (Math.Abs(positions[i]) > 100 * LongestInCentimorgans)
            {
                throw entry.Place.Fault(
                    "MapUnit",
                    $"Marker {entry.Marker} would be at {positions[i]:G6} cM. "
                        + "Check the position and -MapUnit."
                );
            }
        }

        MapFunction function = draft.Options.MapFunction;
        if (
            function == MapFunction.Auto
            && map.Function == MapFunction.Kosambi
            && unit != MapUnit.BasePair
        )
        {
            function = MapFunction.Kosambi;
            draft.Log.Warn(
                map.Place,
                "KosambiMap",
                "The map is taken as Kosambi, so results are at longer, Haldane positions. "
                    + "-MapFunction confirms or overrides this."
            );
        }

        if (function == MapFunction.Kosambi)
        {
            KosambiToHaldane(positions, entries);
        }

        return positions;
    }

    private MapUnit Recognise(MarkerMap map, List<AutosomalEntry> entries)
    {
        const string BasePairRemedy =
            "Give -GeneticMapPath to interpolate cM from base pairs, "
            + "or -MapUnit BasePair for 1 cM per Mb.";
        if (map.Unit is MapUnit.BasePair or MapUnit.Morgan)
        {
            return map.Unit;
        }

        Dictionary<int, List<MapEntry>> byChromosome = [];
        MapEntry? furthest = null;
        foreach (
            (MapEntry entry, int chromosome) in entries.Where(item =>
                !double.IsNaN(item.Entry.Position)
            )
        )
        {
            (
                byChromosome.TryGetValue(chromosome, out List<MapEntry>? group)
                    ? group
                    : byChromosome[chromosome] = []
            ).Add(entry);
            furthest =
                furthest is null || Math.Abs(entry.Position) > Math.Abs(furthest.Position)
                    ? entry
                    : furthest;
        }

        MapEntry[][] chromosomes = [.. byChromosome.Values.Select(group => group.ToArray())];
        if (furthest is null)
        {
            return MapUnit.Centimorgan;
        }

        double largest = Math.Abs(furthest.Position);
        if (
            largest > LongestInCentimorgans
            && (map.Unit == MapUnit.Auto || largest > 100 * LongestInCentimorgans)
        )
        {
            throw furthest.Place.Fault(
                "MapUnit",
                $"Marker {furthest.Marker} is at {largest}, which looks like base pairs. "
                    + $"{BasePairRemedy} If these are cM, give -MapUnit Centimorgan."
            );
        }

        if (
            chromosomes.FirstOrDefault(group =>
                group.Length > 1 && Array.TrueForAll(group, entry => entry.Position == 0)
            ) is
            { } flat
        )
        {
            string remedy =
                flat[0].BasePair > 0 ? BasePairRemedy : "Give a map with their positions.";
            throw map.Place.Fault(
                "MapUnit",
                $"Every marker of chromosome {flat[0].Chromosome} is at 0 cM. "
                    + $"{remedy} If that is right, give -MapUnit Centimorgan."
            );
        }

        return map.Unit == MapUnit.Auto && largest <= LongestInMorgans
            ? JudgeShortMap(map, chromosomes)
            : MapUnit.Centimorgan;
    }

    /// <summary>A map that ends before 4 is in Morgans, or covers a small region.</summary>
    private MapUnit JudgeShortMap(MarkerMap map, MapEntry[][] chromosomes)
    {
        double Span(Func<MapEntry, double> value) =>
            chromosomes.Sum(group => group.Max(value) - group.Min(value));
        double length = Span(entry => entry.Position);
        double physical = Span(entry => Math.Max(0, entry.BasePair)) / BasePairsPerCentimorgan;
        if (length == 0 || (physical > length / 10 && physical < 10 * length))
        {
            return MapUnit.Centimorgan;
        }

        if (physical > 30 * length)
        {
            draft.Log.Warn(
                map.Place,
                "MapUnit",
                "The base pairs show that the positions are in Morgans, so they were converted. "
                    + "-MapUnit overrides this."
            );
            return MapUnit.Morgan;
        }

        string doubt = $"No position is above {LongestInMorgans}, so the map may be in Morgans.";
        if (
            chromosomes.Count(group => group.Length > 1) > 1
            || (length >= 0.3 && chromosomes.Any(group => group.Length >= 5))
        )
        {
            throw map.Place.Fault(
                "MapUnit",
                $"{doubt} Give -MapUnit Morgan or -MapUnit Centimorgan."
            );
        }

        draft.Log.Warn(map.Place, "MapUnit", $"{doubt} It was read as cM; -MapUnit settles it.");
        return MapUnit.Centimorgan;
    }

    /// <summary>
    /// Keeps each chromosome's first position, and the recombination fraction between neighbours.
    /// </summary>
    private static void KosambiToHaldane(double[] positions, List<AutosomalEntry> entries)
    {
        double[] kosambi = [.. positions];
        int[] order =
        [
            .. Enumerable
                .Range(0, positions.Length)
                .Where(i => !double.IsNaN(kosambi[i]))
                .OrderBy(i => (entries[i].Chromosome, kosambi[i])),
        ];
        foreach ((int left, int right) in order.Zip(order.Skip(1)))
        {
            if (entries[left].Chromosome == entries[right].Chromosome)
            {
                positions[right] = Math.Round(
                    positions[left] + KosambiToHaldane(kosambi[right] - kosambi[left]),
                    9
                );
            }
        }
    }
}
