using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// Reads a pedigree from a table with a header: SOLAR's, a spreadsheet's, or rows from the
/// pipeline.
/// </summary>
internal static class PedigreeTable
{
    /// <summary>
    /// Null if there is no header, or if it is only a label over longer rows of genotypes.
    /// </summary>
    public static TextTable? Find(SourceText text)
    {
        TextTable? table = TextTable.Find(text, header =>
            PersonColumns.Of(header) is { Id: >= 0, Father: >= 0 }
        );
        return
            table is { Delimiter: ' ' or '\t' }
            && text.Lines.Where(line => line.Number > table.HeaderLine)
                .Take(1)
                .Any(line =>
                    TextTable.Split(text.Text(line).TrimEnd(), table.Delimiter).Length
                    > table.Header.Length
                )
            ? null
            : table;
    }

    /// <summary>
    /// Adds the people to the draft, and returns the table for its other columns to be read later.
    /// </summary>
    public static PersonTable Read(TextTable table, StudyDraft draft)
    {
        PersonColumns columns = PersonColumns.Of(table.Header);
        if (columns.Id < 0 || columns.Father < 0)
        {
            string hint =
                table.Header.Length == 1
                    ? " If that is a title or the whole header, give the file's path instead, "
                        + "or give Import-Csv its -Delimiter."
                    : "";
            throw table.Place.Fault(
                "MissingColumn",
                "A pedigree needs the columns ID, Father and Mother, but these are: "
                    + $"{Phrases.List(table.Header)}.{hint}"
            );
        }

        bool isZygosity = columns.Twin >= 0 && PersonColumns.IsZygosity(table.Header[columns.Twin]);
        if (
            columns.Twin < 0
            && table.Column("TWIN", "TWINS", "TWINID", "TWINSTATUS", "ZYG", "MZ")
                is >= 0
                    and int other
        )
        {
            draft.Log.Warn(
                table.Place,
                "TwinColumn",
                $"{table.Header[other]} was read as a phenotype. If it marks identical twins, "
                    + "name it Zygosity (MZ or DZ) or MZTwin (a label that they share)."
            );
        }

        Dictionary<string, string> sexes = HeaderLegend.Of(
            columns.Sex < 0 ? "" : table.Header[columns.Sex]
        );
        string SexOf(string code) =>
            sexes.TryGetValue(code, out string? word) && Cells.ToSex(word) is not null
                ? word
                : code;

        List<(TableRow, int)> rows = [];
        foreach (TableRow row in table.Rows)
        {
            draft.Work.ThrowIfCancelled();
            Limit.Phenotypes.Check((long)rows.Count * table.Header.Length, table.At(row));
            if (IsSummary(row, columns))
            {
                draft.Log.Warn(
                    table.At(row),
                    "SummaryRow",
                    "The row sums up others, and is skipped."
                );
                continue;
            }

            if (row[columns.Id].Length == 0)
            {
                draft.Log.Error(
                    table.At(row),
                    "InvalidId",
                    $"The row has no {table.Header[columns.Id]}. "
                        + "Fill it in, or remove a row that is not a person."
                );
                continue;
            }

            string twin = row[columns.Twin];
            string? label =
                Cells.IsMissing(twin)
                || Cells.MeansUnknown(twin)
                || WholeNumbers.Plain(twin).ToUpperInvariant()
                    is "0"
                        or "-9"
                        or "NO"
                        or "N"
                        or "FALSE"
                        or "DZ"
                    ? null
                    : twin;
            if (isZygosity && !Cells.TryZygosity(twin, out label))
            {
                draft.Log.Error(
                    table.At(row),
                    "InvalidTwins",
                    $"The zygosity is {Cells.Quote(twin)}. {Cells.ZygosityCodes}"
                );
            }

            if (columns.Family >= 0 && row[columns.Family].Length == 0)
            {
                draft.Log.Error(
                    table.At(row),
                    "InvalidId",
                    $"Person {row[columns.Id]} has no family id. Fill it in on every row."
                );
            }

            rows.Add((row, draft.People.Count));
            draft.AddPerson(
                row[columns.Family],
                row[columns.Id],
                row[columns.Father],
                row[columns.Mother],
                SexOf(row[columns.Sex]),
                table.At(row),
                label
            );
        }

        if (rows.Count == 0)
        {
            throw table.Place.Fault("NoPeople", "There are no people below the header.");
        }

        if (columns.Family < 0)
        {
            RefuseRepeatedIds(table, draft.People);
        }

        draft.SettleDoubtfulParents();
        ParentColumns.CheckOrder(draft.People, mayBeInEitherOrder: false, draft.Log);

        return new PersonTable(table, columns, rows);
    }

    /// <summary>Ids that repeat throughout show a family column that was not recognised.</summary>
    private static void RefuseRepeatedIds(TextTable table, List<PersonRow> people)
    {
        int repeats = people.Count - people.DistinctBy(person => person.Id).Count();
        if (repeats > 2)
        {
            throw table.Place.Fault(
                "DuplicateId",
                $"{repeats} rows repeat an id, and none of the columns is known as the family: "
                    + $"{Phrases.List(table.Header)}. Name that one Family, or remove the repeats."
            );
        }
    }

    /// <summary>A spreadsheet's last rows may sum up the people above them.</summary>
    private static bool IsSummary(TableRow row, PersonColumns columns)
    {
        string label = Array.Find(row.Cells, cell => cell.Length > 0) ?? "";
        if (
            Cells.Key(label)
            is not ("TOTAL" or "TOTALS" or "GRANDTOTAL" or "SUM" or "MEAN" or "AVERAGE")
        )
        {
            return false;
        }

        // Ids and codes for sex may have been summed too.
        string sex = row[columns.Sex];
        bool hasParents = row[columns.Father].Length + row[columns.Mother].Length > 0;
        return row[columns.Id].Length == 0
            || (Cells.IsNumber(sex) && Cells.ToSex(sex) is null)
            || (sex.Length == 0 && (!hasParents || row[columns.Id] == label));
    }
}
