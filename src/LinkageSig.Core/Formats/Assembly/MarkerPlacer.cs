using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// A typed marker with its place on the map, in Haldane cM, and its column in one of the draft's
/// genotype tables.
/// </summary>
internal sealed record PlacedMarker(
    MarkerName Marker,
    int Chromosome,
    double Position,
    int Table,
    int Column
)
{
    public string Name => Marker.Name;

    public bool IsOnX { get; init; }

    /// <summary>Its place on each sex's map, if its chromosome has two.</summary>
    public BySex? BySex { get; init; }

    /// <summary>NaN when the map has none.</summary>
    public double BasePair { get; init; } = double.NaN;

    public Marker ToMarker(
        IReadOnlyList<string> alleles,
        double[] frequencies,
        FrequencySource source
    )
    {
        double basePair = BasePair >= 1 ? BasePair : Marker.BasePair;
        return new Marker(Name, Chromosome, Position, alleles, frequencies)
        {
            BasePair = basePair is >= 1 and <= int.MaxValue ? (int)basePair : null,
            FrequencySource = source,
        };
    }
}

/// <summary>A map's row on an autosome or X.</summary>
internal sealed record AutosomalEntry(MapEntry Entry, int Chromosome);

/// <summary>
/// Joins the typed markers to the maps, and leaves out those that are not on an autosome or X.
/// </summary>
internal sealed class MarkerPlacer(StudyDraft draft)
{
    private readonly Dictionary<string, PlacedMarker> typed = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, MapEntry> mapped = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<PlacedMarker> placed = [];

    public static Problem NotInMap(MarkerName marker) =>
        marker.Place.Warning(
            "MarkerNotInMap",
            $"Marker {marker.Name} is not in the map, so it is skipped."
        ) with
        {
            Marker = marker.Name,
        };

    /// <summary>In map order.</summary>
    public List<PlacedMarker> Place()
    {
        IndexTypedMarkers();
        if (typed.Count == 0)
        {
            return [];
        }

        if (draft.Maps.Count == 0 && draft.Options.IbdPaths.Count == 0)
        {
            throw new Place(typed.Values.First().Marker.Place.File).Fault(
                "NoMap",
                "There are markers but no map. Put a .map file beside the pedigree, "
                    + "or give -MapPath."
            );
        }

        bool plinkNumbering = draft.Maps.Exists(map =>
            map.Style == MapStyle.Plink
            || map.Entries.Exists(entry => ChromosomeNames.Number(entry.Chromosome) == 23)
        );
        ChromosomeNames names = new(draft.AutosomeCount, plinkNumbering);
        MapScale scale = new(draft, names);
        foreach (MarkerMap map in draft.Maps)
        {
            draft.Work.ThrowIfCancelled();
            List<AutosomalEntry> entries = Autosomal(map, names);
            SkipXWithoutPositions(entries, names);
            MapPosition[] positions = scale.Convert(map, entries);
            for (int i = 0; i < positions.Length; i++)
            {
                Add(entries[i], positions[i], names);
            }
        }

        draft.Log.AddRange(
            typed
                .Values.Where(marker => !mapped.ContainsKey(marker.Name))
                .Select(marker => NotInMap(marker.Marker))
        );
        if (
            Enumerable
                .Range(0, placed.Count)
                .Any(i => i > 0 && InMapOrder(placed[i - 1], placed[i]) > 0)
        )
        {
            placed.Sort(InMapOrder);
        }

        return placed;
    }

    // Markers at one position keep the order of their columns, so that the order of the map's rows
    // does not matter.
    private static int InMapOrder(PlacedMarker a, PlacedMarker b) =>
        a.Chromosome != b.Chromosome ? a.Chromosome.CompareTo(b.Chromosome)
        : a.Position != b.Position ? a.Position.CompareTo(b.Position)
        : a.Table != b.Table ? a.Table.CompareTo(b.Table)
        : a.Column.CompareTo(b.Column);

    private void IndexTypedMarkers()
    {
        for (int table = 0; table < draft.Genotypes.Count; table++)
        {
            IReadOnlyList<MarkerName> markers = draft.Genotypes[table].Markers;
            mapped.EnsureCapacity(typed.EnsureCapacity(typed.Count + markers.Count));
            for (int column = 0; column < markers.Count; column++)
            {
                (string name, Place place) = markers[column];
                if (!typed.TryAdd(name, new PlacedMarker(markers[column], 0, 0, table, column)))
                {
                    draft.Log.Add(
                        place.Error(
                            "DuplicateMarker",
                            $"Marker {name} is also at {typed[name].Marker.Place}. "
                                + "Give each marker its own name."
                        ) with
                        {
                            Marker = name,
                        }
                    );
                }
            }
        }
    }

    private List<AutosomalEntry> Autosomal(MarkerMap map, ChromosomeNames names)
    {
        List<AutosomalEntry> entries = new(map.Entries.Count);
        List<MapEntry> others = [];
        foreach (MapEntry entry in map.Entries)
        {
            bool isTyped = typed.ContainsKey(entry.Marker);
            if (isTyped && !mapped.TryAdd(entry.Marker, entry))
            {
                MapEntry first = mapped[entry.Marker];
                if (first.Chromosome != entry.Chromosome || !first.Position.Equals(entry.Position))
                {
                    string message =
                        $"Marker {entry.Marker} has another position at {first.Place}. Remove one.";
                    draft.Log.Add(
                        entry.Place.Error("DuplicateMarker", message) with
                        {
                            Marker = entry.Marker,
                        }
                    );
                }
            }
            else if (names.Analysed(entry.Chromosome) is { } number)
            {
                entries.Add(
                    new AutosomalEntry(
                        number == names.XNumber ? entry.OnX() : OnAutosome(entry),
                        number
                    )
                );
            }
            else if (isTyped)
            {
                others.Add(entry);
            }
        }

        foreach (IGrouping<string, MapEntry> group in others.GroupBy(entry => entry.Chromosome))
        {
            string remedy = ChromosomeNames.Number(group.Key) is > 0 and < 999
                ? " If it is an autosome in this species, give -AutosomeCount."
                : "";
            draft.Log.Add(
                group
                    .First()
                    .Place.Warning(
                        "NotAutosomal",
                        $"Chromosome {group.Key} is not an autosome or X, so its markers are "
                            + $"skipped: {Phrases.List(group.Select(entry => entry.Marker), 5)}.{remedy}"
                    )
            );
        }

        return entries;
    }

    private MapEntry OnAutosome(MapEntry entry) =>
        draft.Options.SexAveraged ? entry with { Female = double.NaN, Male = double.NaN } : entry;

    /// <summary>Tools that fill in the autosomes' cM often leave X at 0.</summary>
    private void SkipXWithoutPositions(List<AutosomalEntry> entries, ChromosomeNames names)
    {
        bool IsOnX(AutosomalEntry row) => row.Chromosome == names.XNumber;
        MapEntry[] onX = [.. entries.Where(IsOnX).Select(row => row.Entry)];
        bool usesOwnPositions =
            draft.Options.GeneticMapPaths.Count == 0 && draft.Options.MapUnit != MapUnit.BasePair;
        if (
            usesOwnPositions
            && MapUnitCheck.IsFlat(onX)
            && entries.Exists(row => !IsOnX(row) && row.Entry.Position > 0)
        )
        {
            entries.RemoveAll(IsOnX);
            draft.Log.Warn(
                onX[0].Place,
                "MarkerNotInMap",
                $"Every marker of X is at {onX[0].Position} cM, so X is skipped. Give their "
                    + "positions, or -GeneticMapPath to interpolate cM from base pairs."
            );
        }
    }

    private void Add(AutosomalEntry row, MapPosition position, ChromosomeNames names)
    {
        (MapEntry entry, int chromosome) = row;
        if (!typed.TryGetValue(entry.Marker, out PlacedMarker? marker))
        {
            return;
        }

        if (double.IsNaN(position.Average))
        {
            draft.Log.Add(
                entry.Place.Warning(
                    "MarkerNotInMap",
                    $"Marker {marker.Name} has no position in cM, so it is skipped."
                ) with
                {
                    Marker = marker.Name,
                }
            );
        }
        else
        {
            placed.Add(
                marker with
                {
                    Chromosome = chromosome,
                    Position = position.Average,
                    BySex =
                        double.IsNaN(position.Female) || draft.Options.SexAveraged
                            ? null
                            : new(position.Female, position.Male),
                    BasePair = position.BasePair,
                    IsOnX = chromosome == names.XNumber,
                }
            );
        }
    }
}
