using System.Text.RegularExpressions;

namespace LinkageSig.Formats;

/// <summary>Finds the names in a header that has more or fewer words than its rows have cells.</summary>
internal static partial class HeaderFit
{
    private const int RowsSampled = 1000;

    /// <summary>One name for each of the rows' cells, or null if they fit already or cannot.</summary>
    public static string[]? Names(SourceText text, TextLine line, string[] words, char delimiter)
    {
        IEnumerable<TextLine> rows = text
            .Lines.SkipWhile(row => row.Number <= line.Number)
            .Take(RowsSampled);
        int width = rows.Take(1).Sum(row => TextTable.Split(text.Text(row), delimiter).Length);
        if (width == words.Length + 1)
        {
            return HaveRowNames(rows.Select(text.Text), delimiter, width) ? ["", .. words] : null;
        }

        // Each rule takes fewer blanks for the start of a name than the one before.
        Regex[] rules = [WideGap(), GapOutsideRemark(), GapOutsideName()];
        return delimiter != ' ' || width >= words.Length
            ? null
            : rules
                .Select(gap => gap.Split(text.Text(line).TrimStart('#').Trim()))
                .FirstOrDefault(names => names.Length == width);
    }

    /// <summary>
    /// R's write.table starts each row with a name that the header leaves out: in quotes, or the
    /// row's number.
    /// </summary>
    private static bool HaveRowNames(IEnumerable<string> rows, char delimiter, int width)
    {
        HashSet<string> names = [];
        return rows.All(row =>
                TextTable.Split(row, delimiter) is [string name, ..] cells
                && cells.Length == width
                && names.Add(name)
                && (row[0] == '"' || name == $"{names.Count}")
            )
            && names.Count > 1
            && rows.Any(row => TextTable.Split(row, delimiter)[^1].Length > 0);
    }

    [GeneratedRegex(@"\s{2,}|\t")]
    private static partial Regex WideGap();

    // Not before or inside the brackets of "Position (Kosambi cM)".
    [GeneratedRegex(@"(?>\s+)(?![(\[]|[^(\[]{1,60}[)\]])")]
    private static partial Regex GapOutsideRemark();

    // Nor before a word that ends a name, as in "Father ID", or after one that cannot.
    [GeneratedRegex(
        @"(?<!\s|\b(?:in|of|at|genetic|physical))(?>\s+)"
            + @"(?![(\[]|[^(\[]{1,60}[)\]]|(?:id|name|no|number|in|of|at|cm|mb|kb|bp)(?:\.?\s|\.?$))",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex GapOutsideName();
}
