using LinkageSig.Formats;
using LinkageSig.Pedigrees;

namespace LinkageSig.Commands;

/// <summary>
/// A table that we read ourselves, since Import-Csv loses cells under a title or another delimiter.
/// </summary>
internal static class TableFile
{
    /// <summary>
    /// Reads the rows under the first line that is a header, while they are wanted.
    /// </summary>
    /// <param name="wanted">The kind of rows, with an example of their header.</param>
    /// <param name="take">Returns whether to go on.</param>
    public static void Read(
        string path,
        Predicate<RowHeader> isHeader,
        string wanted,
        Predicate<InputRow> take,
        Work work
    )
    {
        try
        {
            SourceText text = new SourceFiles(null, new ProblemLog(), work).ReadText(path);
            TextTable table = SolarTable.Find(text)
                ?? TextTable.Find(text, names => isHeader(new RowHeader(names)), mustFitRows: true)
                ?? throw text.Place.Fault(
                    "NoHeader",
                    $"No line is the header of {wanted}. For a pedigree file, use "
                        + "Import-LinkageStudy."
                );
            RowHeader header = new(table.Header);
            RefuseRepeatedNames(header, table.Place);
            string activity = $"Reading {Path.GetFileName(path)}";
            foreach (TableRow row in table.Rows)
            {
                work.ThrowIfCancelled();
                work.Progress(activity, (double)row.Line / text.Lines[^1].Number);
                if (!take(new InputRow(header, row.Cells, table.At(row))))
                {
                    return;
                }
            }
        }
        catch (FatalProblemException fault)
        {
            throw new LinkageException(fault.Problem.Kind, fault.Message, fault);
        }
    }

    // With --exp, MERLIN has a PVALUE for each of its two models.
    private static void RefuseRepeatedNames(RowHeader header, Place place)
    {
        HashSet<string> seen = new(StringComparer.OrdinalIgnoreCase);
        string? repeated = Array.Find(header.Names, name => name.Length > 0 && !seen.Add(name));
        if (repeated is not null && !(repeated == "PVALUE" && MerlinTable.Is(header)))
        {
            throw place.Fault(
                "DuplicateColumn",
                $"There are two columns named {repeated}. Remove or rename one."
            );
        }
    }
}
