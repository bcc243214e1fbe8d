using LinkageSig.Formats;
using LinkageSig.Pedigrees;

namespace LinkageSig.Tests.Formats;

public sealed class IbdImportTests : StudyFolder
{
    internal const string Merlin = """
        FAMILY ID1 ID2 MARKER P0 P1 P2
        A 1 1 5.000 0 0 1
        A 2 1 5.000 1 0 0
        A 4 3 5.000 0.5 0.5 0
        A 4 3 17.500 0 0.5 0.5
        B 4 3 5.000 1 0 0
        B 4 3 17.500 0 0 1

        """;

    internal const string Genehunter = """
        pos    pedigree pair prior Z0 prior Z1 prior Z2 Z0 Z1 Z2
        5.000  A 3,4 0.25 0.5 0.25 0.5 0.5 0
        17.500 A 3,4 0.25 0.5 0.25 0 0.5 0.5
        5.000  B 3,4 0.25 0.5 0.25 1 0 0
        17.500 B 3,4 0.25 0.5 0.25 0 0 1
        """;

    internal const string Rows = """
        "Family","Person1","Person2","Chromosome","Position","P0","P1","P2","Sharing"
        "B","3","4","1","17,5","0","0","1","1"
        "A","3","4","1","5","0,5","0,5","0","0,25"
        "A","3","4","1","17,5","0","0,5","0,5","0,75"
        "B","3","4","1","5","1","0","0","0"
        """;

    internal const string IndexCodes =
        "pedindex.out\n 2 IBDID IBDID I\n 1 BLANK BLANK C\n 1 FAMILY ID FAMID C\n 1 ID ID C";
    internal const string Index = " 1 A3\n 2 A4\n 3 B3\n 4 B4\n 5 A1";

    private static readonly int Sibs = Pedigree.PairIndex(2, 3);

    public static TheoryData<string> Sources =>
        [Merlin, Merlin.Replace("5.000", "m1").Replace("17.500", "m2"), Genehunter, Rows];

    [Theory]
    [MemberData(nameof(Sources))]
    public void Each_table_gives_the_same_ibd(string text)
    {
        Study study = Import(With(text));

        Assert.Equal([5, 17.5], study.ImportedPositions![1]);
        Assert.Equal(
            [
                [0.25f, 0.75f],
                [0, 1],
            ],
            study.Families.Select(family => family.ImportedIbd![1].Sharing[Sibs])
        );
        Assert.Equal(
            [
                [0, 0.5f],
                [0, 1],
            ],
            study.Families.Select(family => family.ImportedIbd![1].Both![Sibs])
        );
        Assert.Empty(Warnings);
    }

    [Fact]
    public void Solar_matrices_omit_zeros_and_give_no_p2()
    {
        Write("pedindex.cde", IndexCodes);
        Write("pedindex.out", Index);
        Write("mibd.7.5", "1 1 .2847 .2847\n1 1 1 1\n2 1 0.25 0.25\n5 1 0.5 0");
        Write("mibd.7.17.5", "2 1 0.75 0.25\n4 3 1 0.25\n5 1 0.5 0");

        Study study = Import(Options with { IbdPaths = [PathOf("")] });

        Assert.Equal([5, 17.5], study.ImportedPositions![7]);
        Assert.Equal(
            [
                [0.25f, 0.75f],
                [0, 1],
            ],
            study.Families.Select(family => family.ImportedIbd![7].Sharing[Sibs])
        );
        Assert.Null(study.Families[0].ImportedIbd![7].Both);
    }

    [Theory]
    [InlineData("5.000", "17.500")]
    [InlineData("80.000", "90.000")]
    public void Unnamed_chromosomes_are_told_apart_and_must_match_the_map(string start, string end)
    {
        string sibs = Merlin.Replace("A 1 1", "#").Replace("A 2 1", "#");
        ImportOptions options = With(sibs + sibs.Replace("5.000", start).Replace("17.500", end));

        AssertRefused("UnnamedChromosome", "-Chromosome", options);
        Assert.Equal(
            [Cases.Number(start), Cases.Number(end)],
            Import(options with { Chromosomes = [4, 9] }).ImportedPositions![9]
        );
    }

    [Fact]
    public void Merlins_own_output_is_read_value_for_value()
    {
        Study study = Import(
            new ImportOptions
            {
                Path = Cases.PathOf("small.ped"),
                IbdPaths = [Cases.PathOf("small.ibd.gz")],
            }
        );
        IEnumerable<double> expected = Cases
            .Table("small.ibd.gz")
            .Where(row => row is ["F2", "3", "4", ..])
            .Select(row => Cases.Number(row[5]) / 2 + Cases.Number(row[6]));

        Assert.Equal([1, 2], study.ImportedPositions!.Keys.Order());
        Assert.Equal(
            expected.Select(value => (float)value),
            Enumerable
                .Range(1, 2)
                .SelectMany(chromosome => study.Families[1].ImportedIbd![chromosome].Sharing[Sibs]!)
        );
    }

    [Theory]
    [InlineData("B 4 3 17.500 0 0 1", "", "IncompleteIbd", "family B have no IBD at 17.5 cM")]
    [InlineData("0.5 0.5 0", "0.5 0.5 0.5", "InvalidIbd", "line 4")]
    [InlineData(
        "A 2 1 5.000 1 0 0",
        "A 2 1 5.000 0 1 0",
        "IbdMismatch",
        "unrelated in the pedigree"
    )]
    [InlineData(" 4 3 ", " 04 03 ", "IbdMismatch", "written alike")]
    [InlineData("MARKER", "WHERE", "InvalidIbd", "This is not MERLIN's")]
    public void Ibd_that_does_not_fit_is_refused(
        string before,
        string after,
        string errorId,
        string phrase
    ) => AssertRefused(errorId, phrase, With(Merlin.Replace(before, after)));

    [Fact]
    public void A_family_with_no_ibd_is_named_and_left_at_its_prior()
    {
        Study study = Import(With(Merlin.Replace("B 4", "#")));

        Assert.Null(study.Families[1].ImportedIbd![1].Sharing[Sibs]);
        AssertWarned("Family B has relatives with no IBD");
    }

    private ImportOptions With(string text) => Options with { IbdPaths = [Write("s.ibd", text)] };
}
