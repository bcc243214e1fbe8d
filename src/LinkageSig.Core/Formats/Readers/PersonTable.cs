using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// A table with a row for each person, whose other columns are phenotypes or genotypes.
/// </summary>
/// <param name="rows">Each with its person's row in the draft.</param>
internal sealed class PersonTable(
    TextTable table,
    PersonColumns columns,
    List<(TableRow Row, int Person)> rows
)
{
    /// <summary>Null if the text has no header that names people.</summary>
    public static TextTable? Find(SourceText text) =>
        TextTable.Find(text, header =>
            header.Length > 1
            && PersonColumns.Of(header).Id >= 0
            && (text.Lines.Count == 0 || !IsProse(header, text))
        );

    /// <summary>
    /// Reads a phenotype or marker file, for people who are already in the draft.
    /// </summary>
    public static PersonTable Read(
        SourceText text,
        PersonIndex people,
        StudyDraft draft,
        bool mayLackHeader
    )
    {
        TextTable table = Find(text)
            ?? (mayLackHeader ? WithoutHeader(text, people, draft) : null)
            ?? throw text.Place.Fault(
                "MissingColumn",
                FileSet.HasExtension(text.Path, ".ped", ".tped") && !mayLackHeader
                    ? "It has no header, and a .ped or .tped is read as the study's own path. "
                        + "To join it to another pedigree, give the .bed of plink --make-bed."
                    : "No header was found. The first row should name an ID column and, "
                        + "if ids repeat between families, a FAMID column."
            );
        PersonColumns columns = ColumnsOf(table, people, draft);
        List<(TableRow, int)> rows = [];
        Dictionary<int, int> lineOf = [];
        foreach (TableRow row in table.Rows)
        {
            draft.Work.ThrowIfCancelled();
            Place place = table.At(row);
            Limit.Phenotypes.Check((long)rows.Count * table.Header.Length, place);
            string? family = columns.Family < 0 ? null : row[columns.Family];
            int[] found = people.FindAll(family, row[columns.Id], place, draft.Log);
            if (found is not [int person, ..])
            {
                draft.Log.Add(PersonIndex.Unknown(family, row[columns.Id], place));
            }
            else if (lineOf.TryAdd(person, row.Line))
            {
                rows.AddRange(found.Select(occurrence => (row, occurrence)));
            }
            else
            {
                draft.Log.Add(
                    (draft.People[person] with { Place = place }).Error(
                        "DuplicateId",
                        $"is also on line {lineOf[person]}. Keep one row for each person."
                    )
                );
            }
        }

        if (rows.Count == 0)
        {
            throw text.Place.Fault(
                "NoPeople",
                "None of its rows is for someone in the pedigree. "
                    + "Check that the family and person ids are written alike in both."
            );
        }

        return new PersonTable(table, columns, rows);
    }

    /// <summary>
    /// A column is a marker if it is in a map, or if its values look like genotypes.
    /// </summary>
    public void AddColumns(StudyDraft draft, bool allMarkers)
    {
        HashSet<string> mapped = draft.MappedNames();
        HashSet<string> earlier = [.. draft.Traits.Select(trait => trait.Name)];
        int[] identifying = columns.All;
        bool holdsCovariates = FileSet.HasExtension(
            table.Source,
            ".cov",
            ".covar",
            ".qcovar",
            ".eigenvec"
        );
        List<GenotypeColumns> markers = [];
        for (int column = 0; column < table.Header.Length; column++)
        {
            draft.Work.ThrowIfCancelled();
            string name = table.Header[column];
            if (identifying.Contains(column) || IsUnnamed(column, draft) || IsRowNumber(column))
            {
                continue;
            }

            if (
                column + 1 < table.Header.Length
                && GenotypeColumns.SharedName(name, table.Header[column + 1], mapped) is { } shared
            )
            {
                markers.Add(new GenotypeColumns(shared, column, ++column));
            }
            else if (
                allMarkers
                && !mapped.Contains(name)
                && Cells.Key(name) is "AGE" or "HHID" or "PEDNO" or "GEN"
            )
            {
                // SOLAR passes over these in a marker file.
            }
            else if (allMarkers && mapped.Count > 0 && !mapped.Contains(name))
            {
                draft.Log.Add(MarkerPlacer.NotInMap(new MarkerName(name, table.Place)));
            }
            else if (
                allMarkers
                || mapped.Contains(name)
                || GenotypeColumns.LookLikeGenotypes(rows.Select(item => item.Row[column]))
            )
            {
                markers.Add(new GenotypeColumns(name, column));
            }
            else if (UnmappedMarker(column, draft) is { } stem)
            {
                draft.Log.Warn(
                    table.Place,
                    "MarkerNotInMap",
                    $"{name} and {table.Header[column + 1]} look like the alleles of a marker "
                        + $"{stem}, which needs a map: give -MapPath. They were read as covariates."
                );
                AddTrait(column, TraitKind.Covariate, earlier.Remove(name), draft);
                column++;
                AddTrait(column, TraitKind.Covariate, earlier.Remove(table.Header[column]), draft);
            }
            else
            {
                AddTrait(
                    column,
                    holdsCovariates ? TraitKind.Covariate : null,
                    earlier.Remove(name),
                    draft
                );
            }
        }

        if (markers.Count == 0)
        {
            return;
        }

        if (allMarkers || draft.Maps.Count + draft.Options.IbdPaths.Count > 0)
        {
            draft.Genotypes.Add(GenotypeColumns.Read(table, markers, rows, draft));
        }
        else if (!draft.Options.IgnoresMarkers)
        {
            draft.Log.Warn(
                table.Place,
                "MarkerNotInMap",
                "There are markers but no map, so they are skipped: "
                    + $"{Phrases.List(markers.Select(marker => marker.Marker), 5)}. Give -MapPath."
            );
        }
    }

    /// <summary>
    /// FA and MO are parents only if they hold the pedigree's parents: they also name phenotypes.
    /// </summary>
    private static PersonColumns ColumnsOf(TextTable table, PersonIndex people, StudyDraft draft)
    {
        const int RowsSampled = 200;
        PersonColumns columns = PersonColumns.Of(table.Header);
        if (columns.Father < 0)
        {
            return columns;
        }

        bool HoldsParents(TableRow row)
        {
            string? family = columns.Family < 0 ? null : row[columns.Family];
            int person = people.FindOne(family, row[columns.Id]);
            bool IsParent(string cell) =>
                Cells.Parent(cell) is not { } id
                || (
                    person >= 0
                        ? draft.People[person] is var child
                            && (
                                WholeNumbers.Plain(id) == child.Father
                                || WholeNumbers.Plain(id) == child.Mother
                            )
                        : !Cells.IsNumber(id) || Cells.TryWhole(id, out _)
                );
            return IsParent(row[columns.Father]) && IsParent(row[columns.Mother]);
        }

        TableRow[] given =
        [
            .. table.Rows.Where(row => row[columns.Father].Length > 0).Take(RowsSampled),
        ];
        return 2 * given.Count(HoldsParents) >= given.Length
            ? columns
            : PersonColumns.Of(table.Header, hasParents: false);
    }

    /// <summary>
    /// The name that this column and the next share, if they are inherited as alleles are.
    /// </summary>
    private string? UnmappedMarker(int column, StudyDraft draft)
    {
        if (
            column + 1 == table.Header.Length
            || GenotypeColumns.StemOf(table.Header[column], table.Header[column + 1])
                is not { } stem
        )
        {
            return null;
        }

        GenotypeColumns pair = new(stem.TrimEnd('_', '.', '-', ' '), column, column + 1);
        return pair.LookInherited(rows, draft.People) ? pair.Marker : null;
    }

    /// <summary>
    /// A title such as "Sample data, 2024" can have an id's name in it, but does not have the
    /// data's columns.
    /// </summary>
    private static bool IsProse(string[] header, SourceText text) =>
        !text
            .Lines.TakeLast(Math.Max(1, text.Lines.Count / 2))
            .Take(3)
            .Any(line =>
                "\t;,| ".Any(delimiter =>
                    TextTable.Split(text.Text(line), delimiter).Length == header.Length
                )
            );

    /// <summary>
    /// Family, person and values, as for PLINK; or values after all five pedigree columns.
    /// </summary>
    private static TextTable? WithoutHeader(SourceText text, PersonIndex people, StudyDraft draft)
    {
        string[][] lines = [.. text.Lines.Select(text.Words)];
        if (
            lines.Length == 0
            || lines[0].Length < 3
            || !lines[0].Skip(2).Any(word => Cells.IsNumber(word) || Cells.IsMissing(word))
        )
        {
            return null;
        }

        bool RepeatsParents(string[] words) =>
            words.Length > 5
            && people.Find(words[0], words[1], text.Place) is var row
            && (
                row == Person.Nobody
                || (draft.People[row].Father, draft.People[row].Mother)
                    == (Cells.Parent(words[2]), Cells.Parent(words[3]))
            );
        string[] leading =
            lines.Count(RepeatsParents) > lines.Length * 0.9
                ? ["FID", "IID", "Father", "Mother", "Sex"]
                : ["FID", "IID"];
        int first =
            draft.Traits.Count(trait => trait.Name.StartsWith("Trait", StringComparison.Ordinal))
            + 1;
        string[] header =
        [
            .. leading,
            .. Enumerable
                .Range(first, Math.Max(0, lines[0].Length - leading.Length))
                .Select(number => $"Trait{number}"),
        ];
        draft.Log.Warn(
            text.Place,
            "NoHeader",
            $"There is no header, so the columns were taken as {Phrases.List(header)}."
        );
        return new TextTable(
            text.Path,
            header,
            TextTable.Checked(
                text.Lines.Zip(lines, (line, words) => new TableRow(line.Number, words)),
                header,
                text
            ),
            ' '
        );
    }

    private bool IsUnnamed(int column, StudyDraft draft)
    {
        // R and pandas write their row numbers first, under no name.
        if (
            table.Header[column].Length == 0
            && column > 0
            && rows.Exists(item => item.Row[column].Length > 0)
        )
        {
            draft.Log.Warn(
                table.Place,
                "UnnamedColumn",
                $"Column {column + 1} has no name, so it is skipped."
            );
        }

        return table.Header[column].Length == 0;
    }

    /// <summary>R and pandas name their row numbers when they read a file and write it again.</summary>
    private bool IsRowNumber(int column) =>
        column == 0
        && Cells.Key(table.Header[0]) is "X" or "1" or "INDEX" or "ROWNAME" or "ROWNAMES"
        && rows.Select(item => Cells.TryWhole(item.Row[0], out int number) ? number : -1).ToArray()
            is var numbers
        && numbers[0] >= 0
        && numbers.Zip(numbers.Skip(1)).All(pair => pair.First < pair.Second);

    private void AddTrait(int column, TraitKind? kind, bool replaces, StudyDraft draft)
    {
        string name = table.Header[column];
        Limit.Traits.Check(draft.Traits.Count + 1, table.Place);
        Limit.Phenotypes.Check((draft.Traits.Count + 1L) * draft.People.Count, table.Place);
        if (replaces && draft.Traits.Find(earlier => earlier.Name == name) is { } replaced)
        {
            draft.Log.Warn(
                table.Place,
                "ReplacedTrait",
                $"Its column {name} replaces the one in {replaced.Place}."
            );
            draft.Traits.Remove(replaced);
        }

        TraitColumn trait = new(
            name,
            kind,
            new Place(table.Source),
            new string?[draft.People.Count],
            new int[draft.People.Count]
        )
        {
            MissingCode = Cells.Key(table.Header[columns.Id]) == "IID" ? -9 : null,
            DecimalCommas = table.Delimiter == ';',
        };
        foreach ((TableRow row, int person) in rows)
        {
            (trait.Texts[person], trait.Lines[person]) = (row[column], row.Line);
        }

        draft.Traits.Add(trait);
    }
}
