using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>The one way from any map's entries to checked positions in Haldane cM.</summary>
internal sealed class MapScale(StudyDraft draft, ChromosomeNames names)
{
    private readonly Dictionary<(int Chromosome, char Arm), (double Start, double End)> arms = [];
    private readonly GeneticMap? reference =
        draft.Options.GeneticMapPaths.Count > 0 ? GeneticMap.Read(draft, names) : null;

    /// <summary>
    /// Haldane's distance at Kosambi's θ = tanh(2d) / 2, in a form that cannot overflow.
    /// </summary>
    public static double KosambiToHaldane(double centimorgans) =>
        2 * centimorgans + 50 * Math.Log((1 + Math.Exp(-centimorgans / 25)) / 2);

    /// <summary>The position of each entry; NaN where it has none.</summary>
    public MapPosition[] Convert(MarkerMap map, List<AutosomalEntry> entries)
    {
        if (entries.Count == 0)
        {
            return [];
        }

        var rowsOf = Enumerable.Range(0, entries.Count).ToLookup(row => entries[row].Chromosome);
        MapEntry[][] chromosomes =
        [
            .. rowsOf.Select(rows => rows.Select(row => entries[row].Entry).ToArray()),
        ];
        MapUnit unit = UnitOf(map, chromosomes);
        bool inPositionColumn = unit == MapUnit.BasePair && HasBasePairsForPositions(map);
        bool isKosambi = IsKosambi(map, unit);
        var result = new MapPosition[entries.Count];
        foreach ((IGrouping<int, int> rows, MapEntry[] own) in rowsOf.Zip(chromosomes))
        {
            draft.Work.ThrowIfCancelled();
            ChromosomePositions positions = new(own, draft.Log);
            if (unit == MapUnit.BasePair)
            {
                positions.Locate(basePair => Locate(rows.Key, basePair), inPositionColumn);
            }
            else
            {
                positions.Read(unit == MapUnit.Morgan ? 100 : 1);
            }

            double[] basePairs = positions.BasePairs(inPositionColumn);
            reference?.WarnOfOutliers(rows.Key, own, basePairs);
            RefuseAbsurd(own, positions.Average);
            RefuseOverlappingArms(rows.Key, own, positions.Average);
            if (isKosambi)
            {
                positions.ConvertFromKosambi();
            }

            foreach ((int index, int row) in rows.Index())
            {
                result[row] = positions[index] with { BasePair = basePairs[index] };
            }
        }

        return result;
    }

    private MapPosition Locate(int chromosome, double basePair) =>
        reference?.Locate(chromosome, basePair)
        ?? new MapPosition(basePair / MapUnitCheck.BasePairsPerCentimorgan, double.NaN, double.NaN);

    private MapUnit UnitOf(MarkerMap map, MapEntry[][] chromosomes)
    {
        MapEntry[][] placed =
        [
            .. chromosomes
                .Select(entries => Array.FindAll(entries, entry => !double.IsNaN(entry.Position)))
                .Where(entries => entries.Length > 0),
        ];
        MapUnit given = draft.Options.MapUnit;
        MapUnit unit =
            reference is not null ? MapUnit.BasePair
            : map.Style == MapStyle.Linkage && given != MapUnit.BasePair ? MapUnit.Centimorgan
            : given != MapUnit.Auto ? given
            : MapUnitCheck.Recognise(map, placed, draft.Log);
        if (unit != MapUnit.BasePair && given != MapUnit.Centimorgan)
        {
            MapUnitCheck.RefuseFlat(map, placed);
        }

        if (unit == MapUnit.BasePair && reference is null)
        {
            draft.Log.Warn(
                map.Place,
                "PhysicalMap",
                "Base pairs were converted at 1 cM per Mb, which is rough. "
                    + "-GeneticMapPath interpolates from a real map."
            );
        }

        return unit;
    }

    /// <summary>
    /// For a map that is to be read by base pairs: whether they are in its only column of
    /// positions. Refuses a map that has none.
    /// </summary>
    private bool HasBasePairsForPositions(MarkerMap map)
    {
        if (map.Entries.Exists(entry => entry.BasePair > 0))
        {
            return false;
        }

        bool areLarge = map.Entries.Exists(entry =>
            entry.Position > MapUnitCheck.LongestInCentimorgans
        );
        if (areLarge || map.Unit == MapUnit.BasePair)
        {
            return true;
        }

        string option = reference is null ? "-MapUnit BasePair" : "-GeneticMapPath";
        throw map.Place.Fault(
            "MapUnit",
            $"{option} places markers by their base pairs, and this map has none. "
                + $"Give a map that has them, or leave out {option}."
        );
    }

    private bool IsKosambi(MarkerMap map, MapUnit unit)
    {
        MapFunction given = draft.Options.MapFunction;
        if (given != MapFunction.Auto || unit == MapUnit.BasePair)
        {
            return given == MapFunction.Kosambi && map.Style != MapStyle.Linkage;
        }

        if (map.Function == MapFunction.Kosambi)
        {
            draft.Log.Warn(
                map.Place,
                "KosambiMap",
                "The map is taken as Kosambi, so results are at longer, Haldane positions. "
                    + "-MapFunction confirms or overrides this."
            );
        }

        return map.Function == MapFunction.Kosambi;
    }

    /// <summary>SOLAR takes 10p and 10q for two chromosomes, so both may start from 0.</summary>
    private void RefuseOverlappingArms(int chromosome, MapEntry[] entries, double[] positions)
    {
        foreach ((MapEntry entry, double position) in entries.Zip(positions))
        {
            char arm = char.ToLowerInvariant(entry.Chromosome[^1]);
            if (arm is not ('p' or 'q') || double.IsNaN(position))
            {
                continue;
            }

            (double start, double end) = arms.GetValueOrDefault(
                (chromosome, arm),
                (position, position)
            );
            arms[(chromosome, arm)] = (Math.Min(start, position), Math.Max(end, position));
            if (
                arms.TryGetValue((chromosome, 'p'), out var p)
                && arms.TryGetValue((chromosome, 'q'), out var q)
                && q.Start < p.End
            )
            {
                throw entry.Place.Fault(
                    "InvalidMap",
                    $"The positions on {chromosome}p and {chromosome}q overlap. "
                        + "Measure both arms from the start of the chromosome."
                );
            }
        }
    }

    private static void RefuseAbsurd(MapEntry[] entries, double[] positions)
    {
        int row = Array.FindIndex(positions, position =>
            Math.Abs(position) > 100 * MapUnitCheck.LongestInCentimorgans
        );
        if (row >= 0)
        {
            throw entries[row]
                .Place.Fault(
                    "MapUnit",
                    $"Marker {entries[row].Marker} would be at {positions[row]:G6} cM. "
                        + "Check the position and -MapUnit."
                );
        }
    }
}
