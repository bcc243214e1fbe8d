using LinkageSig.Inheritance;
using LinkageSig.Inheritance.Exact;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;

namespace LinkageSig.Tests.Inheritance.Exact;

public class MultipointEngineTests
{
    private static readonly double[] Positions = [0, 4, 4, 11.5, 30];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 40)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void IBD_agrees_with_enumeration_on_random_pedigrees(int seed)
    {
        RandomStream random = new(seed);
        Pedigree pedigree = Shapes.Random(random, 2 + seed % 4);

        // Nine copies fill a batch of lanes and start another.
        AssertIbdMatchesEnumeration(
            MarkerSample.Of(
                random,
                Enumerable.Repeat(pedigree, seed % 4 < 2 ? 9 : 2),
                Positions,
                alleles: 2 + seed % 11
            )
        );
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.6)]
    public void IBD_agrees_with_enumeration_in_larger_families(double untyped) =>
        AssertIbdMatchesEnumeration(
            MarkerSample.Of(
                new RandomStream(5),
                [Shapes.Inbred(2), Shapes.Cousins(2, 2), Shapes.Sibs(6)],
                Positions,
                3,
                untyped
            )
        );

    [Fact]
    public void The_covariance_of_sharing_agrees_with_enumeration()
    {
        Study study = MarkerSample.Of(new RandomStream(8), [Shapes.Cousins(2, 1)], Positions, 3);
        FamilyIbd ibd = Ibd.Of(
            study,
            new IbdRequest(
                [
                    [2, 6, 7, 8],
                ],
                IbdDetail.Covariance
            ),
            new Grid(1, [7])
        ).Families[0];
        PlainChain chain = new(study, study.Families[0]);
        double[] posterior = chain.At(7),
            prior = [.. posterior.Select(_ => 1.0 / posterior.Length)];
        Assert.Equal(4, ibd.Pairs.Count);
        foreach (
            (int a, int b) in Enumerable
                .Range(0, ibd.Pairs.Count)
                .SelectMany(a => Enumerable.Range(0, a + 1).Select(b => (a, b)))
        )
        {
            double Covariance(double[] law) =>
                chain.Expect(law, strands =>
                    PlainChain.Sharing(strands, ibd.Pairs[a])
                    * PlainChain.Sharing(strands, ibd.Pairs[b])
                )
                - chain.Expect(law, strands => PlainChain.Sharing(strands, ibd.Pairs[a]))
                    * chain.Expect(law, strands => PlainChain.Sharing(strands, ibd.Pairs[b]));
            Assert.Equal(
                Covariance(prior) - Covariance(posterior),
                ibd.ImputedCovariance![Pedigree.PairIndex(a, b)][0],
                1e-5
            );
        }
    }

    [Fact]
    public void Thousands_of_markers_do_not_underflow()
    {
        double[] dense = [.. Enumerable.Range(0, 5000).Select(m => 0.04 * m)];
        AssertIbdMatchesEnumeration(
            MarkerSample.Of(new RandomStream(2), [Shapes.Sibs(3)], dense, 6, untyped: 0.2),
            [0, 100.01, 199]
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3 * 8)]
    public void Checkpoints_give_the_same_bits(int storedDistributions)
    {
        RandomStream random = new(3);
        Study study = MarkerSample.Of(
            random,
            [Shapes.Cousins(3, 2)],
            [.. Enumerable.Range(0, 40).Select(m => 5.3 * m)],
            2
        );
        ShapeGroup[] groups = Ibd.Source(study)
            .Group([new FamilyRole(0, [.. Enumerable.Repeat(1, 11)])]);
        int vectors = ExactProvider.SpaceOf(groups[0]).Count;
        MeanSummary summary = new([
            .. Enumerable.Range(0, vectors).Select(_ => (float)random.NextDouble()),
        ]);
        float[] Run(MultipointEngine engine)
        {
            using MultipointResult result = engine.Run(
                new Evidence(study.Families, Grid.Of(study, 1, [])[0]),
                [summary],
                Work.Default
            );
            return result.Batches[0].Row(0, 0);
        }

        Assert.Equal(
            Run(new(study, groups)),
            Run(new(study, groups) { StorageBytes = 4L * vectors * storedDistributions })
        );
    }

    [Fact]
    public void Untyped_children_add_bits_but_change_nothing()
    {
        // At 17 bits the transforms work in cache blocks, which the enumeration cannot reach.
        Study study = MarkerSample.Of(
            new RandomStream(4),
            [Shapes.Cousins(2, 7)],
            Positions,
            3,
            untyped: 0.1
        );
        Family family = study.Families[0];
        ushort[] genotypes =
        [
            .. family
                .Genotypes.Alleles()
                .Select((allele, i) => i / 2 % family.Pedigree.Count < 10 ? allele : (ushort)0),
        ];
        study = study with
        {
            Families =
            [
                family with
                {
                    Genotypes = FlatAlleles.ToGenotypes(family.Pedigree.Count, genotypes),
                },
            ],
        };
        float[] Cousins(int people)
        {
            FamilyIbd ibd = Ibd.Of(
                study,
                new IbdRequest(
                    [
                        [.. Enumerable.Range(0, people)],
                    ],
                    IbdDetail.Sharing
                ),
                new Grid(1, [2, 20])
            ).Families[0];
            return ibd.Sharing[ibd.Pairs.ToList().IndexOf((6, 9))];
        }

        Assert.Equal(Cousins(10), Cousins(15), (a, b) => Math.Abs(a - b) < 1e-5);
    }

    [Fact]
    public void A_too_large_family_is_refused_by_name()
    {
        Study study = MarkerSample.Of(
            new RandomStream(1),
            [Shapes.Sibs(4), Shapes.Sibs(20)],
            Positions,
            4,
            untyped: 0
        );
        LinkageException error = Assert.Throws<LinkageException>(() =>
            MarkerSample.Scan(study, new ScanOptions { EngineChoice = LinkageEngine.Exact })
        );
        Assert.Contains("F2 (38 bits)", error.Message);
        Assert.Contains("Split-LinkageStudy", error.Message);
    }

    [Fact]
    public void A_crossover_between_markers_at_one_position_is_believed()
    {
        // The sibs share both alleles at the first marker, and only the mother's at the second.
        Study study = MarkerSample.Of(new RandomStream(1), [Shapes.Sibs(2)], [10, 10], 4);
        study = study with
        {
            Families =
            [
                study.Families[0] with
                {
                    Genotypes = FlatAlleles.ToGenotypes(
                        4,
                        [1, 2, 3, 4, 1, 3, 1, 3, 1, 2, 3, 4, 1, 3, 2, 3]
                    ),
                },
            ],
        };
        float[] sharing = Ibd.Of(
                study,
                new IbdRequest(
                    [
                        [2, 3],
                    ],
                    IbdDetail.Sharing
                ),
                new Grid(1, [9.9999, 10.0001])
            )
            .Families[0]
            .Sharing[0];
        Assert.Equal([1, 0.5f], sharing, (a, b) => Math.Abs(a - b) < 1e-4);
    }

    private static int AllelesShared(int[] strands, (int First, int Second) pair)
    {
        (int a, int b, int c, int d) = (
            strands[2 * pair.First],
            strands[2 * pair.First + 1],
            strands[2 * pair.Second],
            strands[2 * pair.Second + 1]
        );
        return Math.Max((a == c ? 1 : 0) + (b == d ? 1 : 0), (a == d ? 1 : 0) + (b == c ? 1 : 0));
    }

    private static void AssertIbdMatchesEnumeration(Study study, double[]? positions = null)
    {
        Grid grid = new(1, positions ?? [-5, 4, 17, 41]);
        ILookup<(string, double), PairSharing> rows = new SharingTable(
            study,
            [],
            new EngineOptions()
        )
            .Along(grid, Work.Default)
            .ToLookup(row => (row.Family, row.Position));
        foreach (Family family in study.Families)
        {
            PlainChain chain = new(study, family);
            foreach (double position in grid.Positions)
            {
                double[] posterior = chain.At(position);
                Assert.True(
                    rows[(family.Id, position)].Count()
                        >= family.Pedigree.Count * (family.Pedigree.Count - 1) / 2
                );
                foreach (PairSharing row in rows[(family.Id, position)])
                {
                    (int, int) pair = (
                        (int)Cases.Number(row.First) - 1,
                        (int)Cases.Number(row.Second) - 1
                    );
                    Assert.Equal(
                        chain.Expect(posterior, strands => PlainChain.Sharing(strands, pair)),
                        row.Proportion,
                        2e-5
                    );
                    Assert.Equal(
                        chain.Expect(posterior, strands =>
                            AllelesShared(strands, pair) == 0 ? 1 : 0
                        ),
                        row.P0!.Value,
                        2e-5
                    );
                    Assert.Equal(
                        chain.Expect(posterior, strands =>
                            AllelesShared(strands, pair) == 2 ? 1 : 0
                        ),
                        row.P2!.Value,
                        2e-5
                    );
                }
            }
        }
    }
}
