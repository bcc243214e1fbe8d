using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// A reference map of cM against base pairs, such as HapMap's or Rutgers', or one in PLINK's format.
/// </summary>
internal sealed class GeneticMap(ProblemLog log)
{
    // In base pairs. Maps stop short of the telomeres by less.
    private const double FurthestBeyondEnd = 10e6;

    private readonly Dictionary<int, Curves> chromosomes = [];

    public static GeneticMap Read(StudyDraft draft, ChromosomeNames names)
    {
        GeneticMap map = new(draft.Log);
        var byChromosome = draft
            .Options.GeneticMapPaths.SelectMany(path =>
                InCentimorgans(ReadFile(draft.Files.ReadText(path), draft), names, draft.Log)
            )
            .GroupBy(point => names.Analysed(point.Chromosome)!.Value);
        foreach (IGrouping<int, MapEntry> points in byChromosome)
        {
            draft.Work.ThrowIfCancelled();
            map.Add(points.Key, [.. points.OrderBy(point => point.BasePair)]);
        }

        return map;
    }

    /// <summary>NaN on a chromosome that the map lacks.</summary>
    public MapPosition Locate(int chromosome, double basePair)
    {
        Curves? curves = chromosomes.GetValueOrDefault(chromosome);
        return new MapPosition(
            curves?.Average.At(basePair) ?? double.NaN,
            curves?.Female?.At(basePair) ?? double.NaN,
            curves?.Male?.At(basePair) ?? double.NaN
        );
    }

    /// <summary>Markers far past the map's ends show that it is partial, or another genome's.</summary>
    public void WarnOfOutliers(int chromosome, MapEntry[] markers, double[] basePairs)
    {
        if (chromosomes.GetValueOrDefault(chromosome)?.Average is not { } line)
        {
            log.Warn(
                markers[0].Place,
                "BeyondGeneticMap",
                $"The genetic map lacks chromosome {markers[0].Chromosome}, so its markers get no position. "
                    + "Give -GeneticMapPath a file for each chromosome."
            );
            return;
        }

        bool IsFar(double place) =>
            Math.Max(line.Start - place, place - line.End) > FurthestBeyondEnd;
        MapEntry[] far = [.. markers.Where((_, row) => IsFar(basePairs[row]))];
        if (far.Length > 0)
        {
            log.Warn(
                far[0].Place,
                "BeyondGeneticMap",
                $"On chromosome {far[0].Chromosome}, "
                    + $"{Phrases.Count(far.Length, "marker lies", "markers lie")} over 10 Mb past "
                    + "the genetic map, which was continued at its mean rate: "
                    + $"{Phrases.List(far.Select(entry => entry.Marker), 5)}. "
                    + "Check that the map is whole, and of the same build."
            );
        }
    }

    private void Add(int chromosome, MapEntry[] points)
    {
        ChromosomePositions positions = new(points, log);
        positions.Read(centimorgans: 1);
        int[] rows =
        [
            .. Enumerable
                .Range(0, points.Length)
                .Where(row => !double.IsNaN(positions.Average[row]))
                .DistinctBy(row => points[row].BasePair),
        ];
        foreach ((int left, int right) in rows.Zip(rows.Skip(1)))
        {
            if (positions.Average[right] < positions.Average[left])
            {
                throw points[right]
                    .Place.Fault(
                        "InvalidGeneticMap",
                        "The cM fall here while the base pairs rise. "
                            + "A genetic map must keep them in one order."
                    );
            }
        }

        Polyline? Line(Func<MapPosition, double> value) =>
            Polyline.Through(
                rows.Select(row => (From: points[row].BasePair, To: value(positions[row])))
                    .Where(point => !double.IsNaN(point.To))
            );
        if (Line(position => position.Average) is { } average)
        {
            chromosomes[chromosome] = new Curves(
                average,
                Line(position => position.Female),
                Line(position => position.Male)
            );
        }
    }

    private static MarkerMap ReadFile(SourceText text, StudyDraft draft)
    {
        static bool HasBoth(MapColumns columns) =>
            columns.HasGenetic
                ? columns.Physical.Length + columns.Plain.Length > 0
                : columns.Physical.Length > 0 && columns.Plain.Length > 0;
        bool hasPlinkColumns =
            text.Lines.Count > 0 && text.Words(text.Lines[0]) is [_, _, _, _] or [_, _, _, _, _, _];
        MarkerMap? map = MapTable.Read(text, HasBoth, draft)
            ?? (hasPlinkColumns ? MapFile.Read(text, draft) : null);
        return map is not null && map.Entries.Exists(point => point.BasePair > 0)
            ? map
            : throw text.Place.Fault(
                "InvalidGeneticMap",
                "A genetic map needs the columns Chromosome, BP and cM, or PLINK's four."
            );
    }

    /// <summary>The points that have both positions, after the check of their unit.</summary>
    private static IEnumerable<MapEntry> InCentimorgans(
        MarkerMap map,
        ChromosomeNames names,
        ProblemLog log
    )
    {
        MapEntry[] Usable(int? chromosome, IEnumerable<MapEntry> all) =>
            [
                .. all.Select(point => chromosome == names.XNumber ? point.OnX() : point)
                    .Where(point => point.BasePair >= 0 && !double.IsNaN(point.Position)),
            ];
        MapEntry[][] points =
        [
            .. map
                .Entries.GroupBy(point => names.Analysed(point.Chromosome))
                .Where(group => group.Key is not null)
                .Select(group => Usable(group.Key, group))
                .Where(group => group.Length > 0),
        ];
        if (Array.Find(points, MapUnitCheck.IsFlat) is [MapEntry flat, ..])
        {
            throw map.Place.Fault(
                "InvalidGeneticMap",
                $"Every point of chromosome {flat.Chromosome} is at {flat.Position} cM, "
                    + "so this is not a genetic map."
            );
        }

        IEnumerable<MapEntry> all = points.SelectMany(group => group);
        return MapUnitCheck.Recognise(map, points, log) != MapUnit.Morgan
            ? all
            : all.Select(point =>
                point with
                {
                    Position = 100 * point.Position,
                    Female = 100 * point.Female,
                    Male = 100 * point.Male,
                }
            );
    }

    private sealed record Curves(Polyline Average, Polyline? Female, Polyline? Male);
}
