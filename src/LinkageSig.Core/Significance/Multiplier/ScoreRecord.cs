using System.Globalization;
using LinkageSig.Formats;

namespace LinkageSig.Significance.Multiplier;

/// <summary>
/// One family's score at one position, as a score row holds it. NaN is a missing score.
/// </summary>
internal sealed record ScoreRecord(
    string Analysis,
    string Family,
    int Chromosome,
    double Position,
    string Component,
    double Score
)
{
    /// <summary>Known only for the scores of a scan.</summary>
    public bool IsOnX { get; init; }

    /// <summary>Null means that the family stands alone.</summary>
    public string? Cluster { get; init; }

    /// <summary>
    /// From 1: the component's place in Variance, Slope and Cone. Null leaves components in the
    /// order that they come.
    /// </summary>
    public int? ComponentNumber { get; init; }

    /// <summary>This component's row of V, as numbers between spaces.</summary>
    public string? Variance { get; init; }

    /// <summary>This component's row of R.</summary>
    public string? Slope { get; init; }

    /// <summary>As <see cref="ConeText"/> writes it.</summary>
    public string? Cone { get; init; }

    public double? NplScoreVariance { get; init; }

    /// <summary>
    /// The number of families for which Variance, Slope and NplScoreVariance hold.
    /// </summary>
    public int? FamilyCount { get; init; }

    /// <summary>By position, then family, then component.</summary>
    public static IEnumerable<ScoreRecord> Of(AnalysisScores analysis)
    {
        int components = analysis.Components.Count;
        string? cone = ConeText.Write(analysis.Cone);
        foreach (ScoreSite site in analysis.Sites)
        {
            string?[] variance = Rows(site.Variance, components);
            string?[] slope = Rows(site.Slope, components);
            for (int family = 0; family < analysis.Families.Count; family++)
            {
                for (int c = 0; c < components; c++)
                {
                    yield return new(
                        analysis.Name,
                        analysis.Families[family],
                        site.Chromosome,
                        site.Position,
                        analysis.Components[c],
                        site.Score(family, c)
                    )
                    {
                        IsOnX = site.IsOnX,
                        Cluster = analysis.Clusters[family],
                        ComponentNumber = c + 1,
                        Variance = variance[c],
                        Slope = slope[c],
                        Cone = cone,
                        NplScoreVariance = site.Scores.NplScoreVariance,
                        FamilyCount = analysis.Families.Count,
                    };
                }
            }
        }
    }

    public static string WriteNumbers(IEnumerable<double> numbers) =>
        string.Join(' ', numbers.Select(x => x.ToString("R", CultureInfo.InvariantCulture)));

    /// <summary>Null unless the text is exactly <paramref name="count"/> finite numbers.</summary>
    public static double[]? ReadNumbers(string text, int count)
    {
        double[] numbers =
        [
            .. text.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(word => Cells.TryNumber(word, out double x) ? x : double.NaN),
        ];
        return numbers.Length == count && numbers.All(double.IsFinite) ? numbers : null;
    }

    private static string?[] Rows(double[]? matrix, int components) =>
        matrix is null
            ? new string?[components]
            : [.. matrix.Chunk(components).Select(WriteNumbers)];
}
