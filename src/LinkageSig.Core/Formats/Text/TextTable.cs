using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;
using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

internal sealed record TableRow(int Line, string[] Cells)
{
    /// <summary>Empty for a column that the table lacks (-1).</summary>
    public string this[int column] => (uint)column < (uint)Cells.Length ? Cells[column] : "";
}

/// <summary>Named columns of text, from a delimited file or from the pipeline.</summary>
/// <param name="Delimiter">A space stands for any run of blanks.</param>
internal sealed partial record TextTable(
    string Source,
    string[] Header,
    IEnumerable<TableRow> Rows,
    char Delimiter = ',',
    int HeaderLine = 0
)
{
    private const int LinesSearched = 30;
    private const int LongestTitle = 2000;
    private const int WideTable = 50;

    public Place Place => new(Source, HeaderLine);

    public Place At(TableRow row) => new(Source, row.Line);

    /// <summary>The column with the earliest of these keys, or -1.</summary>
    public int Column(params string[] keys) => Column(Header, keys);

    public static int Column(string[] header, params string[] keys) =>
        ColumnOfKeys(Array.ConvertAll(header, Cells.Key), keys);

    /// <summary>The same, for a header that is already in keys.</summary>
    public static int ColumnOfKeys(string[] present, params string[] keys)
    {
        foreach (string key in keys)
        {
            if (Array.IndexOf(present, key) is >= 0 and int column)
            {
                return column;
            }
        }

        return -1;
    }

    /// <summary>
    /// Finds the header, below any title, and the delimiter that makes it one. Rows are read as
    /// they are asked for.
    /// </summary>
    /// <param name="mustFitRows">
    /// Whether a line of fewer or more words than the rows have is a title, whatever they say.
    /// </param>
    public static TextTable? Find(
        SourceText text,
        Func<string[], bool> isHeader,
        bool mustFitRows = false
    )
    {
        int firstLong = text.Lines.FindIndex(0, Math.Min(LinesSearched, text.Lines.Count), line =>
            line.Length > LongestTitle
        );
        int searched = firstLong < 0 ? LinesSearched : firstLong + 1;
        foreach (TextLine line in text.Lines.Take(searched).Concat(CommentsAboveRows(text)))
        {
            string content = text.Text(line).TrimStart('#');
            foreach (char delimiter in "\t;,| ")
            {
                if (!content.Contains(delimiter))
                {
                    continue;
                }

                string[] header =
                [
                    .. Split(content, delimiter).Select(name => name.Trim().Trim('"').Trim()),
                ];

                if (
                    HeaderFit.Names(text, line, header, delimiter) is { } fitted
                    && isHeader(fitted)
                )
                {
                    return Below(text, line, fitted, delimiter);
                }

                // A header in a comment may list optional columns that the rows do not have.
                if (text.Comments.Contains(line) && LineBelow(text, line) is { } row)
                {
                    header = [.. header.Take(Split(text.Text(row), delimiter).Length)];
                }

                bool isTitle = mustFitRows && delimiter == ' ' && !FitsRows(text, line, header);
                if (!isTitle && isHeader(header))
                {
                    return Below(text, line, header, delimiter);
                }
            }
        }

        return null;
    }

    /// <summary>
    /// PLINK and others begin their header with #, so a comment just above the rows is the last
    /// resort. Only a title, which has not as many words as a row, may stand above it.
    /// </summary>
    private static IEnumerable<TextLine> CommentsAboveRows(SourceText text)
    {
        if (
            text.Lines.Count == 0
            || text.Comments.Count == 0
            || text.Comments[^1].Number < text.Lines[0].Number
        )
        {
            return text.Comments.TakeLast(1);
        }

        int width = text.Words(text.Lines[text.Lines.Count / 2]).Length;
        TextLine? firstRow = text
            .Lines.Take(LinesSearched)
            .FirstOrDefault(line => text.Words(line).Length == width);
        return new[] { text.Lines[0], firstRow ?? text.Lines[0] }
            .SelectMany(row =>
                text.Comments.TakeWhile(line => line.Number < row.Number).TakeLast(1)
            )
            .Distinct();
    }

    private static TextLine? LineBelow(SourceText text, TextLine line) =>
        text.Lines.Find(other => other.Number > line.Number);

    private static bool FitsRows(SourceText text, TextLine headerLine, string[] header)
    {
        if (LineBelow(text, headerLine) is not { } first)
        {
            return true;
        }

        // A delimited line may have as many words as a title by chance.
        string[] words = text.Words(first);
        string row = text.Text(first);
        bool fits = words.Length == header.Length || Split(row, ' ').Length == header.Length;
        return words.Any(Cells.IsNumber)
            ? fits || text.Words(text.Lines[^1]).Length == header.Length
            : fits && !row.AsSpan().ContainsAny(';', ',');
    }

    private static TextTable Below(
        SourceText text,
        TextLine headerLine,
        string[] header,
        char delimiter
    )
    {
        IEnumerable<TextLine> lines = text.Lines.Where(line => line.Number > headerLine.Number);

        // Tabs that only line columns up do not mark empty cells.
        bool hasEmptyName = header.SkipLast(1).Skip(1).Contains("");
        bool rowsHaveTabs = lines.Take(1).All(line => text.Bytes(line).Contains((byte)'\t'));
        if (delimiter == '\t' && (hasEmptyName || !rowsHaveTabs))
        {
            (delimiter, header) = (' ', [.. header.Where(name => name.Length > 0)]);
        }

        IEnumerable<TableRow> rows =
            delimiter == ' ' && !lines.Take(1).Any(line => text.Bytes(line).Contains((byte)'"'))
                ? lines.Select(line => new TableRow(line.Number, text.Words(line)))
                : ReadDelimited(text, headerLine, delimiter, isWide: header.Length > WideTable);
        int named = Array.FindLastIndex(header, name => name.Length > 0) + 1;
        return new TextTable(
            text.Path,
            header[..named],
            Checked(rows, header[..named], text),
            delimiter,
            headerLine.Number
        );
    }

    /// <summary>Refuses a row that does not have the header's columns.</summary>
    public static IEnumerable<TableRow> Checked(
        IEnumerable<TableRow> rows,
        string[] header,
        SourceText text
    )
    {
        foreach (TableRow row in rows.Where(row => !IsDecoration(row)))
        {
            string[] cells = row.Cells;
            bool hasExtra =
                cells.Length > header.Length && cells[header.Length..].Any(cell => cell.Length > 0);
            if (cells.Length < header.Length || hasExtra)
            {
                throw new Place(text.Path, row.Line).Fault(
                    "ColumnCount",
                    $"The row has {Phrases.Count(cells.Length, "cell")}, but the header has "
                        + $"{header.Length}. Look for a lost cell, or a delimiter inside a value."
                );
            }

            // Files that were joined end to end repeat their header.
            if (!cells.AsSpan(0, header.Length).SequenceEqual(header))
            {
                yield return row;
            }
        }
    }

    /// <summary>The rules and the count that a database's shell or Markdown puts around rows.</summary>
    private static bool IsDecoration(TableRow row) =>
        row.Cells is ["" or ['-' or '+' or ':' or '(' or '`', ..], ..]
        && Decoration().IsMatch(string.Join(' ', row.Cells));

    private static IEnumerable<TableRow> ReadDelimited(
        SourceText text,
        TextLine headerLine,
        char delimiter,
        bool isWide
    )
    {
        int line = headerLine.Number;
        CsvConfiguration configuration = Configure(delimiter) with
        {
            // A wide table holds genotypes, whose few values can share their strings.
            CacheFields = isWide,
            BadDataFound = bad =>
            {
                if (bad.Field.TrimStart().StartsWith('"'))
                {
                    throw new Place(text.Path, line).Fault(
                        "InvalidQuotes",
                        "A quoted value is not closed where its cell ends. "
                            + "Close or remove the quotes."
                    );
                }
            },
        };
        using CsvParser parser = new(text.ReaderFrom(headerLine), configuration);
        for (; parser.Read(); line = headerLine.Number + parser.RawRow)
        {
            bool isComment =
                parser.RawRecord.AsSpan().TrimStart() is ['#', ..] or ['/', '/', ..]
                && !SourceText.StartsWithErrorValue(Encoding.UTF8.GetBytes(parser[0].Trim()));
            if (line == headerLine.Number || isComment)
            {
                continue;
            }

            string[] cells = Array.ConvertAll(parser.Record ?? [], cell => cell.Trim());
            if (cells.Any(cell => cell is not ("" or "\u001a")))
            {
                yield return new TableRow(line, cells);
            }
        }
    }

    /// <summary>The cells of one line.</summary>
    public static string[] Split(string line, char delimiter)
    {
        if (delimiter == ' ')
        {
            return line.Contains('"')
                ? [.. WordOrQuotation().Matches(line).Select(word => word.Groups["text"].Value)]
                : line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
        }

        return line.Contains('"')
            ? SplitQuoted(line, delimiter)
            : line.Split(delimiter, StringSplitOptions.TrimEntries);
    }

    private static string[] SplitQuoted(string line, char delimiter)
    {
        using CsvParser parser = new(new StringReader(line), Configure(delimiter));
        return parser.Read() ? parser.Record ?? [] : [];
    }

    private static CsvConfiguration Configure(char delimiter) =>
        new(CultureInfo.InvariantCulture)
        {
            Delimiter = $"{delimiter}",
            IgnoreBlankLines = false,
            BadDataFound = null,
            TrimOptions = delimiter == ' ' ? TrimOptions.None : TrimOptions.Trim,
            WhiteSpaceChars = delimiter == ' ' ? [] : [' '],
        };

    [GeneratedRegex(
        """
            "(?<text>[^"]*)"(?![^ \t])|(?<text>[^ \t]+)
            """
    )]
    private static partial Regex WordOrQuotation();

    [GeneratedRegex(@"^(?:(?=.*---)[-+:| ]+|\([0-9]+ rows?\)|```)$")]
    private static partial Regex Decoration();
}
