using LinkageSig.Formats;
using LinkageSig.Significance.Multiplier;

namespace LinkageSig.Commands;

/// <summary>Gathers the families' scores, as objects or as rows of text, by analysis.</summary>
internal sealed class ScoreRows
{
    private const string UnnamedComponent = "Linkage";

    // MERLIN's and QTDT's code for a missing number.
    private const double MissingCode = -99.999;

    private readonly SortedDictionary<string, ScoreRowCollector> analyses = new(
        StringComparer.Ordinal
    );
    private readonly ChromosomeColumn chromosomes = new();

    public int Count => analyses.Count;

    public void Add(InputRow row)
    {
        if (Add(Read(row)) is string cause)
        {
            throw row.Fault(cause);
        }
    }

    /// <summary>Returns why the score cannot be added, or null.</summary>
    public string? Add(ScoreRecord record)
    {
        if (!analyses.TryGetValue(record.Analysis, out ScoreRowCollector? table))
        {
            analyses[record.Analysis] = table = new ScoreRowCollector(record);
        }

        string? cause = table.Add(record);
        return cause is not null && record.Family.Contains('\uFFFD')
            ? $"{cause}. The name was misread, since the file is not UTF-8: try "
                + GenomewideInput.FileExample
            : cause;
    }

    public AnalysisScores[] Complete(Work work) =>
        [.. analyses.Values.Select(table => table.Build(work))];

    private static string? Optional(InputRow row, string column) =>
        row.Text(column) is string text && !Cells.IsMissing(text) ? text : null;

    private ScoreRecord Read(InputRow row)
    {
        row.ShowDecimalMarksOf("Score", "Position");
        string analysis = row.Text("Analysis") ?? StatisticRows.UnnamedAnalysis;
        double score = row.Has("Score")
            ? row.OptionalNumber("Score") ?? MissingCode
            : throw row.Lacks("Score");
        return new(
            analysis,
            row.RequiredText("Family"),
            chromosomes.Read(row, analysis),
            row.Position(),
            row.Text("Component") ?? UnnamedComponent,
            score == MissingCode ? double.NaN : score
        )
        {
            Cluster = Optional(row, "Cluster"),
            Variance = Optional(row, "Variance"),
            Slope = Optional(row, "Slope"),
            Cone = Optional(row, "Cone"),
            ComponentNumber = row.OptionalWhole("ComponentNumber"),
            FamilyCount = row.OptionalWhole("FamilyCount"),
            NplScoreVariance = row.OptionalNumber("NplScoreVariance"),
        };
    }
}
