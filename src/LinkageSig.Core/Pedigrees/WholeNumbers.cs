using System.Globalization;

namespace LinkageSig.Pedigrees;

/// <summary>
/// Whole numbers that another program wrote as real ones: pandas writes 12.0 in a column that has
/// gaps, and R writes 1e+05.
/// </summary>
internal static class WholeNumbers
{
    /// <summary>
    /// The plain digits of such a number. Any other text, such as 007, 1.10 or 1E5, stays as it is.
    /// </summary>
    public static string Plain(string text) =>
        (text.Contains('.') || text.Contains('+'))
        && char.IsAsciiDigit(text[0])
        && char.IsAsciiDigit(text[^1])
        && decimal.TryParse(
            text,
            NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent,
            CultureInfo.InvariantCulture,
            out decimal value
        )
        && decimal.IsInteger(value)
            ? value.ToString("0", CultureInfo.InvariantCulture)
            : text;
}
