using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// Reads a marker map in the style of MERLIN, PLINK or SOLAR, or any table whose header names its
/// columns.
/// </summary>
internal static class MapFile
{
    public static readonly string[] ChromosomeKeys = ["CHROMOSOME", "CHR", "CHROM", "CHRM"];

    public static readonly string[] CentimorganKeys =
    [
        "CM",
        "POSITIONCM",
        "POSCM",
        "MAPCM",
        "GENETICMAPCM",
        "CENTIMORGAN",
        "CENTIMORGANS",
    ];

    public static readonly string[] BasePairKeys =
    [
        "BP",
        "POSITIONBP",
        "POSBP",
        "BASEPAIR",
        "BASEPAIRS",
        "BPPOSITION",
        "PHYSICAL",
        "PHYSICALPOSITION",
        "PHYSPOS",
        "PPOSITION",
    ];

    private static readonly string[] OtherPhysicalKeys =
    [
        "MB",
        "MBP",
        "POSMB",
        "POSITIONMB",
        "KB",
        "KBP",
        "POSKB",
        "POSITIONKB",
    ];

    private static readonly string[] MarkerKeys =
    [
        "MARKER",
        "MARKERNAME",
        "MARKERID",
        "NAME",
        "SNP",
        "SNPID",
        "RSID",
        "LOCUS",
        "ID",
    ];

    private static readonly string[] PositionKeys =
    [
        .. CentimorganKeys,
        "HALDANE",
        "HALDANECM",
        "KOSAMBI",
        "KOSAMBICM",
        "SEXAVERAGED",
        "SEXAVERAGEDPOS",
        "GENPOS",
        "GENETIC",
        "GENETICPOSITION",
        "MORGAN",
        "MORGANS",
        "POSITION",
        "POS",
        "LOCATION",
    ];

    public static MarkerMap Read(SourceText text, StudyDraft draft)
    {
        RefusePhysicalUnits(text, draft);
        MarkerMap map =
            TextTable.Find(text, IsHeader) is { } table ? ReadTable(table, draft)
            : text.Lines.Count > 0 && IsSolarHeading(text.Words(text.Lines[0])) ? ReadSolar(text)
            : ReadColumns(text, draft);
        Limit.Markers.Check(map.Entries.Count, text.Place);
        return map;
    }

    /// <summary>
    /// A header that gives only Mb or kb would pass for a title, and its positions for cM.
    /// </summary>
    private static void RefusePhysicalUnits(SourceText text, StudyDraft draft)
    {
        foreach (
            TextLine line in text.Lines.Take(draft.Options.MapUnit == MapUnit.Centimorgan ? 0 : 5)
        )
        {
            string[] names = Split(text, line);
            if (
                TextTable.Column(names, MarkerKeys) >= 0
                && TextTable.Column(names, [.. PositionKeys, .. BasePairKeys]) < 0
                && TextTable.Column(names, OtherPhysicalKeys) is >= 0 and int column
            )
            {
                throw text.At(line)
                    .Fault(
                        "MapUnit",
                        $"The positions are in {names[column]}. "
                            + "Give them in cM, or in base pairs with -GeneticMapPath. "
                            + "-MapUnit Centimorgan takes the numbers as cM."
                    );
            }
        }
    }

    private static bool IsHeader(string[] names) =>
        TextTable.Column(names, MarkerKeys) >= 0
        && !names.Any(Cells.IsNumber)
        && TextTable.Column(names, [.. PositionKeys, .. BasePairKeys]) >= 0
        && (names.Length == 2 || TextTable.Column(names, ChromosomeKeys) >= 0);

    private static MarkerMap ReadTable(TextTable table, StudyDraft draft)
    {
        int chromosome = table.Column(ChromosomeKeys);
        int marker = table.Column(MarkerKeys);
        int basePair = table.Column(BasePairKeys);
        int position = table.Column(PositionKeys);
        string unit = position < 0 ? "" : Cells.Key(table.Header[position]);
        if (table.Header.Any(name => Cells.Key(name).Contains("FEMALE", StringComparison.Ordinal)))
        {
            WarnOfSexSpecific(table.Place, draft);
        }

        string ChromosomeOf(TableRow row) =>
            chromosome >= 0 ? row[chromosome] : $"{draft.UnnamedChromosome}";
        List<MapEntry> entries =
        [
            .. table.Rows.Select(row =>
                Entry(
                    row[marker],
                    ChromosomeOf(row),
                    position < 0 ? "0" : row[position],
                    row[basePair],
                    table.At(row)
                )
            ),
        ];
        return new MarkerMap(new Place(table.Source), MapStyle.Merlin, entries)
        {
            Unit =
                CentimorganKeys.Contains(unit) ? MapUnit.Centimorgan
                : unit is "MORGAN" or "MORGANS" ? MapUnit.Morgan
                : MapUnit.Auto,
            Function = unit.StartsWith("KOSAMBI", StringComparison.Ordinal)
                ? MapFunction.Kosambi
                : MapFunction.Auto,
        };
    }

    private static bool IsSolarHeading(string[] words) =>
        words.Length <= 2
        && ChromosomeNames.IsOne(words[0].TrimEnd(','))
        && (
            words.Length == 1 || words[1].ToUpperInvariant() is "KOSAMBI" or "HALDANE" or "BASEPAIR"
        );

    /// <summary>
    /// The chromosome and perhaps a map function, then a marker and its position on each line.
    /// </summary>
    private static MarkerMap ReadSolar(SourceText text)
    {
        string[] heading = text.Words(text.Lines[0]);
        string function = heading[^1].ToUpperInvariant();
        List<MapEntry> entries =
        [
            .. text
                .Lines.Skip(1)
                .Select(line =>
                    Split(text, line) is [string marker, string position]
                        ? Entry(marker, heading[0].TrimEnd(','), position, "", text.At(line))
                        : throw text.At(line)
                            .Fault(
                                "InvalidMap",
                                "After its chromosome, a SOLAR map has a marker and a position on "
                                    + "each line."
                            )
                ),
        ];
        return new MarkerMap(text.Place, MapStyle.Solar, entries)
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
        static bool IsTitle(string[] words) =>
            !ChromosomeNames.IsOne(words[0]) && !(words.Length >= 3 && Cells.IsNumber(words[2]));
        TableRow[] rows =
        [
            .. text
                .Lines.Select(line => new TableRow(line.Number, Split(text, line)))
                .SkipWhile(row => IsTitle(row.Cells)),
        ];
        int width = rows.Length == 0 ? 0 : rows[0].Cells.Length;
        if (width is < 3 or > 6)
        {
            throw text.Place.Fault(
                "InvalidMap",
                "This is not a map. Each line should have a chromosome, "
                    + "a marker and a position in cM."
            );
        }

        bool positionFirst = rows.All(row =>
            row.Cells.Length > 2 && Cells.IsNumber(row[1]) && !Cells.IsNumber(row[2])
        );
        bool isPlink = width is 4 or 6;
        if (rows.Any(row => row.Cells.Length == 5) && !isPlink)
        {
            WarnOfSexSpecific(text.Place, draft);
        }

        List<MapEntry> entries = new(rows.Length);
        foreach ((int line, string[] words) in rows)
        {
            Place place = new(text.Path, line);
            if (words.Length != width && (isPlink || words.Length is not (3 or 5)))
            {
                throw place.Fault(
                    "InvalidMap",
                    $"The line has {Phrases.Count(words.Length, "column")}, "
                        + $"where the first has {width}."
                );
            }

            entries.Add(
                Entry(
                    words[positionFirst ? 2 : 1],
                    words[0],
                    words[positionFirst ? 1 : 2],
                    isPlink ? words[3] : "",
                    place
                )
            );
        }

        return new MarkerMap(text.Place, isPlink ? MapStyle.Plink : MapStyle.Merlin, entries);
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

    private static MapEntry Entry(
        string marker,
        string chromosome,
        string position,
        string basePair,
        Place place
    )
    {
        double Number(string text) =>
            Cells.IsMissing(text) ? double.NaN
            : Cells.TryNumber(text, out double value) ? value
            : Cells.Number(text, $"The position of {marker}", place);
        return new MapEntry(
            marker == "." ? $"{chromosome}:{basePair}" : marker,
            chromosome,
            Number(position),
            place,
            Number(basePair)
        );
    }

    private static void WarnOfSexSpecific(Place place, StudyDraft draft) =>
        draft.Log.Warn(
            place,
            "SexSpecificMap",
            "The female and male positions are ignored: analyses use the sex-averaged map."
        );
}
