using System.Management.Automation;
using LinkageSig.Formats;

namespace LinkageSig.Commands;

/// <summary>Gathers piped rows into a table for the readers of the core.</summary>
internal sealed class PipedTable
{
    private readonly List<TableRow> rows = [];
    private string[] header = [];
    private int rowsSeen;

    public bool IsEmpty => rowsSeen == 0;

    public void Add(PSObject item)
    {
        InputRow row = new(item, ++rowsSeen);
        if (row.IsBlank)
        {
            return;
        }

        Dictionary<string, string> cells = new(StringComparer.OrdinalIgnoreCase);
        foreach ((string name, object? value) in row.Cells)
        {
            cells[name] = InputRow.ToText(value) ?? "";
        }

        header = [.. header.Union(row.Columns, StringComparer.OrdinalIgnoreCase)];
        string[] values = Array.ConvertAll(header, name => cells.GetValueOrDefault(name, ""));

        // Numbered as in the file that Import-Csv read, whose first line is the header.
        rows.Add(new TableRow(rowsSeen + 1, values));
    }

    public TextTable ToTable() => new("The piped table", header, rows);
}
