using System.Management.Automation;
using LinkageSig.Formats;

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
        List<InputRow> rows = Read(item);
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

    private List<InputRow> Read(PSObject item) =>
        item.BaseObject switch
        {
            FileInfo file => cmdlet.Run(work =>
                TableFile.ReadAll(file.FullName, isHeader, wanted, work)
            ),
            string text => throw reader
                .Skip()
                .Fault(
                    $"{Cells.Quote(text)} is not a row. Pipe a table from Import-Csv or Get-Item"
                ),
            _ => [reader.Read(item)],
        };
}
