using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>Reads a map whose header names its columns, in any order.</summary>
internal sealed class MapTable
{
    private const int RowsSampled = 1000;

    private readonly TextTable table;
    private readonly StudyDraft draft;
    private readonly MapColumns columns;
    private readonly int genetic;
    private readonly int physical;

    // The columns of positions in which a mark groups thousands, as a cell with two marks shows.
    private readonly int[] grouped;

    private MapTable(TextTable table, StudyDraft draft)
    {
        (this.table, this.draft) = (table, draft);
        columns = MapColumns.Of(table.Header);
        bool HasTwoMarks(string cell) => cell.Length - Cells.WithoutThousandsMarks(cell).Length > 1;
        grouped =
        [
            .. columns
                .Plain.Concat(columns.Physical)
                .Where(column => table.Rows.Take(RowsSampled).Any(row => HasTwoMarks(row[column]))),
        ];
        (int[] positions, int[] basePairs) = (columns.Genetic, columns.Physical);
        if (columns.Plain.Length > 0 && columns.HasGenetic && HoldsBasePairs(columns.Plain[0]))
        {
            basePairs = basePairs.Length > 0 ? basePairs : columns.Plain;
        }
        else if (columns.Plain.Length > 0 && Array.TrueForAll(positions, columns.MayHoldGaps))
        {
            positions = columns.Plain;
        }

        bool usesBasePairs = positions.Length == 0 || draft.Options.GeneticMapPaths.Count > 0;
        genetic = Choose(positions);
        physical = usesBasePairs ? Choose(basePairs) : basePairs.FirstOrDefault(-1);
    }

    /// <summary>Null if no header names a position and what the test asks for.</summary>
    public static MarkerMap? Read(SourceText text, Predicate<MapColumns> isEnough, StudyDraft draft)
    {
        bool IsHeader(string[] names) =>
            !names.Any(Cells.IsNumber)
            && MapColumns.Of(names) is { HasPosition: true } columns
            && isEnough(columns);
        if (TextTable.Find(text, IsHeader, mustFitRows: true) is not { } table)
        {
            return null;
        }

        MarkerMap map = new MapTable(table, draft).Read();
        MapTitles.WarnOfUnread(text, table.HeaderLine, map, draft);
        return map;
    }

    private MarkerMap Read()
    {
        string? named = columns.Chromosome < 0 ? UnnamedChromosome() : null;
        List<MapEntry> entries = [.. table.Rows.Select(row => EntryOf(row, named))];
        int unitColumn = genetic >= 0 ? genetic : Math.Max(columns.Female, columns.Male);
        bool hasOneSex = genetic < 0 && (columns.Female < 0) != (columns.Male < 0);
        if (
            hasOneSex
            && !entries.TrueForAll(entry =>
                entry.Chromosome is "23" || ChromosomeNames.IsX(entry.Chromosome)
            )
        )
        {
            draft.Log.Warn(
                table.Place,
                "MapColumn",
                $"It has only one sex's map, {table.Header[unitColumn]}, which is used for both. "
                    + "Add the sex-averaged positions if you have them."
            );
        }

        if (unitColumn >= 0 && columns.MayHoldGaps(unitColumn))
        {
            RefuseGaps(entries, unitColumn);
        }

        return new MarkerMap(new Place(table.Source), MapStyle.Merlin, entries)
        {
            Unit = unitColumn < 0 ? MapUnit.Auto : columns.UnitOf(unitColumn),
            Function = unitColumn < 0 ? MapFunction.Auto : columns.FunctionOf(unitColumn),
        };
    }

    private MapEntry EntryOf(TableRow row, string? chromosome)
    {
        draft.Work.ThrowIfCancelled();
        foreach (int column in grouped)
        {
            row.Cells[column] = Cells.WithoutThousandsMarks(row[column]);
        }
        Place place = table.At(row);
        string marker = row[columns.Marker];
        double female = MapCells.Position(row[columns.Female], marker, place);
        double male = MapCells.Position(row[columns.Male], marker, place);
        double scale = physical < 0 ? 1 : columns.BasePairsPerUnit(physical);
        double basePair =
            scale == 1
                ? MapCells.BasePair(row[physical], marker, place)
                : Math.Round(scale * MapCells.Position(row[physical], marker, place));
        bool hasBothSexes = columns.Female >= 0 && columns.Male >= 0;
        double position =
            genetic >= 0 ? MapCells.Position(row[genetic], marker, place)
            : hasBothSexes ? (female + male) / 2
            : columns.HasGenetic ? (columns.Female >= 0 ? female : male)
            : WithoutCentimorgans(row, scale);
        chromosome ??= row[columns.Chromosome];
        string name = MapCells.Name(marker, chromosome, row[physical >= 0 ? physical : genetic]);
        return new MapEntry(name, chromosome, position, place, basePair)
        {
            Female = female,
            Male = male,
            IsUnnamed = marker == ".",
        };
    }

    /// <summary>The position in a map that is only physical: PLINK's dummy, unless told.</summary>
    private double WithoutCentimorgans(TableRow row, double basePairsPerUnit)
    {
        if (basePairsPerUnit == 1 || draft.Options.GeneticMapPaths.Count > 0)
        {
            return 0;
        }

        return draft.Options.MapUnit switch
        {
            MapUnit.BasePair => 0,
            MapUnit.Centimorgan => MapCells.Position(
                row[physical],
                row[columns.Marker],
                table.At(row)
            ),
            _ => throw table.Place.Fault(
                "MapUnit",
                $"The positions are in {table.Header[physical]}. Give -GeneticMapPath to "
                    + "interpolate cM from them. -MapUnit Centimorgan takes the numbers as cM."
            ),
        };
    }

    private string UnnamedChromosome() =>
        draft.Options.Chromosomes.Count > 0 && columns.Marker >= 0 && table.Header.Length == 2
            ? $"{draft.UnnamedChromosome}"
            : ChromosomeNames.InFileName(table.Source)
                ?? (
                    columns.Marker >= 0
                    && (table.Header.Length == 2 || draft.Options.Chromosomes.Count == 1)
                        ? $"{draft.UnnamedChromosome}"
                        : throw table.Place.Fault(
                            columns.Marker >= 0 ? "InvalidMap" : "InvalidGeneticMap",
                            "There is no Chromosome column, and no chromosome in the file's name, "
                                + "as in map_chr8.txt."
                        )
                );

    private bool HoldsBasePairs(int column) =>
        table
            .Rows.Take(RowsSampled)
            .Any(row =>
                MapCells.BasePair(row[column], row[columns.Marker], table.At(row))
                > MapUnitCheck.LongestInCentimorgans
            );

    private int Choose(int[] candidates)
    {
        if (candidates.Length > 1)
        {
            string names = Phrases.List(candidates.Select(column => table.Header[column]));
            draft.Log.Warn(
                table.Place,
                "MapColumn",
                $"Of the columns {names}, the first is used. Remove it to use another."
            );
        }

        return candidates.FirstOrDefault(-1);
    }

    /// <summary>Positions rise down a file that is in map order, and gaps rise and fall.</summary>
    private void RefuseGaps(List<MapEntry> entries, int column)
    {
        MapEntry? lower = entries
            .Skip(1)
            .Where(
                (entry, before) =>
                    entry.Chromosome == entries[before].Chromosome
                    && entry.Position > 0
                    && entry.Position < entries[before].Position
            )
            .FirstOrDefault();
        if (lower is not null)
        {
            throw lower.Place.Fault(
                "InvalidMap",
                $"{table.Header[column]} falls here, so it may hold the gaps between markers. "
                    + "Give each marker's position, in a column named Position."
            );
        }
    }
}
