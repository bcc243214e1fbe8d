using LinkageSig.Significance;
using static LinkageSig.Tests.Designs;

namespace LinkageSig.Tests.Significance;

public class ShardTests
{
    private static readonly NullRequest Request = new()
    {
        Method = NullMethod.GeneDrop,
        Scans = ScansOf(1),
        Seed = 9,
        Replicates = 101,
    };

    [Theory]
    [InlineData(NullMethod.Multiplier)]
    [InlineData(NullMethod.GeneDrop)]
    [InlineData(NullMethod.Permutation)]
    [InlineData(NullMethod.Bootstrap)]
    public void Shards_in_any_order_give_exactly_the_unsharded_maxima(NullMethod method)
    {
        NullRequest request = Request with { Method = method };
        var whole = (SampledNull)NullCatalog.Build(request, OneThread);
        Assert.Equal(whole.Maxima, MergedNull.Of(Rows(request, 3, 1, 2), ScansOf(1)).Maxima);
    }

    [Fact]
    public void Every_replicate_belongs_to_one_shard()
    {
        foreach ((int replicates, int shards) in new[] { (1, 1), (7, 7), (100, 3), (1000, 64) })
        {
            NullRun run = new(default, default, 0, replicates, shards, 0, "");
            Assert.Equal(
                Enumerable
                    .Range(1, shards)
                    .SelectMany(shard =>
                        Enumerable.Repeat(shard, run.Before(shard + 1) - run.Before(shard))
                    ),
                Enumerable.Range(1, replicates).Select(run.ShardOf)
            );
        }
    }

    [Fact]
    public void Faulty_sets_of_shards_are_refused()
    {
        AssertFault("MissingShard", () => MergedNull.Of(Rows(Request, 1, 2), []));
        AssertFault("DuplicateShard", () => MergedNull.Of(Rows(Request, 1, 2, 2, 3), []));
        AssertFault("TruncatedShard", () => MergedNull.Of(Rows(Request, 1, 2, 3)[..^1], []));
        AssertFault("NullOfAnotherScan", () => MergedNull.Of(Rows(Request, 1, 2, 3), ScansOf(2)));
        AssertFault("NullOfAnotherScan", () => MergedNull.Of(
                Rows(Request, 1, 2, 3),
                [
                    Request.Scans[0] with
                    {
                        Points =
                        [
                            [0, 1],
                        ],
                    },
                ]
            ));
        foreach (
            NullRequest other in new[]
            {
                Request with
                {
                    Seed = 10,
                },
                Request with
                {
                    Scans = ScansOf(2),
                },
                Request with
                {
                    Replicates = 102,
                },
                Request with
                {
                    Method = NullMethod.Permutation,
                },
            }
        )
        {
            AssertFault("MixedShards", () =>
                MergedNull.Of([.. Rows(Request, 1, 2), .. Rows(other, 3)], [])
            );
        }
    }

    private static ScanSelection[] ScansOf(int seed) =>
        Of("Sibs3", 15, 0, 20, 40).Measured().Draw(seed).Scanned();

    private static (NullRun, int, double)[] Rows(NullRequest request, params int[] shards) =>
        [
            .. shards.SelectMany(number =>
            {
                NullShard shard = NullShard.Draw(request, number, 3, OneThread);
                return shard.Maxima.Select(
                    (maximum, i) => (shard.Run, shard.Run.Before(number) + i + 1, maximum)
                );
            }),
        ];
}
