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
/// <param name="Typed">Its index in <see cref="TypedMarkers"/>.</param>
internal readonly record struct AutosomalEntry(MapEntry Entry, int Chromosome, int Typed);

/// <summary>
/// Joins the typed markers to the maps, and leaves out those that are not on an autosome or X.
/// </summary>
internal sealed class MarkerPlacer
{
    private readonly StudyDraft draft;
    private readonly TypedMarkers typed;

    // [typed marker]: its first row in the maps.
    private readonly MapEntry?[] mapped;
    private readonly List<PlacedMarker> placed;

    public MarkerPlacer(StudyDraft draft)
    {
        this.draft = draft;
        typed = new TypedMarkers(draft);
        (mapped, placed) = (new MapEntry?[typed.Count], new(typed.Count));
    }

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
        if (typed.Count == 0)
        {
            return [];
        }

        if (draft.Maps.Count == 0 && draft.Options.IbdPaths.Count == 0)
        {
            throw new Place(typed[0].Marker.Place.File).Fault(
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
            Enumerable
                .Range(0, typed.Count)
                .Where(i => mapped[i] is null)
                .Select(i => NotInMap(typed[i].Marker))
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

    private List<AutosomalEntry> Autosomal(MarkerMap map, ChromosomeNames names)
    {
        List<AutosomalEntry> entries = new(map.Entries.Count);
        List<MapEntry> others = [];
        (string? Label, int? Number) chromosome = default;
        foreach (MapEntry entry in map.Entries)
        {
            int index = typed.Find(entry.Marker);
            bool isTyped = index != TypedMarkers.None;
            chromosome =
                entry.Chromosome == chromosome.Label
                    ? chromosome
                    : (entry.Chromosome, names.Analysed(entry.Chromosome));
            if (isTyped && (mapped[index] ??= entry) is var first && !ReferenceEquals(first, entry))
            {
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
            else if (chromosome.Number is { } number)
            {
                entries.Add(
                    new AutosomalEntry(
                        number == names.XNumber ? entry.OnX() : OnAutosome(entry),
                        number,
                        index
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
        (MapEntry entry, int chromosome, int index) = row;
        if (index == TypedMarkers.None)
        {
            return;
        }

        (MarkerName marker, int table, int column) = typed[index];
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
                new PlacedMarker(marker, chromosome, position.Average, table, column)
                {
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
