using LinkageSig.Numerics;

namespace LinkageSig.Validation;

/// <summary>
/// A Markdown table under a caption. Each row is also printed as it comes, to show progress.
/// </summary>
internal sealed class Table(string caption, params string[] headings)
{
    private readonly List<string> rows = [Line(headings), Line(headings.Select(_ => "---"))];

    /// <summary>A sentence under the table.</summary>
    public string? Summary { get; set; }

    /// <summary>0.051 (0.005).</summary>
    public static string Rate(Estimate rate) => $"{rate.Value:0.000} ({rate.StandardError:0.000})";

    /// <summary>7.71 (0.02).</summary>
    public static string Level(Estimate level) =>
        $"{level.Value:0.00} ({level.StandardError:0.00})";

    public void Add(params IEnumerable<string> cells)
    {
        rows.Add(Line(cells));
        Console.WriteLine(rows[^1]);
    }

    public override string ToString() =>
        $"{caption}\n\n{string.Join('\n', rows)}{(Summary is null ? "" : $"\n\n{Summary}")}";

    private static string Line(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |";
}
