using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Simulation;
using MathNet.Numerics.Distributions;
using static LinkageSig.Tests.Designs;

namespace LinkageSig.Tests.Simulation;

public class GeneDropperTests
{
    private static readonly Marker[] TwoMarkers =
    [
        new("a", 1, 0, ["1", "2"], [0.3, 0.7]),
        new("b", 1, 15, ["1", "2", "3"], [0.6, 0.1, 0.3]),
    ];

    [Fact]
    public void Keeps_the_missing_pattern_and_the_phenotypes_and_changes_the_rest()
    {
        Study study = (
            new StudyDesign(FamilyTemplate.OfShapes([("Cousins2+1", 30)], 0.5), TwoMarkers)
            {
                MissingRate = 0.2,
            }
        )
            .Measured()
            .Draw();
        Family[] dropped = Drops(study, 1).Single();
        foreach ((Family real, Family copy) in study.Families.Zip(dropped))
        {
            Assert.Equal(
                real.Genotypes.Alleles().Select(allele => allele == 0),
                copy.Genotypes.Alleles().Select(allele => allele == 0)
            );
            Assert.Same(real.Values, copy.Values);
        }

        Assert.NotEqual(
            study.Families.SelectMany(family => family.Genotypes.Alleles()),
            dropped.SelectMany(family => family.Genotypes.Alleles())
        );
    }

    [Fact]
    public void Obeys_Mendel_in_pedigrees_with_loops_and_twins()
    {
        RandomStream random = new(5);
        Study study = StudyOf(
            MarkerMaps.WithAlleles(MarkerMaps.Evenly([60], 20), 9),
            [.. Enumerable.Range(0, 60).Select(_ => Shapes.Random(random, 12))]
        );
        foreach (Family family in Drops(study, 1).Single())
        {
            foreach (
                (int index, Person person) in family
                    .Pedigree.People.Index()
                    .Where(entry => !entry.Item.IsFounder)
            )
            {
                for (int marker = 0; marker < study.Markers.Count; marker++)
                {
                    ushort[] own = family.AllelesOf(index, marker),
                        father = family.AllelesOf(person.Father, marker),
                        mother = family.AllelesOf(person.Mother, marker);
                    Assert.True(
                        (father.Contains(own[0]) && mother.Contains(own[1]))
                            || (father.Contains(own[1]) && mother.Contains(own[0]))
                    );
                    Assert.Equal(own, family.AllelesOf(family.Pedigree.FirstTwin(index), marker));
                }
            }
        }
    }

    [Fact]
    public void Draws_two_marker_genotypes_as_a_literal_gene_drop_does()
    {
        const int Count = 30_000;
        Pedigree pedigree = Shapes.Inbred(2);
        static string Youngest(ushort[] genotypes) =>
            string.Concat(genotypes[16..20].Concat(genotypes[38..40]));
        Random random = new(3);
        Dictionary<string, int> fast = new(
            Drops(StudyOf(TwoMarkers, pedigree), Count)
                .CountBy(families => Youngest(families[0].Genotypes.Alleles()))
        );
        Dictionary<string, int> literal = new(
            Enumerable.Range(0, Count).CountBy(_ => Youngest(LiteralDrop(pedigree, random)))
        );
        (int A, int B)[] cells =
        [
            .. fast
                .Keys.Union(literal.Keys)
                .Select(key => (A: fast.GetValueOrDefault(key), B: literal.GetValueOrDefault(key))),
        ];
        double statistic = cells.Sum(cell => Math.Pow(cell.A - cell.B, 2) / (cell.A + cell.B));
        Assert.InRange(statistic, 0, ChiSquared.InvCDF(cells.Length - 1, 0.9999));
    }

    [Fact]
    public void Sib_sharing_decays_as_Haldane_says_and_chromosomes_are_independent()
    {
        FamilyTemplate[] pairs = FamilyTemplate.OfShapes([("Sibs2", 6000)]);
        Study study = new StudyDesign(
            pairs,
            MarkerMaps.FullyInformative([(1, 0), (1, 10), (1, 30), (2, 0)], pairs)
        ).Draw();
        Family[] families = Drops(study, 1).Single();
        foreach (
            (int marker, double correlation) in new[]
            {
                (0, 1),
                (1, Math.Exp(-0.4)),
                (2, Math.Exp(-1.2)),
                (3, 0),
            }
        )
        {
            AssertMean(
                correlation,
                families.Select(family =>
                    2.0 * (family.Shared(2, 3) - 1) * (family.Shared(2, 3, marker) - 1)
                )
            );
        }
    }

    [Fact]
    public void Pieces_of_one_pedigree_take_their_genotypes_from_one_drop()
    {
        Study whole = StudyOf(
            MarkerMaps.WithAlleles(MarkerMaps.Evenly([100], 10), 20),
            Shapes.Cousins(2, 2)
        );
        int[][] members =
        [
            [0, 1, 2, 3],
            [2, 4, 6, 7],
            [3, 5, 8, 9],
        ];
        Study split = whole with
        {
            Families =
            [
                .. members.Select(
                    (people, i) => new FamilyPiece(whole.Families[0], people).ToFamily($"piece{i}")
                ),
            ],
        };
        foreach (Family[] pieces in Drops(split, 20))
        {
            for (int marker = 0; marker < whole.Markers.Count; marker++)
            {
                Assert.Equal(pieces[0].AllelesOf(2, marker), pieces[1].AllelesOf(0, marker));
                Assert.Equal(pieces[0].AllelesOf(3, marker), pieces[2].AllelesOf(0, marker));
            }
        }
    }

    [Fact]
    public void A_replicate_does_not_depend_on_those_before_it_or_on_the_other_families()
    {
        Study study = StudyOf(TwoMarkers, Shapes.Sibs(9), Shapes.Cousins(4, 4));
        GeneDropper alone = new(study with { Families = [study.Families[1]] });
        Family[] copies = alone.CopyFamilies();
        alone.Drop(1, 7, 4, copies);
        Assert.Equal(Drops(study, 5).Last()[1].Genotypes.Alleles(), copies[0].Genotypes.Alleles());
    }

    private static Study StudyOf(Marker[] markers, params Pedigree[] pedigrees) =>
        new(
            [
                .. pedigrees.Select(
                    (pedigree, i) =>
                        new Family(
                            $"F{i}",
                            pedigree,
                            [],
                            FlatAlleles.ToGenotypes(
                                pedigree.Count,
                                [
                                    .. Enumerable.Repeat(
                                        (ushort)1,
                                        2 * pedigree.Count * markers.Length
                                    ),
                                ]
                            )
                        )
                ),
            ],
            markers,
            []
        );

    /// <summary>Each overwrites the one before.</summary>
    private static IEnumerable<Family[]> Drops(Study study, int count)
    {
        GeneDropper dropper = new(study);
        Family[] copies = dropper.CopyFamilies();
        for (int replicate = 0; replicate < count; replicate++)
        {
            foreach (Chromosome chromosome in study.Chromosomes)
            {
                dropper.Drop(chromosome.Number, 7, replicate, copies);
            }

            yield return copies;
        }
    }

    private static ushort[] LiteralDrop(Pedigree pedigree, Random random)
    {
        double theta = (1 - Math.Exp(-2 * 0.15)) / 2;
        var haplotypes = new int[pedigree.Count][][];
        int[] Gamete(int parent)
        {
            if (parent == Person.Nobody)
            {
                return Array.ConvertAll(TwoMarkers, marker =>
                    1 + Categorical.Sample(random, marker.Frequencies)
                );
            }

            int strand = random.Next(2);
            return
            [
                haplotypes[parent][strand][0],
                haplotypes[parent][random.NextDouble() < theta ? 1 - strand : strand][1],
            ];
        }

        for (int person = 0; person < pedigree.Count; person++)
        {
            haplotypes[person] = [Gamete(pedigree[person].Father), Gamete(pedigree[person].Mother)];
        }

        return
        [
            .. Enumerable
                .Range(0, 2)
                .SelectMany(marker =>
                    haplotypes.SelectMany(pair =>
                        pair.Select(strand => (ushort)strand[marker]).Order()
                    )
                ),
        ];
    }
}
