using System.Globalization;
using System.Text;
using ExcelDataReader;
using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>An Excel workbook, with each sheet as CSV text whose lines are its rows.</summary>
internal sealed class Workbook
{
    private const long MostCells = 100_000_000;

    private readonly Place place;
    private readonly List<(string Name, SourceText Text)> sheets = [];
    private readonly HashSet<SourceText> used = [];

    public Workbook(string path, ArraySegment<byte> bytes, Work work)
    {
        place = new Place(path);
        try
        {
            // The library asks for Windows-1252, whatever the workbook holds.
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            using MemoryStream stream = new(bytes.Array!, bytes.Offset, bytes.Count);
            using IExcelDataReader reader = ExcelReaderFactory.CreateReader(stream);
            do
            {
                if (
                    reader.VisibleState == "visible"
                    && ReadSheet(reader, work) is { Lines.Count: > 0 } text
                )
                {
                    sheets.Add((reader.Name, text));
                }
            } while (reader.NextResult());
        }
        catch (Exception fault)
            when (fault is not (OperationCanceledException or FatalProblemException))
        {
            // The library lets through whatever its zip and XML readers throw.
            throw place.Fault(
                "NotText",
                "This is a zip archive, or a workbook that is damaged, locked or not Excel's. "
                    + "Save the sheet as .xlsx or CSV, or unpack the archive."
            );
        }
    }

    /// <summary>By the signature of .xlsx or .xls.</summary>
    public static bool Recognises(ReadOnlySpan<byte> bytes) =>
        bytes is [0x50, 0x4b, 3, 4, ..] or [0xd0, 0xcf, 0x11, 0xe0, ..];

    /// <summary>
    /// The first sheet that suits and has not been read, so that one workbook may be named for the
    /// pedigree and again for its phenotypes or map.
    /// </summary>
    public SourceText Sheet(Predicate<SourceText>? suits)
    {
        if (sheets.Count == 0)
        {
            throw place.Fault("NotText", "The workbook has no sheet with anything on it.");
        }

        SourceText chosen = sheets
            .Select(sheet => sheet.Text)
            .MinBy(text => (suits?.Invoke(text) == false, used.Contains(text)))!;
        used.Add(chosen);
        return chosen;
    }

    /// <summary>The names of the sheets that suit and were not read.</summary>
    public string[] Unread(Predicate<SourceText> suits) =>
        [
            .. sheets
                .Where(sheet => !used.Contains(sheet.Text) && suits(sheet.Text))
                .Select(sheet => sheet.Name),
        ];

    /// <summary>Names the sheets that hold a table of people and were not read.</summary>
    public Problem? UnreadSheets()
    {
        string[] names = Unread(text => PersonTable.Find(text) is not null);
        return names.Length == 0
            ? null
            : place.Warning(
                "UnreadSheet",
                $"These sheets were not read: {Phrases.List(names)}. Put the whole pedigree on one "
                    + "sheet, and name the workbook in -PhenotypePath once for each sheet of "
                    + "phenotypes."
            );
    }

    private SourceText ReadSheet(IExcelDataReader reader, Work work)
    {
        Limit cells = new(MostCells, "cells in one table");
        cells.Check((long)reader.RowCount * reader.FieldCount, place);
        List<string[]> rows = [];
        while (reader.Read())
        {
            work.ThrowIfCancelled();
            rows.Add([
                .. Enumerable.Range(0, reader.FieldCount).Select(cell => TextOf(reader, cell)),
            ]);
        }

        // A family's id is often merged down its rows.
        foreach (CellRange range in reader.MergeCells ?? [])
        {
            for (int row = range.FromRow + 1; row <= Math.Min(range.ToRow, rows.Count - 1); row++)
            {
                if (range.FromColumn == range.ToColumn && range.FromColumn < reader.FieldCount)
                {
                    rows[row][range.FromColumn] = rows[range.FromRow][range.FromColumn];
                }
            }
        }

        int[] columns =
        [
            .. Enumerable
                .Range(0, reader.FieldCount)
                .Where(column => rows.Exists(row => row[column].Length > 0)),
        ];
        StringBuilder text = new();
        foreach (string[] row in rows)
        {
            text.AppendJoin(',', columns.Select(column => row[column])).Append('\n');
            Limit.FileBytes.Check(2L * text.Length, place);
        }

        return new SourceText(
            place.File!,
            Encoding.UTF8.GetBytes(TextDecoder.Tidy(text.ToString()))
        );
    }

    private static string TextOf(IExcelDataReader reader, int column)
    {
        string text = reader.GetValue(column) switch
        {
            null => reader.GetCellError(column) switch
            {
                null => "",
                CellError.NA or CellError.NULL => "NA",
                CellError error => $"{error}!",
            },
            DateTime date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
            double number
                when reader.GetNumberFormatString(column, CultureInfo.InvariantCulture)
                    is ['0', '0', ..] format
                    && format.All(digit => digit == '0')
                    && double.IsInteger(number) => number.ToString(
                format,
                CultureInfo.InvariantCulture
            ),
            object value => $"{Convert.ToString(value, CultureInfo.InvariantCulture)}",
        };
        text = text.ReplaceLineEndings(" ").Replace('\t', ' ').Trim();
        return text.AsSpan().ContainsAny(',', '"') ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }
}
