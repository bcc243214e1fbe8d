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
            MapTitles.RefuseHeader(text, text.Lines[all.Length - rows.Length - 1], width);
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
        bool markerFirst =
            width == 3
            && rows.All(row => !ChromosomeNames.IsOne(row[0]) && ChromosomeNames.IsOne(row[1]));
        bool isPlink = width is 4 or 6;
        bool hasBasePairs = isPlink && HoldsBasePairs(rows, text, draft.Log);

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

            (string chromosome, string marker, string position) =
                positionFirst ? (row[0], row[2], row[1])
                : markerFirst ? (row[1], row[0], row[2])
                : (row[0], row[1], row[2]);
            entries.Add(
                isPlink ? Entry(marker, chromosome, position, hasBasePairs ? row[3] : "", place)
                : lacksCentimorgans ? Entry(marker, chromosome, "0", position, place)
                : Entry(marker, chromosome, position, "", place) with
                {
                    Female = MapCells.Position(row[3], marker, place),
                    Male = MapCells.Position(row[4], marker, place),
                }
            );
        }

        MapStyle style = isPlink || lacksCentimorgans ? MapStyle.Plink : MapStyle.Merlin;
        MarkerMap map = new(text.Place, style, entries);
        MapTitles.WarnOfUnread(text, rows[0].Line, map, draft);
        return map;
    }

    /// <summary>
    /// PLINK's base pairs are whole. Where some are not, the two positions may be any, in any order.
    /// </summary>
    private static bool HoldsBasePairs(TableRow[] rows, SourceText text, ProblemLog log)
    {
        static bool IsFraction(string cell) =>
            cell.AsSpan().ContainsAny('.', ',')
            && Cells.TryNumber(cell, out _)
            && double.IsNaN(MapCells.BasePair(cell, "", default));
        if (Array.Find(rows, row => IsFraction(row[3])) is not { } first)
        {
            return true;
        }

        log.Warn(
            new Place(text.Path, first.Line),
            "MapColumn",
            $"The fourth column has {first[3]}, so it is not PLINK's base pairs. It is not used, "
                + "and the third is taken for cM. A header that names the columns settles this."
        );
        return false;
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
