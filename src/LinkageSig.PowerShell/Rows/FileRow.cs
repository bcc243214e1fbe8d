using System.Management.Automation;
using LinkageSig.Formats;
using LinkageSig.Pedigrees;

namespace LinkageSig.Commands;

/// <summary>
/// A row of a table that we read ourselves, since Import-Csv loses cells under a title or another
/// delimiter.
/// </summary>
/// <param name="Columns">By name, in any letter case.</param>
internal sealed record FileRow(TextTable Table, Dictionary<string, int> Columns, TableRow Row)
{
    public Place Place => Table.At(Row);

    public IEnumerable<(string Name, object? Value)> Cells =>
        Table.Header.Select((name, column) => (name, (object?)Row[column]));

    public string? this[string column] =>
        Columns.TryGetValue(column, out int index) ? Row[index] : null;

    /// <summary>
    /// Reads the rows under the first line that has one of <paramref name="keyColumns"/>.
    /// </summary>
    /// <param name="wanted">The kind of rows, with an example of their header.</param>
    public static void ReadAll(
        string path,
        string[] keyColumns,
        string wanted,
        Action<PSObject> take,
        Work work
    )
    {
        try
        {
            ProblemLog log = new();
            SourceText text = new SourceFiles(null, log, work).ReadText(path);
            TextTable table = TextTable.Find(text, header => IsHeader(header, keyColumns))
                ?? throw text.Place.Fault(
                    "NoHeader",
                    $"No line is the header of {wanted}. For a pedigree file, use "
                        + "Import-LinkageStudy."
                );
            Dictionary<string, int> columns = new(StringComparer.OrdinalIgnoreCase);
            if (
                table
                    .Header.Where(
                        (name, column) => !columns.TryAdd(name, column) && name.Length > 0
                    )
                    .FirstOrDefault()
                is string repeated
            )
            {
                throw table.Place.Fault(
                    "DuplicateColumn",
                    $"There are two columns named {repeated}. Remove or rename one."
                );
            }

            foreach (TableRow row in table.Rows)
            {
                work.ThrowIfCancelled();
                work.Progress(
                    $"Reading {Path.GetFileName(path)}",
                    (double)row.Line / text.Lines[^1].Number
                );
                take(new PSObject(new FileRow(table, columns, row)));
            }
        }
        catch (FatalProblemException fault)
        {
            throw new LinkageException(fault.Problem.Kind, fault.Message, fault);
        }
    }

    // A title may hold one such word, but hardly two.
    private static bool IsHeader(string[] header, string[] keyColumns) =>
        header.Intersect(keyColumns, StringComparer.OrdinalIgnoreCase).Count() >= 2;
}
