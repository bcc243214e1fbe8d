using LinkageSig.Numerics;
using LinkageSig.Scans.Multivariate.RankOne;
using LinkageSig.Significance;
using LinkageSig.Significance.Multiplier;
using static LinkageSig.Tests.Significance.Multiplier.MadeScores;

namespace LinkageSig.Tests.Significance.Multiplier;

public class ScoreRowCollectorTests
{
    private static readonly ScoreRecord Row = new("A", "F1", 1, 0, "C", 1);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Written_rows_keep_the_cone_the_variance_and_the_slope(bool rankOne)
    {
        string[] variance = ["9 1 0", "1 8 2", "0 2 7"];
        string[] slope = ["5 1 0", "0 4 1", "1 0 3"];
        AnalysisScores read = Request(
            Noise(10, 4, 3)
                .Select(row =>
                    row with
                    {
                        Variance = variance[row.Component[1] - '0'],
                        Slope = slope[row.Component[1] - '0'],
                    }
                )
        ).Scores[0];
        AnalysisScores original = read with
        {
            Cone = rankOne
                ? new RankOneCone(2)
                : new PolyhedralCone([
                    [1, 0, 0],
                    [1, -1, 0.5],
                ]),
        };

        NullRequest again = Request(ScoreRecord.Of(original).Reverse());

        Assert.Equal([5, 1, 0, 0, 4, 1, 1, 0, 3], again.Scores[0].Sites[2].Slope!);
        Assert.Equal(
            MultiplierNulls.Maxima(again with { Scores = [original] }, 0, 50, Work.Default),
            MultiplierNulls.Maxima(again, 0, 50, Work.Default)
        );
    }

    [Fact]
    public void A_row_that_contradicts_an_earlier_one_is_refused()
    {
        ScoreRowCollector table = new(Row);

        Assert.Null(table.Add(Row));
        Assert.Contains("already has a score", table.Add(Row));
        Assert.Contains("is in cluster P", table.Add(Row with { Position = 1, Cluster = "P" }));
        Assert.Contains(
            "Variance or Slope differs",
            table.Add(Row with { Family = "F2", Variance = "2" })
        );
        Assert.Contains("too large", table.Add(Row with { Family = "F3", Score = 1e200 }));
    }

    [Theory]
    [InlineData("-1", null, "not negative")]
    [InlineData("1 2", null, "needs 1 number")]
    [InlineData(null, "1 0; 0 1", "does not suit 1 component")]
    public void A_malformed_variance_or_cone_is_refused(
        string? variance,
        string? cone,
        string message
    ) =>
        Assert.Contains(
            message,
            Assert
                .Throws<LinkageException>(() =>
                    Request([Row with { Variance = variance, Cone = cone }])
                )
                .Message
        );

    [Fact]
    public void A_missing_score_counts_as_0_with_a_warning()
    {
        List<string> warnings = [];

        AnalysisScores scores = Request(
            [Row, Row with { Position = 5 }, Row with { Family = "F2" }],
            new Work { Warn = warnings.Add }
        ).Scores[0];

        Assert.Equal(0, scores.Sites[1].Score(1, 0));
        Assert.Contains("1 family (F2)", Assert.Single(warnings));
    }

    [Fact]
    public void The_scans_variance_is_not_used_for_some_of_its_families()
    {
        List<string> warnings = [];

        AnalysisScores scores = Request(
            [Row with { Variance = "50", FamilyCount = 50 }],
            new Work { Warn = warnings.Add }
        ).Scores[0];

        Assert.Null(scores.Sites[0].Variance);
        Assert.Contains("written for 50 families, and 1 came", Assert.Single(warnings));
    }
}
