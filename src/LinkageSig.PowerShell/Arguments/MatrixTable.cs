using LinkageSig.Formats;

namespace LinkageSig.Commands;

/// <summary>A matrix in a table, with a column for each trait and perhaps one of labels.</summary>
internal static class MatrixTable
{
    public static MatrixArgument Read(string path, string name, Work work)
    {
        // Only the column of labels may have no name, and a spreadsheet may pad the end.
        static bool IsHeader(RowHeader header) =>
            header.Names.Skip(1).Reverse().SkipWhile(trait => trait.Length == 0).ToArray()
                is [_, ..] traits
            && traits.All(trait => trait.Length > 0 && !Cells.IsNumber(trait));

        const string Wanted = "a matrix, such as Trait,bmi,hdl";
        return Read(TableFile.ReadAll(path, IsHeader, Wanted, work), name, work.Warn);
    }

    public static MatrixArgument Read(IEnumerable<InputRow> rows, string name, Action<string> warn)
    {
        InputRow[] table = [.. rows.Where(row => !row.IsBlank)];
        string[] header = table.Length > 0 ? table[0].Header.Names : [];
        string[][] cells =
        [
            .. table.Select(row => header.Select(column => row.Text(column) ?? "").ToArray()),
        ];
        int labels = header.Length > 1 ? LabelColumn(cells) : -1;
        int[] columns = [.. Enumerable.Range(0, header.Length).Where(column => column != labels)];
        if (labels >= 0)
        {
            (cells, columns) = ByLabels(cells, header, labels, name, warn);
        }

        string[] traits = Array.ConvertAll(columns, column => header[column]);
        return new(
            name,
            Numbers(
                [.. cells.Select(row => Array.ConvertAll(columns, column => row[column]))],
                name
            ),
            traits
        );
    }

    /// <summary>
    /// Where each wanted name is among the others; null unless they are the same set. R changes the
    /// punctuation of a column's name, so that counts only where it alone tells names apart.
    /// </summary>
    public static int[]? Places(string[] wanted, string[] names)
    {
        int Place(string name) =>
            Array.IndexOf(names, name) is >= 0 and int exact
                ? exact
                : Array.FindIndex(names, other => Cells.Key(other) == Cells.Key(name));

        int[] places = Array.ConvertAll(wanted, Place);
        return places.Order().SequenceEqual(Enumerable.Range(0, names.Length)) ? places : null;
    }

    /// <summary>The traits' columns, and their rows in the same order.</summary>
    private static (string[][] Rows, int[] Columns) ByLabels(
        string[][] cells,
        string[] header,
        int labels,
        string name,
        Action<string> warn
    )
    {
        // A column of remarks has no number, and no row is named for it.
        bool IsTrait(int column) =>
            column != labels
            && cells.Any(row =>
                IsNumber(row[column]) || Cells.Key(row[labels]) == Cells.Key(header[column])
            );

        int[] columns = [.. Enumerable.Range(0, header.Length).Where(IsTrait)];
        string[] traits = Array.ConvertAll(columns, column => header[column]);
        if (cells.Length == traits.Length + 1 && SkippedRows.IsTotal(cells[^1][labels]))
        {
            warn(
                $"Skipped the row {Cells.Quote(cells[^1][labels])} of {name}, as a total of the others."
            );
            cells = cells[..^1];
        }

        int[] order = RowOrder([.. cells.Select(row => row[labels])], traits, name);
        return (Array.ConvertAll(order, row => cells[row]), columns);
    }

    private static bool IsNumber(string cell) => Cells.IsNumber(TableDecimals.Ungrouped(cell));

    /// <summary>
    /// The first column of words, or else a first column that is one too many, or -1.
    /// </summary>
    private static int LabelColumn(string[][] cells)
    {
        bool HoldsWords(int column) =>
            cells.All(row => !Cells.IsMissing(row[column]) && !IsNumber(row[column]));

        int width = cells[0].Length;
        return Enumerable
            .Range(0, width)
            .FirstOrDefault(HoldsWords, width == cells.Length + 1 ? 0 : -1);
    }

    /// <summary>[trait]: its row.</summary>
    private static int[] RowOrder(string[] labels, string[] traits, string name)
    {
        // R numbers rows that have no names from 1, and Python from 0.
        int[] inTurn = [.. Enumerable.Range(0, labels.Length)];
        bool NumberedFrom(int first) =>
            labels.Length == traits.Length && inTurn.All(row => labels[row] == $"{first + row}");
        if (
            (Places(traits, labels) ?? (NumberedFrom(0) || NumberedFrom(1) ? inTurn : null))
            is int[] order
        )
        {
            return order;
        }

        throw labels.All(Cells.IsNumber)
            ? new LinkageException(
                "MatrixNotSquare",
                $"{name} has {labels.Length} rows of {labels.Length + 1} numbers. "
                    + "It must be square."
            )
            : new LinkageException(
                "MatrixLabelMismatch",
                $"The rows of {name} are {Phrases.List(labels)}, but its columns are "
                    + $"{Phrases.List(traits)}. Give both the same names."
            );
    }

    private static double[][] Numbers(string[][] cells, string name)
    {
        TableDecimals decimals = new();
        Array.ForEach([.. cells.SelectMany(row => row)], decimals.Observe);
        double At(int row, int column)
        {
            // A covariance matrix is often printed as one triangle.
            bool isMirrored =
                Cells.IsMissing(cells[row][column]) && cells[row].Length == cells.Length;
            string cell = isMirrored ? cells[column][row] : cells[row][column];

            // A variance is often in the thousands.
            string plain = (TableDecimals.DoubtfulMark(cell), decimals.Mark) switch
            {
                (char mark, char own) when mark != own => cell.Replace($"{mark}", ""),
                (',', null) => throw new LinkageException(
                    "MatrixNotNumeric",
                    $"Row {row + 1} of {name} holds '{cell}', whose comma may mark decimals or "
                        + "thousands. Write it without a thousands mark, or with a fourth decimal."
                ),
                _ => TableDecimals.Ungrouped(cell),
            };
            return MatrixArgument.Number(plain, name, row);
        }

        return [.. cells.Select((row, i) => row.Select((_, j) => At(i, j)).ToArray())];
    }
}
