using LinkageSig.Numerics;
using LinkageSig.Significance;
using LinkageSig.Significance.Multiplier;
using static LinkageSig.Tests.Significance.Multiplier.MadeScores;

namespace LinkageSig.Tests.Significance.Multiplier;

public class ScoreProcessTests
{
    [Theory]
    [InlineData(1, 1, 1, Alternative.Greater)]
    [InlineData(37, 100, 1, Alternative.Greater)]
    [InlineData(37, 13, 1, Alternative.Less)]
    [InlineData(20, 6, 1, Alternative.TwoSided)]
    [InlineData(15, 8, 2, Alternative.Greater)]
    [InlineData(15, 7, 3, Alternative.TwoSided)]
    public void Every_kernel_matches_equation_3_written_out(
        int families,
        int positions,
        int components,
        Alternative alternative
    )
    {
        AnalysisScores scores = Request(Noise(families, positions, components)).Scores[0];
        double[] expected =
        [
            .. Enumerable
                .Range(5, 70)
                .Select(replicate => PlainMaximum(scores, alternative, replicate)),
        ];

        Assert.All([ProductKernel.Wide, ProductKernel.Portable, ProductKernel.Scalar], kernel =>
            Assert.Equal(
                expected,
                new ScoreProcess([scores], alternative, StatisticScale.ChiSquare, Work.Default)
                {
                    Kernel = kernel,
                }.Maxima(1, 5, 70, Work.Default),
                (a, b) => Math.Abs(a - b) < 1e-4
            )
        );
    }

    [Theory]
    [InlineData(Alternative.Greater)]
    [InlineData(Alternative.TwoSided)]
    public void Smooth_scores_take_a_basis_and_keep_every_maximum_within_its_tolerance(
        Alternative alternative
    )
    {
        AnalysisScores scores = Request(Smooth(75, 205)).Scores[0];
        double[] expected =
        [
            .. Enumerable
                .Range(0, 70)
                .Select(replicate => Math.Sqrt(PlainMaximum(scores, alternative, replicate))),
        ];

        Assert.All([ProductKernel.Wide, ProductKernel.Portable, ProductKernel.Scalar], kernel =>
        {
            ScoreProcess process = new(
                [scores],
                alternative,
                StatisticScale.ChiSquare,
                Work.Default
            )
            {
                Kernel = kernel,
            };
            Assert.All(process.Blocks, block =>
                Assert.InRange(block.Basis.Length, 1, block.Strips.Length / 2)
            );
            Assert.Equal(
                expected,
                process.Maxima(1, 0, 70, Work.Default).Select(Math.Sqrt),
                (a, b) => Math.Abs(a - b) < 4 * ScoreBlock.Tolerance
            );
        });
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_replicate_depends_on_neither_threads_nor_shards_nor_row_order(int components)
    {
        ScoreRecord[] rows =
        [
            .. Noise(30, 20, components)
                .Select(row => row with { ComponentNumber = row.Component[1] - '0' + 1 }),
        ];
        double[] whole = MultiplierNulls.Maxima(Request(rows), 0, 300, new Work { Threads = 1 });

        new RandomStream(2).Shuffle<ScoreRecord>(rows);
        Work three = new() { Threads = 3 };
        double[] pieces =
        [
            .. MultiplierNulls.Maxima(Request(rows), 0, 101, three),
            .. MultiplierNulls.Maxima(Request(rows), 101, 199, three),
        ];

        Assert.Equal(whole, pieces);
    }

    [Fact]
    public void The_far_tail_does_not_depend_on_threads()
    {
        Estimate PValue(Work work) =>
            MultiplierNulls.Build(Request(Noise(4, 30)), work).PValue(30, work);

        Assert.Equal(PValue(new Work { Threads = 1 }), PValue(new Work { Threads = 3 }));
    }

    [Fact]
    public void Analyses_share_each_familys_multiplier()
    {
        ScoreRecord[] one = Noise(30, 9, 1, "A");
        ScoreRecord[] other = Noise(30, 4, 2, "B");

        Assert.Equal(Maxima(one).Zip(Maxima(other), Math.Max), Maxima([.. one, .. other]));
    }

    [Fact]
    public void A_cluster_counts_as_one_family()
    {
        ScoreRecord[] whole = Noise(30, 9);
        IEnumerable<ScoreRecord> halves = whole.SelectMany(row =>
            "ab".Select(half =>
                row with
                {
                    Family = row.Family + half,
                    Cluster = row.Family,
                    Score = row.Score / 2,
                }
            )
        );

        Assert.Equal(Maxima(whole), Maxima(halves));
    }

    [Fact]
    public void The_profile_counts_families_by_their_weight()
    {
        // Variances 4, 1, 1 and 0.
        ScoreProfile profile = ScoreProfile.Of(
            Request(Rows(4, 3, 1, (family, _, _) => new[] { 2, 1, -1, 0 }[family])).Scores[0]
        );

        Assert.Equal(4, profile.Clusters);
        Assert.Equal(36.0 / 18, profile.EffectiveClusters, 9);
        Assert.Equal(8 / Math.Pow(6, 1.5), profile.Skewness, 9);
    }

    [Theory]
    [InlineData(12, 1, true)]
    [InlineData(80, 1, false)]
    [InlineData(80, 100, true)]
    public void Too_few_families_bring_a_warning(int families, double firstScore, bool warns)
    {
        List<string> warnings = [];
        NullRequest request = Request(
            Rows(families, 2, 1, (family, _, _) => family == 0 ? firstScore : 1)
        );

        MultiplierNulls.Maxima(request, 0, 1, new Work { Warn = warnings.Add });

        Assert.Equal(
            warns,
            warnings.Any(warning => warning.Contains("too few families", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void Scores_that_are_all_0_are_refused() =>
        Assert.Equal(
            "NoInformation",
            Assert.Throws<LinkageException>(() => Maxima(Rows(5, 5, 1, (_, _, _) => 0))).ErrorId
        );

    private static double[] Maxima(IEnumerable<ScoreRecord> rows) =>
        MultiplierNulls.Maxima(Request(rows), 0, 100, Work.Default);

    private static double PlainMaximum(
        AnalysisScores scores,
        Alternative alternative,
        int replicate
    )
    {
        RandomStream random = ScoreProcess.Multipliers(1, replicate);
        double[] multipliers = [.. scores.Families.Select(_ => random.NextNormal())];
        int[] families = [.. Enumerable.Range(0, multipliers.Length)];
        int[] components = [.. Enumerable.Range(0, scores.Components.Count)];
        return scores.Sites.Max(site =>
        {
            double[] total =
            [
                .. components.Select(c => families.Sum(f => site.Score(f, c) * multipliers[f])),
            ];
            double[] variance =
            [
                .. components.SelectMany(a =>
                    components.Select(b =>
                        families.Sum(f => (double)site.Score(f, a) * site.Score(f, b))
                    )
                ),
            ];
            return scores.ConeFor(alternative).At(variance, []).Statistic(total);
        });
    }
}
