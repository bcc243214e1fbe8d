using LinkageSig.Inheritance;
using LinkageSig.Inheritance.Sampled;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Tests.Inheritance.Sampled;

/// <summary>The sampler's parts, against the model as it is defined.</summary>
public class SampledEngineTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 18)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_block_has_the_likelihoods_that_a_sum_over_alleles_gives(int seed)
    {
        RandomStream random = new(seed);
        (Study study, FamilyLoci loci) = Sample(seed, random);
        PlainChain plain = new(study, study.Families[0]);
        BlockPlanner planner = new(loci.Descent, loci.Typed);
        PickRows path = new DescentSampler(loci, planner, Work.Default).Start(random);
        Block block = planner.Sweep(random, renames: false)[0];
        float[][] tables = [.. loci.Indexes.Select(_ => new float[block.Choices])];
        var exponents = new double[loci.Count];
        new BlockLikelihood(loci).Fill(block, path, locus => tables[locus], exponents);

        for (int locus = 0; locus < loci.Count; locus++)
        {
            double[] expected = plain.EmissionsAt(loci.Indexes[locus]);
            for (int choice = 0; choice < block.Choices; choice++)
            {
                block.Write(choice, path[locus]);
                Assert.Equal(
                    expected[plain.VectorOf(Strands(loci.Descent, path[locus]))],
                    tables[locus][choice] * Math.Pow(2, exponents[locus]),
                    1e-4 * expected.Max()
                );
            }
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Sharing_follows_the_posterior_on_and_between_markers(int seed)
    {
        const int Sweeps = 40;
        const int Chains = 24;
        RandomStream random = new(100 + seed);
        (Study study, FamilyLoci loci) = Sample(seed, random);
        PlainChain plain = new(study, study.Families[0]);
        double[] positions = [-3, 4, 14, 22, 41];
        GridBridge bridge = new(loci, positions);
        int count = loci.Descent.Pedigree.Count;
        (int, int)[] pairs = [(0, count - 1), (2, count - 1), (count - 2, count - 1)];
        DescentSampler sampler = new(loci, new(loci.Descent, loci.Typed), Work.Default);
        float[][][] byChain =
        [
            .. Enumerable
                .Range(0, Chains)
                .Select(_ =>
                {
                    SharingTally tally = new(loci.Descent, bridge, pairs, IbdDetail.Sharing);
                    PickRows path = sampler.Start(random);
                    for (int sweep = 0; sweep < Sweeps; sweep++)
                    {
                        sampler.Sweep(path, random);
                        tally.Record(path, random);
                    }

                    return SharingTally.Pool([tally], pairs).Sharing;
                }),
        ];

        foreach ((int point, double position) in positions.Index())
        {
            double[] posterior = plain.At(position);
            foreach ((int row, (int, int) pair) in pairs.Index())
            {
                double[] means = [.. byChain.Select(sharing => (double)sharing[row][point])];
                double mean = means.Average();
                double variance = means.Sum(own => Math.Pow(own - mean, 2)) / (Chains - 1);

                // The last term allows for a state too rare to have been drawn.
                Assert.Equal(
                    plain.Expect(posterior, strands => PlainChain.Sharing(strands, pair)),
                    mean,
                    4.5 * Math.Sqrt(variance / Chains) + 5.0 / (Sweeps * Chains)
                );
            }
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(9)]
    public void The_best_path_is_the_likeliest_of_a_small_family(int seed)
    {
        (Study study, _) = Sample(seed, new RandomStream(seed));
        Family family = study.Families[0];
        PlainChain plain = new(study, family);
        InheritanceSource source = new(
            study,
            study.ModelOf(1).Kind,
            new(Choice: LinkageEngine.Sampled)
        );
        DescentPath path = source
            .Chain(family, 1, Enumerable.Range(0, family.Pedigree.Count))
            .BestPath(Work.Default);

        int[] vectors = DescentChainTests.Vectors(path);
        Assert.Equal(plain.LogLikelihoods().Best, plain.LogChance(vectors), 1e-3);
    }

    [Fact]
    public void The_variance_of_imputed_sharing_agrees_with_the_exact_covariances()
    {
        RandomStream random = new(5);
        Study study = ModelSample.Of(
            random,
            [Shapes.Cousins(2, 2)],
            ChromosomeKind.Autosome,
            6,
            untyped: 0
        );
        IbdRequest request = new(
            [
                [.. Enumerable.Range(0, 10)],
            ],
            IbdDetail.Covariance
        );
        Evidence evidence = new(study.Families, new Grid(1, [4, 20]));
        FamilyIbd By(LinkageEngine engine) =>
            new InheritanceSource(study, ChromosomeKind.Autosome, new(Choice: engine))
                .Pairs(request, Work.Default)
                .Compute(evidence, Work.Default)
                .Families[0];

        (FamilyIbd exact, FamilyIbd sampled) = (By(LinkageEngine.Exact), By(LinkageEngine.Sampled));
        static double Weight((int First, int Second) pair) =>
            Math.Sin(pair.First + 3 * pair.Second);
        double Form(Func<int, double> covariance) =>
            exact
                .Pairs.Index()
                .Sum(a =>
                    exact
                        .Pairs.Index()
                        .Sum(b =>
                            Weight(a.Item)
                            * Weight(b.Item)
                            * covariance(Pedigree.PairIndex(a.Index, b.Index))
                        )
                );

        float[] variances = sampled.ImputedVariance!.Of([.. sampled.Pairs.Select(Weight)]);
        double prior = Form(cell => exact.PriorCovariance![cell]);
        for (int point = 0; point < variances.Length; point++)
        {
            // A variance from n draws has a relative error of √(2/n); at least 128 are kept.
            double expected = Form(cell => exact.ImputedCovariance![cell][point]);
            double error =
                prior * Math.Sqrt(2.0 / 8192) + (prior - expected) * Math.Sqrt(2.0 / 128);
            Assert.Equal(expected, variances[point], 3 * error);
        }
    }

    /// <summary>Every kind of chromosome, with SNPs, SNPs with errors, and many alleles.</summary>
    private static (Study, FamilyLoci) Sample(int seed, RandomStream random)
    {
        Pedigree pedigree = Shapes.Random(random, 3 + seed % 2 * (seed / 9));
        int marker = seed / 3 % 3;
        var kind = (ChromosomeKind)(seed % 3);
        Study study = ModelSample.Of(random, [pedigree], kind, marker == 0 ? 4 : 2, marker == 1);
        int[] people = [.. Enumerable.Range(0, pedigree.Count)];
        return (
            study,
            FamilyLoci.Of(study, study.Families[0], 1, new Descent(pedigree, kind), people)
        );
    }

    private static int[] Strands(Descent descent, ReadOnlySpan<ulong> row)
    {
        var picks = new byte[descent.SlotCount];
        foreach (int slot in descent.Meioses)
        {
            picks[slot] = (byte)PickRows.Pick(row, slot);
        }

        var strands = new int[picks.Length];
        descent.Trace(picks, strands);
        return strands;
    }
}
