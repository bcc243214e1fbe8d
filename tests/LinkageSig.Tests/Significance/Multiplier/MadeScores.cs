using LinkageSig.Numerics;
using LinkageSig.Significance;
using LinkageSig.Significance.Multiplier;

namespace LinkageSig.Tests.Significance.Multiplier;

/// <summary>Score rows from a formula.</summary>
internal static class MadeScores
{
    public static ScoreRecord[] Rows(
        int families,
        int positions,
        int components,
        Func<int, int, int, double> score,
        string analysis = "A"
    ) =>
        [
            .. from family in Enumerable.Range(0, families)
            from position in Enumerable.Range(0, positions)
            from component in Enumerable.Range(0, components)
            select new ScoreRecord(
                analysis,
                $"F{family:0000}",
                1,
                position,
                $"C{component}",
                score(family, position, component)
            ),
        ];

    public static ScoreRecord[] Noise(
        int families,
        int positions,
        int components = 1,
        string analysis = "A"
    )
    {
        RandomStream random = new(families, positions);
        return Rows(families, positions, components, (_, _, _) => random.NextNormal(), analysis);
    }

    /// <summary>Slow waves, as scores are between markers. Position 7 has no information.</summary>
    public static ScoreRecord[] Smooth(int families, int positions) =>
        Rows(families, positions, 1, (family, position, _) =>
            position == 7 ? 0 : Math.Sin(family * family + 0.3 * position * family / families)
        );

    /// <summary>Each position has a family of its own, so the positions are independent.</summary>
    public static ScoreRecord[] Independent(int positions) =>
        Rows(positions, positions, 1, (family, position, _) => family == position ? 1 + family : 0);

    public static NullRequest Request(IEnumerable<ScoreRecord> rows, Work? work = null) =>
        new()
        {
            Method = NullMethod.Multiplier,
            Seed = 1,
            Scores =
            [
                .. rows.GroupBy(row => row.Analysis)
                    .Select(analysis => Gather(analysis, work ?? Work.Default)),
            ],
        };

    private static AnalysisScores Gather(IEnumerable<ScoreRecord> rows, Work work)
    {
        ScoreRowCollector table = new(rows.First());
        Assert.All(rows, row => Assert.Null(table.Add(row)));
        return table.Build(work);
    }
}
