using System.Globalization;
using System.Text.RegularExpressions;
using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>The meaning of single values, which is the same in every format.</summary>
internal static partial class Cells
{
    public const string ZygosityCodes = "Use 0, MZ, DZ, or an odd number for each monozygotic set.";

    // As R, pandas, Excel, SPSS and databases write them.
    private static readonly HashSet<string> MissingCodes = new(
        [
            "NA",
            "N/A",
            "<NA>",
            "NaN",
            "NaT",
            "#N/A",
            "#NULL!",
            "NULL",
            "(NULL)",
            "[NULL]",
            "<NULL>",
            "\\N",
        ],
        StringComparer.OrdinalIgnoreCase
    );

    private static readonly HashSet<string> UnknownWords = new(
        ["None", "nil", "missing", "unknown", "unk", "n.a.", "n.d.", "ND"],
        StringComparer.OrdinalIgnoreCase
    );

    public static bool IsMissing(string text) =>
        text.Length switch
        {
            0 => true,
            1 => text[0] is 'x' or 'X' or '.' or '-' or '?',
            _ => text.Length <= 6
                && text[0] is 'n' or 'N' or '#' or '<' or '\\' or '(' or '['
                && MissingCodes.Contains(text),
        };

    /// <summary>
    /// A word that means missing where a number, a sex or a parent belongs, but may name a category.
    /// Python writes None.
    /// </summary>
    public static bool MeansUnknown(string text) => UnknownWords.Contains(text);

    /// <summary>A code for an unknown parent that is also fit to be someone's id.</summary>
    public static bool MayBeId(string text) => text is "X" or "-1" || MeansUnknown(text);

    /// <summary>A finite number, with a decimal point or a decimal comma.</summary>
    public static bool TryNumber(string text, out double value) =>
        double.TryParse(
            text.Replace(',', '.'),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out value
        ) && double.IsFinite(value);

    public static bool IsNumber(string text) => TryNumber(text, out _);

    /// <summary>Whether a comma or point may mark thousands as well as decimals, as in 1,234.</summary>
    public static bool MayBeGrouped(string text, char mark = ',') =>
        text.Length > 4
        && text[^4] == mark
        && text.TrimStart('-').Split(mark)
            is [{ Length: <= 3 } and [not '0', ..] head, { Length: 3 } tail]
        && TryWhole(head + tail, out _);

    /// <summary>For a number that must be whole: 1,234,567 or 1.234.567 as plain digits.</summary>
    public static string WithoutThousandsMarks(string text) =>
        text.AsSpan().ContainsAnyExceptInRange('0', '9') && GroupedWhole().IsMatch(text)
            ? string.Concat(text.Where(char.IsAsciiDigit))
            : text;

    public static double Number(string text, string what, Place place) =>
        TryNumber(text, out double value)
            ? value
            : throw place.Fault(
                "InvalidNumber",
                $"{what} is {Quote(text)}, which is not a number."
            );

    public static bool TryWhole(string text, out int value) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out value);

    /// <summary>Null for a founder's parent, whose 0 may be padded to 000.</summary>
    public static string? Parent(string text) =>
        text is "-9" or "-9.0"
        || IsMissing(text)
        || MayBeId(text)
        || !WholeNumbers.Plain(text).AsSpan().ContainsAnyExcept('0')
            ? null
            : text;

    /// <summary>Null when the text is not a code for sex.</summary>
    public static Sex? ToSex(string text) =>
        text.ToUpperInvariant() switch
        {
            "1" or "M" or "MALE" => Sex.Male,
            "2" or "F" or "FEMALE" => Sex.Female,
            "0" or "-9" or "U" or "UNKNOWN" => Sex.Unknown,
            _ when TryNumber(text, out double code) => code switch
            {
                1 => Sex.Male,
                2 => Sex.Female,
                0 or -9 => Sex.Unknown,
                _ => null,
            },
            _ => IsMissing(text) || MeansUnknown(text) ? Sex.Unknown : null,
        };

    /// <summary>
    /// Odd numbers mark monozygotic sets, and even ones dizygotic. The label is null for anyone but
    /// a monozygotic twin.
    /// </summary>
    public static bool TryZygosity(string text, out string? label)
    {
        string code = text.ToUpperInvariant();
        bool isNumber = TryWhole(code, out int number);
        label = code switch
        {
            "MZ" or "M" => "1",
            _ => int.IsOddInteger(number) ? $"{number}" : null,
        };
        return isNumber
            || code is "MZ" or "M" or "DZ" or "D"
            || IsMissing(code)
            || MeansUnknown(code);
    }

    /// <summary>
    /// A header in capitals without its punctuation, so that "Father ID" matches father_id.
    /// </summary>
    public static string Key(string header)
    {
        Span<char> key = stackalloc char[Math.Min(header.Length, 64)];
        int length = 0;
        for (int i = 0; i < header.Length && length < key.Length; i++)
        {
            if (char.IsLetterOrDigit(header[i]))
            {
                key[length++] = char.ToUpperInvariant(header[i]);
            }
        }

        return new string(key[..length]);
    }

    /// <summary>For a message: in quotes, short, and with no control characters.</summary>
    public static string Quote(string text)
    {
        const int Longest = 40;
        string shown = string.Concat(text.Take(Longest).Select(c => char.IsControl(c) ? ' ' : c));
        return text.Length > Longest ? $"'{shown}...'" : $"'{shown}'";
    }

    [GeneratedRegex(@"^[1-9][0-9]{0,2}(?<mark>[,. '’\u2009])[0-9]{3}(\k<mark>[0-9]{3})*$")]
    private static partial Regex GroupedWhole();
}
