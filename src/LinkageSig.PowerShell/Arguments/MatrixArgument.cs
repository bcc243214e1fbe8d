using System.Collections;
using System.Management.Automation;
using LinkageSig.Formats;

namespace LinkageSig.Commands;

/// <summary>
/// A matrix given as an array of rows, a two-dimensional array, rows from Import-Csv, or a flat
/// list of k² numbers.
/// </summary>
/// <param name="Traits">
/// The names of its columns, if it has them. Its rows are in their order.
/// </param>
internal sealed record MatrixArgument(string Name, double[][] Rows, string[]? Traits)
{
    public static MatrixArgument Read(object argument, string name)
    {
        object?[] items = Items(argument) ?? [argument];
        if (items.Length > 0 && items.All(item => Unwrap(item) is PSCustomObject or IDictionary))
        {
            RowReader reader = new();
            return FromTable(
                [
                    .. items
                        .Select(item => reader.Read(PSObject.AsPSObject(item!)))
                        .Where(row => !row.IsBlank),
                ],
                name
            );
        }

        object?[]?[] rows = Array.ConvertAll(items, Items);
        if (Array.TrueForAll(rows, row => row is null))
        {
            int width = Unwrap(argument) is Array { Rank: 2 } table
                ? table.GetLength(1)
                : (int)Math.Sqrt(items.Length);
            rows = [.. items.Chunk(Math.Max(1, width))];
        }

        return new(name, [.. rows.Select((row, i) => Numbers(row ?? [items[i]], name, i))], null);
    }

    /// <summary>The rows, with the traits in the order of the other matrix.</summary>
    public double[][] InOrderOf(MatrixArgument other, Action<string> warn)
    {
        // Another check names a fault of size.
        if (Traits is null || other.Traits?.Length != Traits.Length || Rows.Length != Traits.Length)
        {
            return Rows;
        }

        if (Places(other.Traits, Traits) is int[] order)
        {
            return [.. order.Select(row => order.Select(column => Rows[row][column]).ToArray())];
        }

        string names =
            $"{other.Name} has the traits {Phrases.List(other.Traits)}, and {Name} has "
            + $"{Phrases.List(Traits)}";
        if (Traits.Select(Cells.Key).Intersect(other.Traits.Select(Cells.Key)).Any())
        {
            throw new LinkageException("MatrixLabelMismatch", $"{names}. Give both the same.");
        }

        warn($"{names}. They were matched by their order. Give both the same names.");
        return Rows;
    }

    private static MatrixArgument FromTable(InputRow[] table, string name)
    {
        string[] header = table.Length > 0 ? table[0].Header.Names : [];
        string[][] cells =
        [
            .. table.Select(row => header.Select(column => row.Text(column) ?? "").ToArray()),
        ];
        int labels = header.Length > 1 ? LabelColumn(cells) : -1;
        string[] Unlabelled(string[] row) => [.. row.Where((_, column) => column != labels)];
        string[] traits = Unlabelled(header);
        if (labels >= 0)
        {
            string[][] given = cells;
            int[] order = RowOrder([.. cells.Select(row => row[labels])], traits, name);
            cells = [.. order.Select(row => Unlabelled(given[row]))];
        }

        // A covariance matrix is often printed as one triangle.
        string Filled(int row, int column) =>
            cells[row][column].Length == 0 && traits.Length == cells.Length
                ? cells[column][row]
                : cells[row][column];
        double[][] rows =
        [
            .. cells.Select((row, i) => Numbers([.. row.Select((_, j) => Filled(i, j))], name, i)),
        ];
        return new(name, rows, traits);
    }

    /// <summary>
    /// The first column of words, or else a first column that is one too many, or -1.
    /// </summary>
    private static int LabelColumn(string[][] cells)
    {
        bool HoldsWords(int column) =>
            cells.All(row => !Cells.IsMissing(row[column]) && !Cells.IsNumber(row[column]));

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

    /// <summary>
    /// Where each wanted name is among the others; null unless they are the same set. R changes the
    /// punctuation of a column's name, so that counts only where it alone tells names apart.
    /// </summary>
    private static int[]? Places(string[] wanted, string[] names)
    {
        int Place(string name) =>
            Array.IndexOf(names, name) is >= 0 and int exact
                ? exact
                : Array.FindIndex(names, other => Cells.Key(other) == Cells.Key(name));

        int[] places = Array.ConvertAll(wanted, Place);
        return places.Order().SequenceEqual(Enumerable.Range(0, names.Length)) ? places : null;
    }

    private static object? Unwrap(object? value) =>
        value is PSObject wrapped ? wrapped.BaseObject : value;

    /// <summary>Null for a single value or row.</summary>
    private static object?[]? Items(object? value) =>
        Unwrap(value) is IEnumerable list and not (string or IDictionary)
            ? [.. list.Cast<object?>()]
            : null;

    private static double[] Numbers(object?[] cells, string name, int row) =>
        Array.ConvertAll(cells, cell =>
            InputRow.TryNumber(cell, out double value)
                ? value
                : throw new LinkageException(
                    "MatrixNotNumeric",
                    $"Row {row + 1} of {name} holds '{InputRow.ToText(cell)}', which is not a "
                        + $"finite number. Give numbers, as in {name} (0.4, 0.1), (0.1, 0.3), or "
                        + $"{name} (Import-Csv matrix.csv) with the file's -Delimiter."
                )
        );
}
