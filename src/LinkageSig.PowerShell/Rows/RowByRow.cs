using System.Management.Automation;

namespace LinkageSig.Commands;

/// <summary>
/// Gives each row of a cmdlet's input its own result. A row that cannot be used is an error, and
/// the others go on.
/// </summary>
/// <param name="wanted">The kind of rows, with an example of their header.</param>
internal sealed class RowByRow(LinkageCmdlet cmdlet, Predicate<RowHeader> isHeader, string wanted)
{
    private readonly RowReader reader = new();

    public SkippedRows Skipped { get; } = new();

    /// <param name="item">A row, or a file of them.</param>
    /// <param name="answer">Null for a row that has no result.</param>
    public void Answer(PSObject item, Func<InputRow, object?> answer)
    {
        List<InputRow> rows = item.BaseObject is FileInfo file ? Read(file) : [reader.Read(item)];
        rows.RemoveAll(Skipped.Skips);
        rows.ForEach(row => row.ShowDecimalMarks());
        foreach (InputRow row in rows)
        {
            try
            {
                if (answer(row) is { } result)
                {
                    cmdlet.WriteObject(result);
                }
            }
            catch (LinkageException fault)
            {
                cmdlet.WriteFault(fault, item);
            }
        }
    }

    /// <summary>A bare value, as a row of one column.</summary>
    public InputRow RowOf(string column, object value) =>
        reader.Skip() with
        {
            Header = new RowHeader([column]),
            Values = [value],
        };

    private List<InputRow> Read(FileInfo file) =>
        cmdlet.Run(work =>
        {
            List<InputRow> rows = [];
            bool Keep(InputRow row)
            {
                rows.Add(row);
                return true;
            }

            TableFile.Read(file.FullName, isHeader, wanted, Keep, work);
            return rows.Count > 0
                ? rows
                : throw new LinkageException(
                    "NoInput",
                    $"{file.Name} has no rows below its header."
                );
        });
}
