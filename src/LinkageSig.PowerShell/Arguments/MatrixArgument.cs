using System.Collections;
using System.Globalization;
using System.Management.Automation;

namespace LinkageSig.Commands;

/// <summary>
/// Reads a matrix given as an array of rows, a two-dimensional array, rows from Import-Csv, or a
/// flat list of k² numbers.
/// </summary>
internal static class MatrixArgument
{
    public static double[][] Rows(object argument, string name)
    {
        object?[] items = Cells(argument) ?? [argument];
        object?[]?[] rows = Array.ConvertAll(items, Cells);
        if (Array.TrueForAll(rows, row => row is null))
        {
            int width = Unwrap(argument) is Array { Rank: 2 } table
                ? table.GetLength(1)
                : (int)Math.Sqrt(items.Length);
            rows = [.. items.Chunk(Math.Max(1, width))];
        }

        return
        [
            .. rows.Select(
                (row, i) => Array.ConvertAll(row ?? [items[i]], cell => Number(cell, name, i + 1))
            ),
        ];
    }

    private static object? Unwrap(object? value) =>
        value is PSObject wrapped ? wrapped.BaseObject : value;

    /// <summary>Null for a single value.</summary>
    private static object?[]? Cells(object? value) =>
        Unwrap(value) switch
        {
            PSCustomObject => [.. ((PSObject)value!).Properties.Select(property => property.Value)],
            IEnumerable list and not string => [.. list.Cast<object?>()],
            _ => null,
        };

    private static double Number(object? cell, string name, int row) =>
        double.TryParse(
            InputRow.ToText(cell)?.Replace(',', '.'),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out double value
        ) && double.IsFinite(value)
            ? value
            : throw new LinkageException(
                "MatrixNotNumeric",
                $"Row {row} of {name} holds '{InputRow.ToText(cell)}', which is not a "
                    + $"finite number. Give numbers only, as in {name} (0.4, 0.1), (0.1, 0.3)."
            );
}
