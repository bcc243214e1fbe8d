using System.Globalization;
using System.Text;
using CsvHelper;

namespace LinkageSig.Reports.Html;

/// <summary>A link that holds a CSV file, so that a table travels inside the report.</summary>
internal static class CsvLink
{
    public static Markup Of(
        string fileName,
        string label,
        IReadOnlyList<string> headings,
        IEnumerable<object?[]> rows
    )
    {
        // Without the byte-order mark, Excel misreads accents.
        using StringWriter text = new(new StringBuilder("\uFEFF"), CultureInfo.InvariantCulture);
        using (CsvWriter csv = new(text, CultureInfo.InvariantCulture, leaveOpen: true))
        {
            foreach (object?[] row in rows.Prepend([.. headings]))
            {
                Array.ForEach(row, cell => csv.WriteField(Cell(cell)));
                csv.NextRecord();
            }
        }

        string data = Convert.ToBase64String(Encoding.UTF8.GetBytes(text.ToString()));
        string address = $"data:text/csv;charset=utf-8;base64,{data}";
        Markup link = Markup.Of($"<a download=\"{fileName}\" href=\"{address}\">{label}</a>");
        return Markup.Of($"<p class=\"download\">{link}</p>");
    }

    /// <summary>
    /// An apostrophe stops a spreadsheet from running a name as a formula. CsvHelper's own guard
    /// would also spoil negative numbers.
    /// </summary>
    private static string Cell(object? value) =>
        value switch
        {
            string name when name.TrimStart() is ['=' or '+' or '-' or '@', ..] => $"'{name}",
            double number => number.ToString("G6", CultureInfo.InvariantCulture),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };
}
