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
    /// <returns>Whether there were any.</returns>
    public static bool Read(
        string path,
        Predicate<RowHeader> isHeader,
        string wanted,
        Predicate<InputRow> take,
        Work work
    )
    {
        try
        {
            SourceFiles files = new(null, new ProblemLog(), work);
            bool Suits(SourceText sheet) => Find(sheet, isHeader) is not null;
            SourceText text = files.ReadText(path, Suits);
            TextTable table = Find(text, isHeader) ?? throw NoHeader(text, wanted);
            if (files.UnreadSheets(path, Suits) is [_, ..] others)
            {
                work.Warn(
                    $"Of {Path.GetFileName(path)}, only the first sheet of such rows was read, and not "
                        + $"{Phrases.List(others)}. Put all the rows on one sheet."
                );
            }

            RowHeader header = new(table.Header);
            RefuseRepeatedNames(header, table.Place);
            string activity = $"Reading {Path.GetFileName(path)}";
            bool hasRows = false;
            foreach (TableRow row in table.Rows)
            {
                hasRows = true;
                work.ThrowIfCancelled();
                work.Progress(activity, (double)row.Line / text.Lines[^1].Number);
                if (!take(new InputRow(header, row.Cells, table.At(row))))
                {
                    break;
                }
            }

            return hasRows;
        }
        catch (FatalProblemException fault)
        {
            throw new LinkageException(fault.Problem.Kind, fault.Message, fault);
        }
    }

    /// <summary>All of a small table, which must have rows.</summary>
    public static List<InputRow> ReadAll(
        string path,
        Predicate<RowHeader> isHeader,
        string wanted,
        Work work
    )
    {
        List<InputRow> rows = [];
        bool Keep(InputRow row)
        {
            rows.Add(row);
            return true;
        }

        return Read(path, isHeader, wanted, Keep, work)
            ? rows
            : throw new LinkageException(
                "NoInput",
                $"{Path.GetFileName(path)} has no rows below its header."
            );
    }

    private static TextTable? Find(SourceText text, Predicate<RowHeader> isHeader) =>
        SolarTable.Find(text)
        ?? TextTable.Find(text, names => isHeader(new RowHeader(names)), mustFitRows: true);

    private static FatalProblemException NoHeader(SourceText text, string wanted)
    {
        string found =
            text.Lines.Count == 0
                ? "The file is empty"
                : $"The file begins {Cells.Quote(text.Text(text.Lines[0]))}";
        return text.Place.Fault("NoHeader", $"No line is the header of {wanted}. {found}.");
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
