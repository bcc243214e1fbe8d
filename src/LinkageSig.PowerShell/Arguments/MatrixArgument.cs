using System.Collections;
using System.Management.Automation;
using LinkageSig.Formats;

namespace LinkageSig.Commands;

/// <summary>
/// A matrix given as an array of rows, a two-dimensional array, rows from Import-Csv, a file, or
/// a flat list of k² numbers.
/// </summary>
/// <param name="Traits">
/// The names of its columns, if it has them. Its rows are in their order.
/// </param>
internal sealed record MatrixArgument(string Name, double[][] Rows, string[]? Traits)
{
    public static MatrixArgument Read(LinkageCmdlet cmdlet, object argument, string name)
    {
        if (FileOf(cmdlet, Unwrap(argument)) is string path)
        {
            return cmdlet.Run(work => MatrixTable.Read(path, name, work));
        }

        object?[] items = Items(argument) ?? [argument];
        if (items.Length > 0 && items.All(item => Unwrap(item) is PSCustomObject or IDictionary))
        {
            RowReader reader = new();
            return MatrixTable.Read(
                items.Select(item => reader.Read(PSObject.AsPSObject(item!))),
                name,
                cmdlet.WriteWarning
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

        if (MatrixTable.Places(other.Traits, Traits) is int[] order)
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

    /// <param name="row">From 0.</param>
    public static double Number(object? cell, string name, int row) =>
        InputRow.TryNumber(cell, out double value)
            ? value
            : throw new LinkageException(
                "MatrixNotNumeric",
                $"Row {row + 1} of {name} holds '{InputRow.ToText(cell)}', which is not a "
                    + $"finite number. Give numbers, as in {name} (0.4, 0.1), (0.1, 0.3), or "
                    + $"the path of a table, as in {name} matrix.csv."
            );

    private static string? FileOf(LinkageCmdlet cmdlet, object? argument) =>
        argument switch
        {
            FileInfo file => file.FullName,
            string text
                when !Cells.IsNumber(text)
                    && cmdlet.FullPath(text) is var path
                    && File.Exists(path) => path,
            _ => null,
        };

    private static object? Unwrap(object? value) =>
        value is PSObject wrapped ? wrapped.BaseObject : value;

    /// <summary>Null for a single value or row.</summary>
    private static object?[]? Items(object? value) =>
        Unwrap(value) is IEnumerable list and not (string or IDictionary)
            ? [.. list.Cast<object?>()]
            : null;

    private static double[] Numbers(object?[] cells, string name, int row) =>
        Array.ConvertAll(cells, cell => Number(cell, name, row));
}
