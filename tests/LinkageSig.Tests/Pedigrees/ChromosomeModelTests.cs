using LinkageSig.Inheritance;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Simulation;
using LinkageSig.Tests.Inheritance;

namespace LinkageSig.Tests.Pedigrees;

public class ChromosomeModelTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 24)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Sharing_agrees_with_enumeration_for_every_kind_and_locus(int seed)
    {
        RandomStream random = new(seed);
        Pedigree pedigree = Shapes.Random(random, 2 + seed % 4);
        bool isNoisy = seed % 2 == 1 && pedigree.Count <= 8;
        Study study = ModelSample.Of(
            random,
            [pedigree],
            (ChromosomeKind)(seed % 3),
            isNoisy ? 2 : 3,
            isNoisy
        );
        int[] everyone = [.. Enumerable.Range(0, pedigree.Count)];
        Grid grid = new(1, [-3, 2, 11.5, 20]);
        FamilyIbd ibd = Ibd.Of(study, new IbdRequest([everyone], IbdDetail.Sharing), grid).Families[
            0
        ];
        PlainChain chain = new(study, study.Families[0]);
        ChromosomeKind kind = study.ModelOf(1).Kind;
        foreach ((int point, double position) in grid.Positions.Index())
        {
            double[] posterior = chain.At(position);
            foreach (
                (int a, int b) in everyone.SelectMany(b => everyone[..(b + 1)], (b, a) => (a, b))
            )
            {
                int row = ibd.Pairs.ToList().IndexOf((a, b));
                double actual =
                    row < 0 ? 2 * kind.Kinship(pedigree, a, b) : ibd.Sharing[row][point];
                Assert.Equal(
                    chain.Expect(posterior, strands => PlainChain.Sharing(strands, (a, b))),
                    actual,
                    2e-5
                );
            }
        }
    }

    [Fact]
    public void Dropped_genes_recombine_on_the_map_of_their_parents_sex()
    {
        const int Drops = 4000;
        Study frame = MarkerSample.Of(new RandomStream(1), [Shapes.Sibs(1)], [11.5, 30], 4);
        Marker[] unique =
        [
            .. frame.Markers.Select(marker =>
                marker with
                {
                    Alleles = new UniqueAlleles(4),
                    Frequencies = [0.25, 0.25, 0.25, 0.25],
                }
            ),
        ];
        Study study = new(frame.Families, unique, frame.Traits)
        {
            Models = new Dictionary<int, ChromosomeModel>
            {
                [1] = ModelSample.Model(ChromosomeKind.AutosomeWithTwoMaps),
            },
        };
        MarkerRun run = MarkerRun.Along(study, study.Chromosomes[0]);
        AlleleSampler alleles = new(unique);
        var genotypes = new uint[6];
        var crossovers = new int[2];
        for (int drop = 0; drop < Drops; drop++)
        {
            GeneFlow.Drop(
                Shapes.Sibs(1),
                alleles,
                run,
                [],
                RandomStream.Mix((ulong)drop),
                genotypes,
                0
            );
            bool FromFirst(int parent, int row) =>
                GenotypeCode.First(genotypes[row + parent])
                == GenotypeCode.First(genotypes[row + 2] >> (16 * parent));
            crossovers[0] += FromFirst(0, 0) == FromFirst(0, 3) ? 0 : 1;
            crossovers[1] += FromFirst(1, 0) == FromFirst(1, 3) ? 0 : 1;
        }

        foreach ((int count, double centimorgans) in crossovers.Zip([2.0, 35.0]))
        {
            double theta = (1 - Math.Exp(-centimorgans / 50)) / 2;
            Assert.Equal(theta, (double)count / Drops, 4 * Math.Sqrt(theta * (1 - theta) / Drops));
        }
    }

    [Fact]
    public void A_scan_over_two_kinds_is_the_two_scans_side_by_side()
    {
        RandomStream random = new(4);
        Pedigree[] pedigrees = [.. Enumerable.Range(0, 12).Select(_ => Shapes.Random(random, 4))];
        Study x = ModelSample.Of(random, pedigrees, ChromosomeKind.X);
        Genotypes Twice(Genotypes once) =>
            new(
                once.PersonCount,
                [.. once.Run(0, once.MarkerCount), .. once.Run(0, once.MarkerCount)]
            );
        Study both = new(
            [.. x.Families.Select(family => family with { Genotypes = Twice(family.Genotypes) })],
            [.. x.Markers, .. x.Markers.Select(marker => marker with { Chromosome = 2 })],
            x.Traits
        )
        {
            Models = new Dictionary<int, ChromosomeModel> { [2] = ChromosomeModel.X },
        };
        Scan Run(params int[] chromosomes) =>
            new ScanPlan(both, new ScanOptions { Chromosomes = chromosomes }, Work.Default).Run(
                Work.Default
            )[0];

        Scan whole = Run();
        foreach ((int c, Scan alone) in new[] { Run(1), Run(2) }.Index())
        {
            Assert.Equal(
                alone.Chromosomes[0].Points.Select(point => point.ChiSquare),
                whole.Chromosomes[c].Points.Select(point => point.ChiSquare)
            );
            foreach (
                (int family, float[] scores) in whole.Analysis.Families.Zip(
                    whole.Chromosomes[c].Scores!.Values
                )
            )
            {
                int place = alone.Analysis.Families.ToList().IndexOf(family);
                Assert.Equal(
                    place < 0
                        ? new float[scores.Length]
                        : alone.Chromosomes[0].Scores!.Values[place],
                    scores
                );
            }
        }
    }
}
