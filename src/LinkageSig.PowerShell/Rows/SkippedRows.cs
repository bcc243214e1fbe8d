using System.Text.RegularExpressions;
using LinkageSig.Formats;

namespace LinkageSig.Commands;

/// <summary>Knows the rows of a table that hold no data, and says which were passed over.</summary>
internal sealed partial class SkippedRows
{
    private const string AsTotals = "as totals of the others";

    private static readonly string[] LabelColumns = ["Marker", "Family", "Chromosome", "Position"];

    // By the reason, which ends "Skipped 2 rows".
    private readonly Dictionary<string, List<string>> labels = [];

    /// <summary>Whether the row is blank, a comment, a repeated header or a total.</summary>
    public bool Skips(InputRow row)
    {
        string first = row.Header.Names.Length > 0 ? InputRow.ToText(row.Values[0]) ?? "" : "";
        if (first.StartsWith('#'))
        {
            Add("as comments, since they begin with #", first);
            return true;
        }

        // Files that were joined end to end repeat their header.
        bool mayBeEmpty = first.Length == 0 || first == row.Header.Names[0];
        if (mayBeEmpty && (row.IsBlank || row.Texts.SequenceEqual(row.Header.Names)))
        {
            return true;
        }

        if (LabelOfTotal(row, first) is string label)
        {
            AddTotal(label);
            return true;
        }

        return false;
    }

    /// <summary>Whether a label says Total or the like, and nothing else.</summary>
    public static bool IsTotal(string label) =>
        NamesTotal().Match(label) is { Success: true } match && match.Length == label.Length;

    public void AddTotal(string label) => Add(AsTotals, label);

    public void Add(string reason, string label)
    {
        labels.TryAdd(reason, []);
        labels[reason].Add(label);
    }

    public void Report(Action<string> warn)
    {
        foreach ((string reason, List<string> skipped) in labels)
        {
            warn(
                $"Skipped {Phrases.Count(skipped.Count, "row")} {reason}: "
                    + $"{Phrases.List(skipped.Distinct().Select(Cells.Quote), 3)}."
            );
        }
    }

    private static string? LabelOfTotal(InputRow row, string first)
    {
        foreach (string column in LabelColumns)
        {
            if (
                row.Header.Find(column) is [int only]
                && row.Values[only] is string label
                && NamesTotal().IsMatch(label)
            )
            {
                return label.Trim();
            }
        }

        // A trait may well be called "total cholesterol".
        bool namesAnalysis = row.Header.Find("Analysis") is [0] || row.Header.Find("Trait") is [0];
        return !namesAnalysis && IsTotal(first) ? first : null;
    }

    [GeneratedRegex(
        @"\b(grand |sub-?)?totals?\b:?|^\s*(sum|mean|average):?\s*$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex NamesTotal();
}
