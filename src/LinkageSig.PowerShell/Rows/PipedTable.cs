using LinkageSig.Formats;

namespace LinkageSig.Commands;

/// <summary>Gathers piped rows into a table for the readers of the core.</summary>
internal sealed class PipedTable
{
    private readonly List<TableRow> rows = [];
    private string[] header = [];
    private int rowsSeen;

    public bool IsEmpty => rowsSeen == 0;

    public void Add(InputRow row)
    {
        rowsSeen++;
        if (row.IsBlank)
        {
            return;
        }

        Dictionary<string, string> cells = new(StringComparer.OrdinalIgnoreCase);
        foreach ((string name, string text) in row.Header.Names.Zip(row.Texts))
        {
            cells[name] = text;
        }

        header = [.. header.Union(row.Header.Names, StringComparer.OrdinalIgnoreCase)];
        string[] values = Array.ConvertAll(header, name => cells.GetValueOrDefault(name, ""));

        // Numbered as in the file that Import-Csv read, whose first line is the header.
        rows.Add(new TableRow(rowsSeen + 1, values));
    }

    public TextTable ToTable() => new("The piped table", header, rows);
}
