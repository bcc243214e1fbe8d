using System.Text.RegularExpressions;

namespace LinkageSig.Commands;

/// <summary>
/// Whether a table writes decimals with a point or a comma, as far as its rows have shown. That
/// settles a number such as 2.047.
/// </summary>
internal sealed partial class TableDecimals
{
    private readonly HashSet<char> seen = [];

    /// <summary>Null when the rows show neither, or both.</summary>
    public char? Mark => seen.Count == 1 ? seen.First() : null;

    /// <summary>
    /// The mark of a number that it could part into thousands or decimals; else null.
    /// </summary>
    public static char? DoubtfulMark(string text) =>
        text.Length is >= 5 and <= 8 && Doubtful().IsMatch(text) ? text[^4] : null;

    /// <summary>
    /// 1,234,567, 1.234,5 or 1 234 without its thousands marks. Other text is kept.
    /// </summary>
    public static string Ungrouped(string text) =>
        text.Length >= 5
        && DoubtfulMark(text) is null
        && Grouped().Match(text) is { Success: true } match
            ? text.Replace(match.Groups["mark"].Value, "")
            : text;

    public void Observe(string text)
    {
        if (
            DoubtfulMark(text) is null
            && Fraction().Match(Ungrouped(text)) is { Success: true } match
        )
        {
            seen.Add(match.Groups["mark"].Value[0]);
        }
    }

    [GeneratedRegex("^-?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Doubtful();

    [GeneratedRegex(
        @"^-?[1-9][0-9]{0,2}(?<mark>[,. '’\u2009])[0-9]{3}(\k<mark>[0-9]{3})*"
            + @"((?!\k<mark>)[.,][0-9]+)?$"
    )]
    private static partial Regex Grouped();

    [GeneratedRegex("^[-+]?[0-9]*(?<mark>[.,])[0-9]+([eE][-+]?[0-9]+)?%?$")]
    private static partial Regex Fraction();
}
