using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Tests.Pedigrees;

public class StudySplitterTests
{
    [Fact]
    public void Nuclear_families_carry_their_members_data()
    {
        Study whole = StudyOf(Shapes.Cousins(2, 3));
        Study split = StudySplitter.Nuclear(whole, [], Work.Default);
        Assert.Equal(["1 2 3 4", "3 5 7 8", "4 6 9 10 11"], split.Families.Select(Ids));
        Assert.Equal(["F_1", "F_2", "F_3"], split.Families.Select(piece => piece.Id));
        Assert.All(split.Families, piece => AssertComesFrom(whole.Families[0], piece));
    }

    [Fact]
    public void With_a_trait_only_sibships_of_two_affected_are_kept_and_the_rest_are_named()
    {
        List<string> warnings = [];
        Study split = StudySplitter.Nuclear(
            StudyOf(Shapes.Cousins(2, 3), 7, 9, 11),
            ["disease"],
            new Work { Warn = warnings.Add }
        );
        Assert.Equal("4 6 9 10 11", Ids(Assert.Single(split.Families)));
        Assert.Contains(
            "6 people with data: F/1, F/2, F/3, F/5, F/7, F/8.",
            Assert.Single(warnings)
        );
        Assert.Contains("lose most of a parametric LOD", warnings[0]);
    }

    [Fact]
    public void Spare_bits_go_to_the_typed_children_of_a_piece_s_members()
    {
        // The affected are the two sibs of the middle generation, who need only 2 of the 6 bits.
        Study split = StudySplitter.ToFit(
            StudyOf(Shapes.Cousins(2, 3), 3, 4),
            6,
            ["disease"],
            Work.Default
        );
        Assert.Equal("1 2 3 4 5 6 7 8 9", Ids(Assert.Single(split.Families)));
    }

    [Fact]
    public void A_piece_that_is_split_again_remembers_the_first_pedigree()
    {
        Study whole = StudyOf(Shapes.Cousins(4, 4));
        Study twice = StudySplitter.ToFit(
            StudySplitter.Nuclear(whole, [], Work.Default),
            2,
            [],
            Work.Default
        );
        Assert.Equal(5, twice.Families.Count);
        Assert.All(twice.Families, piece => AssertComesFrom(whole.Families[0], piece));
    }

    [Fact]
    public void Affected_cousins_are_joined_through_their_parents_and_spare_bits_go_to_a_sib()
    {
        Study whole = StudyOf(Shapes.Cousins(4, 4), 7, 14);
        Assert.Equal(
            "1 2 3 4 5 6 7 14",
            Ids(Assert.Single(StudySplitter.ToFit(whole, 4, ["disease"], Work.Default).Families))
        );
        Assert.Equal(
            "1 2 3 4 5 6 7 8 14",
            Ids(Assert.Single(StudySplitter.ToFit(whole, 6, ["disease"], Work.Default).Families))
        );
        Assert.Equal(
            "NothingToSplit",
            Assert
                .Throws<LinkageException>(() =>
                    StudySplitter.ToFit(whole, 3, ["disease"], Work.Default)
                )
                .ErrorId
        );
    }

    [Fact]
    public void A_family_that_fits_stays_whole()
    {
        Study whole = StudyOf(Shapes.Cousins(1, 1));
        Assert.Same(
            whole.Families[0],
            Assert.Single(StudySplitter.ToFit(whole, 4, [], Work.Default).Families)
        );
    }

    [Fact]
    public void Cutting_a_loop_warns_and_drops_the_imported_sharing_that_ran_through_it()
    {
        List<string> warnings = [];
        Study split = StudySplitter.Nuclear(
            StudyOf(Shapes.Inbred(2), 9, 10),
            ["disease"],
            new Work { Warn = warnings.Add }
        );
        Assert.Null(split.Families[0].ImportedIbd![1].Sharing[Pedigree.PairIndex(2, 3)]);
        Assert.Collection(
            warnings,
            said => Assert.Contains("leave out 6 people", said),
            said => Assert.Contains("A loop was cut in 1 piece (F_1)", said)
        );
    }

    [Fact]
    public void Sharing_variance_has_its_textbook_values()
    {
        Assert.Equal(1.0 / 8, PedigreeCutter.SharingVariance(Shapes.Sibs(2), 2, 3));
        Assert.Equal(0, PedigreeCutter.SharingVariance(Shapes.Sibs(2), 0, 3));
        Assert.Equal(3.0 / 64, PedigreeCutter.SharingVariance(Shapes.Cousins(1, 1), 6, 7));
    }

    [Fact]
    public void Random_pedigrees_give_pieces_that_fit_share_no_meiosis_and_beat_nuclear_families()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            bool loops = seed % 2 == 1;
            int maxBits = 2 + seed / 2;
            Study whole = StudyOf(Shapes.Random(new RandomStream(seed), 40, loops));
            Study split = StudySplitter.ToFit(whole, maxBits, ["height"], Work.Default);
            Assert.All(split.Families, piece => Assert.InRange(piece.Pedigree.Bits, 1, maxBits));
            if (!loops)
            {
                Assert.All(split.Families, piece => AssertComesFrom(whole.Families[0], piece));
                Assert.Distinct(
                    split
                        .Families.SelectMany(piece => piece.Pedigree.People)
                        .Where(person => !person.IsFounder)
                        .Select(person => person.Id)
                );
                Study nuclear = StudySplitter.ToFit(
                    StudySplitter.Nuclear(whole, [], Work.Default),
                    maxBits,
                    [],
                    Work.Default
                );
                Assert.True(Information(split) >= Information(nuclear));
            }
        }
    }

    private static double Information(Study study) =>
        study.Families.Sum(family =>
            Enumerable
                .Range(0, family.Pedigree.Count)
                .Sum(i =>
                    Enumerable
                        .Range(0, i)
                        .Sum(j => PedigreeCutter.SharingVariance(family.Pedigree, i, j))
                )
        );

    private static string Ids(Family family) =>
        string.Join(' ', family.Pedigree.People.Select(person => person.Id));

    private static void AssertComesFrom(Family whole, Family piece)
    {
        FamilyOrigin origin = piece.Origin!;
        Assert.Equal("F", piece.Cluster);
        Assert.Same(whole.Pedigree, origin.Pedigree);
        foreach ((int i, int person) in origin.People.Index())
        {
            Assert.Equal(whole.Pedigree[person].Id, piece.Pedigree[i].Id);
            Assert.Equal(whole.Values[1][person], piece.Values[1][i]);
            Assert.Equal(
                whole.AllelesAt(1).Slice(2 * person, 2),
                piece.AllelesAt(1).Slice(2 * i, 2)
            );
            Assert.Same(
                whole.ImportedIbd![1].Sharing[Pedigree.PairIndex(person, origin.People[0])],
                piece.ImportedIbd![1].Sharing[Pedigree.PairIndex(i, 0)]
            );
        }
    }

    /// <summary>
    /// One family in which every height, allele and IBD row is different, so that a misplaced one
    /// shows.
    /// </summary>
    private static Study StudyOf(Pedigree pedigree, params int[] affectedIds)
    {
        int[] people = [.. Enumerable.Range(0, pedigree.Count)];
        float[]?[] rows =
        [
            .. Enumerable
                .Range(0, Pedigree.PairIndex(pedigree.Count, 0))
                .Select(pair => new float[] { pair }),
        ];
        Family family = new(
            "F",
            pedigree,
            [
                [
                    .. people.Select(i =>
                        affectedIds.Contains(i + 1) ? Trait.Affected : Trait.Unaffected
                    ),
                ],
                [.. people.Select(i => 150.0 + i)],
            ],
            FlatAlleles.ToGenotypes(
                pedigree.Count,
                [.. Enumerable.Range(1, 4 * pedigree.Count).Select(allele => (ushort)allele)]
            )
        )
        {
            ImportedIbd = new Dictionary<int, ImportedIbd> { [1] = new(rows, null) },
        };
        return new Study(
            [family],
            [new("a", 1, 0, [], []), new("b", 1, 5, [], [])],
            [new("disease", TraitKind.Affection), new("height", TraitKind.Quantitative)]
        );
    }
}
