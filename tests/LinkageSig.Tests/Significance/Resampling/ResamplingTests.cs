using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Significance;
using LinkageSig.Significance.Resampling;
using MathNet.Numerics.Distributions;
using static LinkageSig.Tests.Designs;

namespace LinkageSig.Tests.Significance.Resampling;

public class ResamplingTests
{
    [Fact]
    public void Gene_dropping_gives_the_binomial_law_of_the_NPL_score_in_pairs()
    {
        // Ten pairs share k of 20 alleles, and Z = (k − 10)/√5.
        GenomewideNull law = Build(
            NullMethod.GeneDrop,
            Of("Sibs2", 10, 0).Affected().Draw().Scanned(),
            5000,
            StatisticScale.NplScore
        );
        foreach (int k in new[] { 11, 13, 15 })
        {
            AssertChance(
                1 - Binomial.CDF(0.5, 20, k - 1),
                law.PValue((k - 10) * (k - 10) / 5.0, OneThread).Value,
                5000
            );
        }
    }

    [Fact]
    public void Only_the_selected_positions_count()
    {
        ScanSelection whole = Of("Sibs2", 10, 0, 2000, 4000).Affected().Draw().Scanned()[0];
        double one = 1 - Binomial.CDF(0.5, 20, 12);
        foreach (int[] points in new int[][] { [1], [0, 2], [0, 1, 2] })
        {
            GenomewideNull law = Build(
                NullMethod.GeneDrop,
                [whole with { Points = [points] }],
                2000,
                StatisticScale.NplScore
            );
            AssertChance(
                1 - Math.Pow(1 - one, points.Length),
                law.PValue(9 / 5.0, OneThread).Value,
                2000
            );
        }
    }

    [Fact]
    public void Two_scans_of_one_study_share_its_drops_and_two_studies_do_not()
    {
        Study study = Of("Sibs2", 10, 0).Affected().Draw(),
            other = Of("Sibs2", 10, 0).Affected().Draw(2);
        double one = 1 - Binomial.CDF(0.5, 20, 12);
        double Tail(Study second) =>
            Build(
                    NullMethod.GeneDrop,
                    [.. study.Scanned(), .. second.Scanned()],
                    2000,
                    StatisticScale.NplScore
                )
                .PValue(9 / 5.0, OneThread)
                .Value;
        AssertChance(one, Tail(study), 2000);
        AssertChance(1 - (1 - one) * (1 - one), Tail(other), 2000);
    }

    [Theory]
    [InlineData(NullMethod.GeneDrop)]
    [InlineData(NullMethod.Permutation)]
    [InlineData(NullMethod.Bootstrap)]
    public void The_null_of_a_linked_study_is_the_large_sample_one(NullMethod method)
    {
        ScanSelection[] scans = Of("Sibs3", 150, 0).Measured(0.5).Draw().Scanned(Statistic.Score);
        GenomewideNull law = Build(method, scans, 600);
        AssertChance(0.5, law.PValue(0.0001, OneThread).Value, 600);
        AssertChance(Normal.CDF(0, 1, -1), law.PValue(1, OneThread).Value, 600);
        Assert.InRange(law.PValue(scans[0].Maximum(law.Scale), OneThread).Value, 1 / 601.0, 0.05);
    }

    [Theory]
    [InlineData(NullMethod.GeneDrop)]
    [InlineData(NullMethod.Permutation)]
    [InlineData(NullMethod.Bootstrap)]
    public void A_replicate_depends_on_its_number_alone(NullMethod method)
    {
        NullRequest request = new()
        {
            Method = method,
            Seed = 3,
            Scans = Of("Sibs3", 20, 0, 20, 40)
                .Measured()
                .Draw()
                .Scanned(Statistic.VarianceComponents, Statistic.RobustScore),
        };
        double[] all = ResamplingNulls.Prepare(request, OneThread).Maxima(0, 30, OneThread);
        Assert.Equal(
            all[11..],
            ResamplingNulls.Prepare(request, OneThread).Maxima(11, 19, new Work { Threads = 4 })
        );
        Assert.NotEqual(
            all,
            ResamplingNulls.Prepare(request with { Seed = 4 }, OneThread).Maxima(0, 30, OneThread)
        );
    }

    [Fact]
    public void IBD_moves_uniformly_and_only_among_families_of_one_shape()
    {
        Study pairs = Of("Sibs2", 3, 0).Measured().Draw(),
            trios = Of("Sibs3", 2, 0).Measured().Draw(),
            single = Of("Sibs4", 1, 0).Measured().Draw();
        Study study = pairs with
        {
            Families =
            [
                .. new[] { pairs, trios, single }
                    .SelectMany(part => part.Families)
                    .Select((family, i) => family with { Id = $"F{i}" }),
            ],
        };
        ExchangeableFamilies families = new([study.Scanned()[0].Scan.Plan]);
        KeyValuePair<string, int>[] seen =
        [
            .. Enumerable
                .Range(0, 6000)
                .CountBy(draw => string.Concat(families.Draw(new RandomStream(1, draw)))),
        ];

        Assert.Equal(["F5"], families.Fixed);
        Assert.Equal((12, 12), (families.PermutationCount, seen.Length));
        Assert.All(seen, permutation => Assert.Matches("^[012]{3}[34]{2}5$", permutation.Key));
        Assert.All(seen, permutation => AssertChance(1 / 12.0, permutation.Value / 6000.0, 6000));
        AssertFault("PermutationNotValid", () =>
            Build(NullMethod.Permutation, study.Scanned(), 100)
        );
    }

    [Theory]
    [InlineData(NullMethod.Permutation)]
    [InlineData(NullMethod.Bootstrap)]
    public void Affected_relatives_cannot_be_permuted_or_drawn_again(NullMethod method) =>
        AssertFault($"{method}NotValid", () =>
            Build(method, Of("Sibs2", 30, 0).Affected().Draw().Scanned(), 100)
        );

    [Fact]
    public void Drawing_stops_early_only_for_a_low_level_and_never_with_a_fixed_number()
    {
        NullRequest request = new()
        {
            Method = NullMethod.FixedFounders,
            Seed = 1,
            Scans = Of("Sibs2", 10, 0, 50).Affected().Draw().Scanned(),
            Level = 0.3,
        };
        GenomewideNull stopped = NullCatalog.Build(request, OneThread);
        Assert.InRange(stopped.Replicates!.Value, 50, 200);
        Assert.Equal(50.0 / stopped.Replicates.Value, stopped.PValue(0.3, OneThread).Value);
        Assert.Equal(
            stopped.Replicates,
            NullCatalog.Build(request, new Work { Threads = 7 }).Replicates
        );
        Assert.Equal(
            300,
            NullCatalog.Build(request with { Replicates = 300 }, OneThread).Replicates
        );

        GenomewideNull full = NullCatalog.Build(request with { Level = 100 }, OneThread);
        Assert.Equal((1000, 1 / 1001.0), (full.Replicates, full.PValue(100, OneThread).Value));
    }

    [Fact]
    public void The_sequential_p_value_is_uniform_without_linkage()
    {
        const int Runs = 8000;
        NullRequest request = new() { Scans = Of("Sibs2", 2, 0).Affected().Draw().Scanned() };
        double[] pValues =
        [
            .. Enumerable
                .Range(0, Runs)
                .Select(run =>
                {
                    double observed = new RandomStream(run, -1).NextDouble();
                    return SequentialNull
                        .Draw(new Uniform(request with { Seed = run }), observed, 4, 39, OneThread)
                        .PValue(observed, OneThread)
                        .Value;
                }),
        ];
        foreach (double alpha in new[] { 0.025, 0.05, 0.1, 0.2, 0.5 })
        {
            AssertChance(alpha, pValues.Average(p => p <= alpha + 1e-12 ? 1 : 0), Runs);
        }
    }

    private static GenomewideNull Build(
        NullMethod method,
        ScanSelection[] scans,
        int replicates,
        StatisticScale? scale = null
    ) =>
        NullCatalog.Build(
            new NullRequest
            {
                Method = method,
                Scans = scans,
                Replicates = replicates,
                Scale = scale,
                Seed = 1,
            },
            OneThread
        );

    private sealed class Uniform(NullRequest request) : Resampler(NullMethod.GeneDrop, request)
    {
        protected override void Raise(
            double[] maxima,
            int replicate,
            Analysis?[] analyses,
            Work work
        ) => maxima[0] = new RandomStream(Seed, replicate).NextDouble();
    }
}
