using System.Collections;
using System.Globalization;
using System.Management.Automation;
using LinkageSig.Formats;
using LinkageSig.Pedigrees;

namespace LinkageSig.Commands;

/// <summary>
/// A piped row, whose cells may be typed or may be text from Import-Csv. Column names ignore case
/// and padding.
/// </summary>
/// <param name="number">Its place in the pipeline, from 1, for messages.</param>
internal readonly struct InputRow(PSObject row, long number)
{
    public IEnumerable<string> Columns => Cells.Select(cell => cell.Name);

    public IEnumerable<(string Name, object? Value)> Cells =>
        row.BaseObject switch
        {
            FileRow file => file.Cells,
            IDictionary table => table
                .Keys.Cast<object>()
                .Select(key => ($"{key}".Trim(), table[key])),
            _ => row.Properties.Select(property => (property.Name.Trim(), (object?)property.Value)),
        };

    public bool IsBlank => Cells.All(cell => string.IsNullOrWhiteSpace(ToText(cell.Value)));

    public static string? ToText(object? value) =>
        Convert.ToString(
            value is PSObject wrapped ? wrapped.BaseObject : value,
            CultureInfo.InvariantCulture
        )
            is string text
            ? TextDecoder.Tidy(text).Trim()
            : null;

    /// <summary>
    /// A finite number, from a number or from text with a decimal point or comma.
    /// </summary>
    public static bool TryNumber(object? value, out double number) =>
        Formats.Cells.TryNumber(ToText(value) ?? "", out number);

    public bool Has(string column) => Columns.Contains(column, StringComparer.OrdinalIgnoreCase);

    /// <summary>Null when the column is absent or the cell is empty.</summary>
    public string? Text(string column) =>
        ToText(Cell(column)) is { Length: > 0 } text ? text : null;

    /// <summary>
    /// Null when the column is absent or holds a missing code. A decimal comma is read as a point.
    /// </summary>
    public double? OptionalNumber(string column)
    {
        if (Cell(column) is double typed && double.IsFinite(typed))
        {
            return typed;
        }

        string text = Text(column) ?? "";
        return Formats.Cells.IsMissing(text) ? null
            : TryNumber(text, out double value) ? value
            : throw Fault($"{column} is '{text}', which is not a number");
    }

    public double Number(string column) => OptionalNumber(column) ?? throw Lacks(column);

    /// <summary>
    /// A number that may run to thousands, where 1,010 could be read in two ways.
    /// </summary>
    public double Count(string column) =>
        Text(column) is string text && Formats.Cells.MayBeGrouped(text)
            ? throw Fault(
                $"{column} is '{text}', whose comma may mark decimals or thousands. Write "
                    + "it without a thousands separator, or with a decimal point"
            )
            : Number(column);

    public string RequiredText(string column) => Text(column) ?? throw Lacks(column);

    /// <summary>Reads 8, 08 or chr8, and X as <see cref="Study.AnyX"/>.</summary>
    public int? Chromosome()
    {
        string? text = Text("Chromosome") ?? Text("Chr");
        return text is null
            ? null
            : ChromosomeNames.NumberOrX(text)
                ?? throw Fault($"Chromosome is '{text}', which is not an autosome's number or X");
    }

    public LinkageException Fault(string cause) =>
        new(
            "InvalidRow",
            $"{(row.BaseObject is FileRow file ? file.Place : $"Row {number}")}: {cause}."
        );

    private LinkageException Lacks(string column)
    {
        string[] columns = [.. Columns];
        string hint =
            columns is not [string only] ? ""
            : !only.StartsWith("sep=", StringComparison.Ordinal)
            && only.AsSpan().IndexOfAny(";\t,") >= 0
                ? ". The whole header was read as one column: give Import-Csv the file's -Delimiter"
            : ". If that is a line above the header, skip it: "
                + "Get-Content file.csv | Select-Object -Skip 1 | ConvertFrom-Csv";
        return Fault(
            Has(column)
                ? $"{column} has no value"
                : $"there is no {column} column. The row has: {Phrases.List(columns)}{hint}"
        );
    }

    private object? Cell(string column) =>
        row.BaseObject is FileRow file ? file[column]
        : row.BaseObject is not IDictionary && row.Properties[column] is { } property
            ? property.Value
        : Cells
            .FirstOrDefault(cell => cell.Name.Equals(column, StringComparison.OrdinalIgnoreCase))
            .Value;
}
