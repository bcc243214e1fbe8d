using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// Reads a marker map in the style of MERLIN, PLINK or SOLAR, or any table whose header names its
/// columns.
/// </summary>
internal static class MapFile
{
    public static MarkerMap Read(SourceText text, StudyDraft draft)
    {
        MarkerMap map = MapTable.Read(text, columns => columns.Marker >= 0, draft)
            ?? (IsSolar(text) ? ReadSolar(text) : ReadColumns(text, draft));
        Limit.Markers.Check(map.Entries.Count, text.Place);
        return map;
    }

    public static bool HasHeader(SourceText text) =>
        TextTable.Find(text, names => MapColumns.Of(names) is { Marker: >= 0, HasPosition: true })
            is not null;

    private static bool IsSolar(SourceText text) =>
        text.Lines.Count > 0
        && text.Words(text.Lines[0]) is { Length: <= 2 } words
        && (
            words.Length == 1
                ? ChromosomeNames.IsOne(words[0].TrimEnd(','))
                : words[1].ToUpperInvariant() is "KOSAMBI" or "HALDANE" or "BASEPAIR"
        );

    /// <summary>
    /// The chromosome and perhaps a map function, then a marker and its position on each line.
    /// </summary>
    private static MarkerMap ReadSolar(SourceText text)
    {
        string[] heading = text.Words(text.Lines[0]);
        string function = heading[^1].ToUpperInvariant();
        MapEntry EntryOf(TextLine line) =>
            Split(text, line) is [string marker, string position]
                ? Entry(marker, heading[0].TrimEnd(','), position, "", text.At(line))
                : throw text.At(line)
                    .Fault(
                        "InvalidMap",
                        "After its chromosome, a SOLAR map has a marker and a position on "
                            + "each line."
                    );
        return new MarkerMap(text.Place, MapStyle.Solar, [.. text.Lines.Skip(1).Select(EntryOf)])
        {
            Unit = function == "BASEPAIR" ? MapUnit.BasePair : MapUnit.Auto,
            Function = function == "HALDANE" ? MapFunction.Haldane : MapFunction.Kosambi,
        };
    }

    /// <summary>
    /// Chromosome, marker and position; then PLINK's base pair and alleles, or MERLIN's female and
    /// male positions.
    /// </summary>
    private static MarkerMap ReadColumns(SourceText text, StudyDraft draft)
    {
        static bool IsTitle(TableRow row) =>
            !ChromosomeNames.IsOne(row[0]) && !Cells.IsNumber(row[2]);
        TableRow[] all =
        [
            .. text.Lines.Select(line => new TableRow(line.Number, Split(text, line))),
        ];
        TableRow[] rows = [.. all.SkipWhile(IsTitle)];
        int width = rows.Length == 0 ? 0 : rows[0].Cells.Length;
        if (rows.Length > 0 && rows.Length < all.Length)
        {
            RefuseHeader(text, text.Lines[all.Length - rows.Length - 1], width);
        }

        if (width is < 3 or > 6)
        {
            throw text.Place.Fault(
                "InvalidMap",
                "This is not a map. Each line should have a chromosome, "
                    + "a marker and a position in cM."
            );
        }

        bool positionFirst = rows.All(row => Cells.IsNumber(row[1]) && !Cells.IsNumber(row[2]));
        bool isPlink = width is 4 or 6;

        // A .pvar with no header may leave out the cM, and end with the alleles.
        bool lacksCentimorgans =
            width == 5 && rows.All(row => row[3] is not ("" or "NA") && !Cells.IsNumber(row[3]));
        List<MapEntry> entries = new(rows.Length);
        foreach (TableRow row in rows)
        {
            draft.Work.ThrowIfCancelled();
            Place place = new(text.Path, row.Line);
            if (row.Cells.Length != width && (isPlink || row.Cells.Length is not (3 or 5)))
            {
                throw place.Fault(
                    "InvalidMap",
                    $"The line has {Phrases.Count(row.Cells.Length, "column")}, "
                        + $"where the first has {width}."
                );
            }

            (string marker, string position) = positionFirst ? (row[2], row[1]) : (row[1], row[2]);
            entries.Add(
                isPlink ? Entry(marker, row[0], position, row[3], place)
                : lacksCentimorgans ? Entry(marker, row[0], "0", position, place)
                : Entry(marker, row[0], position, "", place) with
                {
                    Female = MapCells.Position(row[3], marker, place),
                    Male = MapCells.Position(row[4], marker, place),
                }
            );
        }

        MapStyle style = isPlink || lacksCentimorgans ? MapStyle.Plink : MapStyle.Merlin;
        return new MarkerMap(text.Place, style, entries);
    }

    /// <summary>
    /// A line above the rows that has their columns is a header, and it was not understood. Words
    /// between blanks may be a title by chance, unless one of them names a column.
    /// </summary>
    private static void RefuseHeader(SourceText text, TextLine line, int width)
    {
        string content = text.Text(line);
        bool Fits(string[] names) =>
            names.Length == width && names.Skip(1).All(name => name.Length > 0);
        string[] words = text.Words(line);
        string[]? header = "\t;,"
            .Select(mark => TextTable.Split(content, mark))
            .FirstOrDefault(Fits);
        if (header is null && Fits(words) && !words.Any(Cells.IsNumber))
        {
            MapColumns columns = MapColumns.Of(words);
            header = columns.Chromosome >= 0 || columns.Marker >= 0 ? words : null;
        }

        if (header is not null)
        {
            throw text.At(line)
                .Fault(
                    "InvalidMap",
                    $"The header is not understood: {Phrases.List(header)}. "
                        + "Name the columns Chromosome, Marker, and cM or BP."
                );
        }
    }

    private static string[] Split(SourceText text, TextLine line)
    {
        string[] words = text.Words(line);
        return words.Length > 1 && words[0][^1] is not (',' or ';')
                ? Array.ConvertAll(words, word => word.Trim('"'))
            : TextTable.Split(text.Text(line), text.Bytes(line).Contains((byte)';') ? ';' : ',')
                is { Length: > 0 } cells
                ? cells
            : words;
    }

    public static MapEntry Entry(
        string marker,
        string chromosome,
        string position,
        string basePair,
        Place place
    ) =>
        new(
            MapCells.Name(marker, chromosome, basePair),
            chromosome,
            MapCells.Position(position, marker, place),
            place,
            MapCells.BasePair(basePair, marker, place)
        )
        {
            IsUnnamed = marker == ".",
        };
}
