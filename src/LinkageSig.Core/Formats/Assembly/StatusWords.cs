using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>The words for an affection status, in a column's cells or in its name.</summary>
internal static class StatusWords
{
    public static double? ValueOf(string text) =>
        text.ToUpperInvariant() switch
        {
            "A" or "D" or "Y" or "YES" or "TRUE" or "AFF" or "AFFECTED" or "CASE" => Trait.Affected,
            "U" or "N" or "NO" or "FALSE" or "UNAFF" or "UNAFFECTED" => Trait.Unaffected,
            "NOT AFFECTED" or "CONTROL" or "HEALTHY" or "NORMAL" => Trait.Unaffected,
            _ => null,
        };

    /// <summary>Whether the word answers any question, and so does not show a disease.</summary>
    public static bool IsAnswer(string text) =>
        text.ToUpperInvariant() is "Y" or "YES" or "TRUE" or "N" or "NO" or "FALSE";

    /// <summary>Puts words in place of the codes that the column's name explains.</summary>
    public static TraitColumn WithLegend(TraitColumn column)
    {
        Dictionary<string, string> legend = HeaderLegend.Of(column.Name);
        bool Explains(double status) => legend.Values.Any(word => ValueOf(word) == status);
        if (
            !Explains(Trait.Affected)
            || !legend.Values.All(word => ValueOf(word) is not null || Cells.MeansUnknown(word))
        )
        {
            return column;
        }

        string?[] codes = Array.ConvertAll(column.Texts, text =>
            text is null ? null : WholeNumbers.Plain(text)
        );
        if (!Explains(Trait.Unaffected))
        {
            // Beside "1 = affected", the rest are 2, or else 0.
            string[] others = ["2", "1", "0"];
            legend[
                Array.Find(others, code => !legend.ContainsKey(code) && codes.Contains(code)) ?? "0"
            ] = "no";
        }

        return column with
        {
            Texts = Array.ConvertAll(codes, code =>
                code is null ? null : legend.GetValueOrDefault(code, code)
            ),
        };
    }
}
