using LinkageSig.Formats;
using LinkageSig.Significance.Multiplier;

namespace LinkageSig.Commands;

/// <summary>
/// Reads score rows that have one header. It finds the columns once, since there can be millions of
/// rows.
/// </summary>
internal sealed class ScoreRowReader(HashSet<string> columns)
{
    private const string UnnamedComponent = "Linkage";

    // MERLIN's and QTDT's code for a missing number.
    private const double MissingCode = -99.999;

    private readonly string family = FamilyNames.FirstOrDefault(columns.Contains) ?? FamilyNames[0];
    private readonly string position = PositionNames.FirstOrDefault(columns.Contains)
        ?? PositionNames[0];

    public static string[] FamilyNames { get; } = ["Family", "FID", "FAMID", "Pedigree"];

    public static string[] PositionNames { get; } = ["Position", "Pos", "cM"];

    public string? Analysis(InputRow row) => Text(row, "Analysis");

    public int? Chromosome(InputRow row) =>
        columns.Contains("Chromosome") || columns.Contains("Chr") ? row.Chromosome() : null;

    public ScoreRecord Read(InputRow row, string analysis, int chromosome)
    {
        double score = columns.Contains("Score")
            ? row.OptionalNumber("Score") ?? MissingCode
            : row.Number("Score");
        return new(
            analysis,
            row.RequiredText(family),
            chromosome,
            row.Number(position),
            Text(row, "Component") ?? UnnamedComponent,
            score == MissingCode ? double.NaN : score
        )
        {
            Cluster = Optional(row, "Cluster"),
            Variance = Optional(row, "Variance"),
            Slope = Optional(row, "Slope"),
            Cone = Optional(row, "Cone"),
            ComponentNumber = WholeNumber(row, "ComponentNumber"),
            FamilyCount = WholeNumber(row, "FamilyCount"),
            NplScoreVariance = Number(row, "NplScoreVariance"),
        };
    }

    private string? Text(InputRow row, string column) =>
        columns.Contains(column) ? row.Text(column) : null;

    private string? Optional(InputRow row, string column) =>
        Text(row, column) is string text && !Cells.IsMissing(text) ? text : null;

    private double? Number(InputRow row, string column) =>
        columns.Contains(column) ? row.OptionalNumber(column) : null;

    private int? WholeNumber(InputRow row, string column) =>
        Number(row, column) switch
        {
            null => null,
            double number when number == (int)number => (int)number,
            _ => throw row.Fault($"{column} is '{row.Text(column)}', which is not a whole number"),
        };
}
