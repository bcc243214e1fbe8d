using System.Text.RegularExpressions;

namespace LinkageSig.Formats;

/// <summary>The codes that a column's name explains, as in "Affected (1 = yes, 2 = no)".</summary>
internal static partial class HeaderLegend
{
    /// <summary>The word for each code.</summary>
    public static Dictionary<string, string> Of(string header) =>
        Entry()
            .Matches(header)
            .DistinctBy(entry => entry.Groups["code"].Value)
            .ToDictionary(entry => entry.Groups["code"].Value, entry => entry.Groups["word"].Value);

    [GeneratedRegex(
        @"(?<![\p{L}0-9.])(?<code>-?[0-9]+) ?[=:] ?(?<word>(?:not |non-?)?\p{L}+)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Entry();
}
