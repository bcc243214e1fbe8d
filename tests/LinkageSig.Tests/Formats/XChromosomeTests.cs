using LinkageSig.Formats;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Simulation;

namespace LinkageSig.Tests.Formats;

public sealed class XChromosomeTests : StudyFolder
{
    private const string Family = """
        A 1 0 0 1 1 x 1/2 FATHER
        A 2 0 0 2 1 x 3/4 1/2
        A 3 1 2 1 2 x 1/3 SON
        A 4 1 2 2 2 x 1/4 1/2

        """;

    public XChromosomeTests() => Write("s.map", "1 m1 5\nX m2 9");

    [Theory]
    [InlineData("1/1", "2/2")]
    [InlineData("1/0", "0/2")]
    [InlineData("1/Y", "Y/2")]
    public void A_male_may_be_haploid_or_homozygous_and_is_counted_once(string father, string son)
    {
        Study study = ImportFamily(father, son);

        Assert.Empty(Warnings);
        Assert.True(study.IsX(23));
        Assert.Equal([2, 2], study.Families[0].AllelesOf(2, 1));
        Assert.Equal([0.5, 0.5], study.Markers[1].Frequencies);
        Assert.Equal([4 / 6.0, 2 / 6.0], ImportFamily(father, father).Markers[1].Frequencies);
    }

    [Fact]
    public void A_heterozygous_male_loses_that_genotype_alone()
    {
        Study study = ImportFamily("1/1", "1/2");

        AssertWarned("Person 3 of family A is male but heterozygous at marker m2");
        Assert.Equal([0, 0], study.Families[0].AllelesOf(2, 1));
        Assert.Equal([1, 2], study.Families[0].AllelesOf(3, 1));
    }

    [Fact]
    public void A_son_cannot_have_his_fathers_allele()
    {
        Write(
            "s.ped",
            Family.Replace("FATHER", "3/3").Replace("SON", "3/3").Replace("1/4 1/2", "1/4 1/3")
        );

        Assert.Equal("MendelianError", Assert.Single(Check()).Kind);
    }

    [Fact]
    public void A_typed_person_of_unknown_sex_is_named()
    {
        Write("s.ped", Family.Replace("FATHER", "1/1").Replace("1 2 x 1/3 SON", "0 2 x 1/3 2/2"));

        Problem problem = Assert.Single(Check());
        Assert.Equal(("UnknownSex", "3"), (problem.Kind, problem.Person));
    }

    [Theory]
    [InlineData("1 m1 5\nchrX m2 9", null, 23)]
    [InlineData("1 m1 5\n23 m2 9", null, 23)]
    [InlineData("1 m1 5\n999 m2 9", null, 23)]
    [InlineData("24 m1 5\nX m2 9", null, 25)]
    [InlineData("1 m1 5\nX m2 9", 19, 20)]
    [InlineData("23 m1 5\n30 m2 9", 29, 30)]
    public void X_is_one_more_than_the_autosomes_and_survives_an_export(
        string map,
        int? autosomes,
        int expected
    )
    {
        Write("s.map", map);
        Write("s.ped", Family.Replace("FATHER", "1/1").Replace("SON", "2/2"));

        Study study = Import(Options with { AutosomeCount = autosomes });

        Assert.Equal(expected, study.NumberOf(Study.AnyX));
        Assert.Equal(Describe(study), Describe(Exported(study)));
        Assert.True(Exported(study).IsX(expected));
    }

    [Theory]
    [InlineData("3", "1 2 1", "1 2 2")]
    [InlineData("4", "1 2 2", "1 2 1")]
    public void A_wrong_sex_is_one_problem_and_spares_the_rest_of_the_family(
        string id,
        string right,
        string wrong
    )
    {
        WriteSibs(first: 3e6);
        string row = $"F2 {id} ";
        Write("s.ped", File.ReadAllText(PathOf("s.ped")).Replace(row + right, row + wrong));

        Problem problem = Assert.Single(Check());
        Assert.Equal(("SexMismatch", "F2", id), (problem.Kind, problem.Family, problem.Person));
    }

    [Fact]
    public void An_autosome_numbered_23_is_not_taken_for_X()
    {
        WriteSibs(first: 3e6, ChromosomeModel.Autosome);

        Assert.Empty(Import().Markers);
        Assert.Contains("-AutosomeCount", Assert.Single(Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1e5, 3, true)]
    [InlineData(1e5, 0, false)]
    [InlineData(2.75e6, 1, true)]
    [InlineData(2.75e6, 0, false)]
    public void Base_pairs_and_the_males_genotypes_find_pseudoautosomal_markers(
        double first,
        int skipped,
        bool malesHaveTwo
    )
    {
        WriteSibs(first);
        string[][] rows = [.. File.ReadAllLines(PathOf("s.ped")).Select(line => line.Split(' '))];
        foreach (string[] row in rows.Where(row => malesHaveTwo && row[4] == "1"))
        {
            Array.Fill(row, "1/2", 6, skipped);
        }

        Write("s.ped", string.Join('\n', rows.Select(row => string.Join(' ', row))));

        Assert.Equal(101 - skipped, Import().Markers.Count);
        Assert.Equal(malesHaveTwo ? 1 : 0, Warnings.Count);
    }

    [Fact]
    public void An_X_without_positions_does_not_stop_the_autosomes()
    {
        Write("s.dat", "A disease\nM m1\nM m2\nM m3\n");
        Write("s.ped", "A 1 0 0 2 1 1/2 1/2 1/2\n");
        Write("s.map", "1 m1 5 5000000\n23 m2 0 9000000\n23 m3 0 80000000");

        Assert.Single(Import().Markers);
        AssertWarned("so X is skipped");
    }

    [Fact]
    public void A_sex_linked_locus_file_gives_X_its_map_and_male_penetrances()
    {
        Write(
            "x.dat",
            "3 0 1 5\n0 0 0 0\n1 2 3\n1 2\n0.99 0.01\n1\n0 0.1 0.9\n0.02 0.8\n"
                + "3 2\n0.5 0.5\n3 2\n0.5 0.5\n0 0\n0.5 0.1\n1 0.1 0.45\n"
        );

        Study study = Import("x.ped", "1 1 0 0 1 2 1 1 2 2\n1 2 0 0 2 1 1 2 1 2\n");

        Assert.Equal([23, 23], study.Markers.Select(marker => marker.Chromosome));
        Assert.Equal(-50 * Math.Log(0.8), study.Markers[1].Position, 1e-5);
        Assert.Equal([0.02, 0.8], study.Traits[0].Model!.MalePenetrances![0]);
        Assert.Equal([0.02, 0.8], Exported(study).Traits[0].Model!.MalePenetrances![0]);
    }

    [Fact]
    public void Solars_X_linked_markers_may_leave_a_males_other_allele_blank()
    {
        ImportOptions options = new()
        {
            Path = Write(
                "p.csv",
                "id,fa,mo,sex\n1,0,0,1\n2,0,0,2\n3,1,2,1\n4,1,2,1\n5,1,2,1\n6,1,2,2\n"
            ),
            MarkerPaths =
            [
                Write(
                    "m.csv",
                    "id,DXS1\n1, /251\n2,237/243\n3,237/0\n4,-/243\n5,243/ \n6,251/237\n"
                ),
            ],
            MapPaths = [Write("map.x", "X Haldane\nDXS1 12\n")],
        };

        Study study = Import(options);

        Assert.Empty(Warnings);
        Assert.Equal(
            [3, 3, 1, 2, 1, 1, 2, 2, 2, 2, 3, 1],
            study.Families[0].AllelesAt(0).ToArray()
        );
    }

    [Fact]
    public void Two_maps_are_used_and_exported_unless_averaged()
    {
        Write("s.map", "1 m1 5 6 4\n1 m2 17.5 25 10");

        Assert.Equal(new BySex(25, 10), Exported(Import()).ModelOf(1).Locate(17.5));
        Assert.Empty(Import(Options with { SexAveraged = true }).Models);
        Write("s.map", "1 m1 5 5 5\n1 m2 17.5 17.5 17.5");
        Assert.Empty(Import().Models);
    }

    [Theory]
    [InlineData("0.2 0 0.8")]
    [InlineData("0.2 0.8 0")]
    public void Imported_IBD_of_brothers_is_twice_their_kinship_in_either_convention(string chances)
    {
        Study study = ImportIbd($"A 3 4 X 5 {chances}\nA 3 2 X 5 0 1 0");

        float[]?[] sharing = study.Families[0].ImportedIbd![23].Sharing;
        Assert.True(study.IsX(23));
        Assert.Equal(1.6, sharing[Pedigree.PairIndex(2, 3)]![0], 1e-6);
        Assert.Equal(1, sharing[Pedigree.PairIndex(1, 2)]![0], 1e-6);
    }

    [Fact]
    public void Imported_IBD_that_X_cannot_give_is_refused() =>
        Designs.AssertFault("IbdMismatch", () => ImportIbd("A 3 4 23 5 0.2 0.5 0.3"));

    private Study ImportIbd(string rows)
    {
        Write("s.dat", "A disease\n");
        Write("s.ped", "A 1 0 0 1 1\nA 2 0 0 2 1\nA 3 1 2 1 2\nA 4 1 2 1 2\n");
        string path = Write("s.ibd", $"FAMILY ID1 ID2 CHROMOSOME POSITION P0 P1 P2\n{rows}\n");
        return Import(Options with { IbdPaths = [path] });
    }

    private Study ImportFamily(string father, string son) =>
        Import("s.ped", Family.Replace("FATHER", father).Replace("SON", son));

    private Study Exported(Study study)
    {
        new MerlinWriter(study, Work.Default).Write(PathOf("out.ped"), noClobber: false);
        return Import(new ImportOptions { Path = PathOf("out.ped") });
    }

    /// <summary>A son and a daughter in each family, with a marker every cM and megabase.</summary>
    private void WriteSibs(double first, ChromosomeModel? model = null)
    {
        Marker[] markers = MarkerMaps.WithAlleles(
            Enumerable.Range(0, 101).Select(i => (MarkerMaps.X, (double)i)),
            2,
            new RandomStream(1)
        );
        StudyDesign design = new(FamilyTemplate.OfShapes([("Sibs2", 12)]), markers)
        {
            Models = new Dictionary<int, ChromosomeModel>
            {
                [MarkerMaps.X] = model ?? ChromosomeModel.X,
            },
        };
        new MerlinWriter(design.Affected().Draw(), Work.Default).Write(
            PathOf("s.ped"),
            noClobber: false
        );
        Write("s.dat", File.ReadAllText(PathOf("s.dat")).Split('#')[0]);
        Write(
            "s.map",
            string.Join(
                '\n',
                markers.Select((marker, i) => $"23 {marker.Name} {i} {first + i * 1e6}")
            )
        );
    }
}
