using System.Globalization;
using System.Management.Automation;
using LinkageSig.Formats;
using LinkageSig.Pedigrees;

namespace LinkageSig.Commands;

/// <summary>
/// A piped row or a line of a file, whose cells may be typed or may be text. Columns are asked for
/// by our names, and found by the <see cref="RowHeader"/>.
/// </summary>
/// <param name="Place">With no file, its line is the row's place in the pipeline, from 1.</param>
internal readonly record struct InputRow(RowHeader Header, object?[] Values, Place Place)
{
    // Export-Csv writes NaN as its culture does, which may be a word in Arabic or Finnish.
    private static readonly Lazy<HashSet<string>> NaNSymbols = new(() =>
        [
            .. CultureInfo
                .GetCultures(CultureTypes.AllCultures)
                .Select(culture => ToText(culture.NumberFormat.NaNSymbol)!),
        ]
    );

    /// <summary>Every cell as tidy text.</summary>
    public IEnumerable<string> Texts =>
        Values.Take(Header.Names.Length).Select(value => ToText(value) ?? "");

    public bool IsBlank => Texts.All(text => text.Length == 0);

    /// <summary>"Row 3" or "scores.csv, line 4".</summary>
    public string Where => Place.File is null ? $"Row {Place.Line}" : $"{Place}";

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
        Cells.TryNumber(ToText(value) ?? "", out number);

    public bool Has(string column) => Header.Has(column);

    /// <summary>Null when the column is absent.</summary>
    public object? Value(string column) =>
        Header.Find(column) switch
        {
            [] => null,
            [int only] => Values[only] is PSObject wrapped ? wrapped.BaseObject : Values[only],
            int[] tied => throw Ambiguous(column, tied),
        };

    /// <summary>Null when the column is absent or the cell is empty.</summary>
    public string? Text(string column) =>
        ToText(Value(column)) is { Length: > 0 } text ? text : null;

    /// <summary>
    /// Null when the column is absent or holds a missing code. A decimal comma is read as a point.
    /// </summary>
    public double? OptionalNumber(string column)
    {
        if (Value(column) is double typed && double.IsFinite(typed))
        {
            return typed;
        }

        string text = Text(column) ?? "";
        if (Cells.IsMissing(text))
        {
            return null;
        }

        if (
            Header.Marks.Mark is char own
            && TableDecimals.DoubtfulMark(text) is char mark
            && mark != own
        )
        {
            throw Unusable(
                column,
                $"but other cells mark decimals with '{own}'. Write it like them, and "
                    + "without a thousands mark"
            );
        }

        return Cells.TryNumber(text, out double value)
            || Cells.TryNumber(TableDecimals.Ungrouped(text), out value)
                ? value
            : NaNSymbols.Value.Contains(text) ? null
            : throw Unusable(column, "which is not a number");
    }

    public double Number(string column) => OptionalNumber(column) ?? throw Lacks(column);

    public int? OptionalWhole(string column, int least = int.MinValue, int most = int.MaxValue) =>
        OptionalNumber(column) switch
        {
            null => null,
            double value when double.IsInteger(value) && value >= least && value <= most =>
                (int)value,
            _ when least == int.MinValue => throw Unusable(column, "which is not a whole number"),
            _ => throw Unusable(column, $"which is not a whole number from {least} to {most}"),
        };

    public int Whole(string column, int least = int.MinValue, int most = int.MaxValue) =>
        OptionalWhole(column, least, most) ?? throw Lacks(column);

    public string RequiredText(string column) => Text(column) ?? throw Lacks(column);

    /// <summary>Reads 8, 08 or chr8; and X, as <see cref="Study.AnyX"/>.</summary>
    public int? Chromosome() =>
        Text("Chromosome") is string text
            ? ChromosomeNames.NumberOrX(text)
                ?? throw Unusable("Chromosome", "which is not an autosome's number or X")
            : null;

    /// <summary>In cM.</summary>
    public double? OptionalPosition() =>
        OptionalNumber("Position") is double position
            ? InCentimorgans(position, Header.CentimorgansPerUnit())
            : null;

    public double Position() => OptionalPosition() ?? throw Lacks("Position");

    /// <summary>Rounding takes out the error of the product, so that 0.07 M is 7 cM.</summary>
    public static double InCentimorgans(double position, double perUnit) =>
        perUnit == 1 ? position : Math.Round(position * perUnit, 9);

    /// <summary>
    /// Notes which decimal mark the row's numbers show. A marker's name shows nothing.
    /// </summary>
    public void ShowDecimalMarks()
    {
        foreach ((int column, string text) in Texts.Index())
        {
            if (Values[column] is string && !Header.Find("Marker").Contains(column))
            {
                Header.Marks.Observe(text);
            }
        }
    }

    /// <summary>The same for a few columns, until one mark has been shown.</summary>
    public void ShowDecimalMarksOf(params ReadOnlySpan<string> columns)
    {
        foreach (string column in columns)
        {
            if (Header.Marks.Mark is null && Value(column) is string)
            {
                Header.Marks.Observe(Text(column) ?? "");
            }
        }
    }

    public LinkageException Fault(string cause) => new("InvalidRow", $"{Where}: {cause}.");

    public LinkageException Unusable(string column, string why) =>
        Fault($"{Header.NameOf(column)} is '{Text(column)}', {why}");

    /// <param name="shown">What to call a column that is absent, if not by our name.</param>
    public LinkageException Lacks(string column, string? shown = null)
    {
        string hint = Header.Names switch
        {
            [string only]
                when !only.StartsWith("sep=", StringComparison.Ordinal)
                    && only.AsSpan().ContainsAny(";\t,") =>
                ". The whole header was read as one column: give Import-Csv the file's -Delimiter",
            [_] => ". If that is a line above the header, pipe the file itself, from Get-Item",
            _ when column == "Position" && Has("BasePair") => ". Positions must be in cM",
            _ => "",
        };
        return Fault(
            Has(column)
                ? $"{Header.NameOf(column)} has no value"
                : $"there is no {shown ?? column} column. The row has: "
                    + $"{Phrases.List(Header.Names)}{hint}"
        );
    }

    private LinkageException Ambiguous(string column, int[] tied)
    {
        string[] names = Header.Names;
        return Fault(
            $"{string.Join(" and ", tied.Select(index => names[index]))} could each be the "
                + $"{column} column. "
                + $"Name one of them {column}"
        );
    }
}
