using System.Text;

namespace LinkageSig.Formats;

/// <summary>
/// Brings a pedigree file that a spreadsheet saved, with commas, semicolons or empty cells, back to
/// blank-separated text.
/// </summary>
internal static class SpreadsheetText
{
    public static SourceText WithBlanks(SourceText text, Work work)
    {
        if (text.Lines.Count == 0 || Delimiter(text) is not { } delimiter)
        {
            return text;
        }

        string[] CellsOf(TextLine line)
        {
            work.ThrowIfCancelled();
            return TextTable.Split(text.Text(line), delimiter);
        }

        // A column whose cells hold both alleles needs two missing codes for an empty cell. One
        // with nothing in it is padding.
        HashSet<int> used = [];
        HashSet<int> paired = [];
        foreach (string[] cells in text.Lines.Select(CellsOf).Where(cells => cells.Length >= 5))
        {
            for (int i = 0; i < cells.Length; i++)
            {
                if (cells[i].Length > 0)
                {
                    used.Add(i);
                }

                if (i >= 5 && IsGenotype(cells[i]))
                {
                    paired.Add(i);
                }
            }
        }

        StringBuilder result = new();
        int number = 1;
        foreach (TextLine line in text.Lines)
        {
            result.Append('\n', line.Number - number);
            number = line.Number;
            string[] cells = CellsOf(line);
            for (int i = 0; i < cells.Length; i++)
            {
                bool isPadding =
                    cells[i].Length == 0
                    && (!used.Contains(i) || cells.Skip(1).All(cell => cell.Length == 0));
                string missing = paired.Contains(i) ? "0/0" : ".";
                string word = Cells.IsMissing(cells[i]) ? missing : cells[i];
                result.Append(isPadding ? "" : word).Append(' ');
            }
        }

        return new SourceText(text.Path, Encoding.UTF8.GetBytes(result.ToString()));
    }

    private static bool IsGenotype(string cell) =>
        !Cells.IsMissing(cell)
        && cell.Split('/', ' ', '|') is [{ Length: > 0 and <= 3 }, { Length: > 0 and <= 3 }];

    private static char? Delimiter(SourceText text)
    {
        TextLine sample = text.Lines[text.Lines.Count / 2];
        ReadOnlySpan<byte> start = text.Bytes(sample)[..Math.Min(sample.Length, 200)];
        int tabs = text.Bytes(sample).Count((byte)'\t');
        if (start.Count((byte)';') >= 4)
        {
            return ';';
        }

        if (tabs < 4)
        {
            if (start.Count((byte)',') >= 4 && new WordCursor(start).Next().Contains((byte)','))
            {
                return ',';
            }

            return start.StartsWith("\""u8) ? ' ' : null;
        }

        // Tabs mark cells, rather than line columns up, only if every row has as many.
        bool Differs(TextLine line) =>
            text.Bytes(line).Count((byte)'\t') is var count && count >= 4 && count != tabs;
        bool HasEmptyCell(TextLine line) =>
            text.Bytes(line) is var bytes
            && (
                bytes.IndexOf("\t\t"u8) >= 0
                || bytes[0] == '"'
                || (bytes[^1] == '\t') != (text.Bytes(sample)[^1] == '\t')
            );
        return text.Lines.Exists(HasEmptyCell) && !text.Lines.Exists(Differs) ? '\t' : null;
    }
}
