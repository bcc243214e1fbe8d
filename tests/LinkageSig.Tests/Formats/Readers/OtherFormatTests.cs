using LinkageSig.Formats;
using LinkageSig.Pedigrees;

namespace LinkageSig.Tests.Formats;

public sealed class OtherFormatTests : StudyFolder
{
    internal const string Loci = """
        4 0 0 5 << NO. OF LOCI, RISK LOCUS, SEXLINKED (IF 1) PROGRAM
        0 0.0 0.0 0
        1 4 3 2
        1 2 # gout
        0.99 0.01 << GENE FREQUENCIES
        2 << NO. OF LIABILITY CLASSES
        0.0 0.5 0.6
        0.1 0.9 0.95
        0 2 # urate
        0.5 0.5
        1
        1.0 2.0 3.0
        1.0
        1.0
        3 2 # far
        0.4 0.6
        3 3 << ALLELE NUMBERS # near
        0.2 0.3
        0.5
        0 0
        0.5 0.1 0.2
        1 0.1 0.45
        """;

    internal const string BeforeMakeped = """
        7 11 0 0 1 1 1 5.5 1 2 1 2
        7 12 0 0 2 0 0 0.0 1 1 3 3
        7 13 11 12 1 1 2 6.5 1 2 1 3
        7 14 11 12 2 1 1 4.5 1 1 2 3
        7 15 13 14 2 2 2 9.5 1 2 3 3
        """;

    // Person 14 breaks the loop: she is both 4 and 6.
    internal const string AfterMakeped = """
        1 1 0 0 3 0 0 1 1 1 1 5.5 1 2 1 2 Ped: 7 Per: 11
        1 2 0 0 3 0 0 2 0 0 0 0.0 1 1 3 3 Ped: 7 Per: 12
        1 3 1 2 5 4 4 1 0 1 2 6.5 1 2 1 3 Ped: 7 Per: 13
        1 4 1 2 0 0 0 2 2 1 1 4.5 1 1 2 3 Ped: 7 Per: 14
        1 5 3 6 0 0 0 2 0 2 2 9.5 1 2 3 3 Ped: 7 Per: 15
        1 6 0 0 5 0 0 2 2 1 1 4.5 1 1 2 3 Ped: 7 Per: 14
        """;

    [Fact]
    public void A_linkage_file_gives_its_model_classes_order_and_distances()
    {
        Write("l.dat", Loci);
        Study study = Import("l.pre", BeforeMakeped);

        Assert.Equal(["gout", "gout_Liability", "urate"], study.Traits.Select(trait => trait.Name));
        Assert.Equal(
            (0.01, "gout_Liability"),
            (study.Traits[0].Model!.AlleleFrequency, study.Traits[0].LiabilityClass)
        );
        Assert.Equal(
            [
                [0, 0.5, 0.6],
                [0.1, 0.9, 0.95],
            ],
            study.Traits[0].Model!.Penetrances
        );
        Assert.Equal(
            [("near", 0), ("far", 11.157178)],
            study.Markers.Select(marker => (marker.Name, marker.Position))
        );
        Assert.Equal([0.2, 0.3, 0.5], study.Markers[0].Frequencies);
        Assert.Equal([1, 2, 3, 3, 1, 3, 2, 3, 3, 3], study.Families[0].AllelesAt(0).ToArray());
        Assert.Equal(
            [
                [1, double.NaN, 2, 1, 2],
                [5.5, double.NaN, 6.5, 4.5, 9.5],
            ],
            study.Families[0].Values[1..]
        );
        Assert.Empty(Warnings);
    }

    [Fact]
    public void Makeped_is_undone_and_its_broken_loop_closed()
    {
        Write("l.dat", Loci);
        Study after = Import("l.ped", AfterMakeped);
        Study unlabelled = Import(
            "l.ped",
            string.Join('\n', AfterMakeped.Split('\n').Select(line => line.Split(" Ped:")[0]))
        );

        Assert.Equal(Describe(Import("l.pre", BeforeMakeped)), Describe(after));
        Assert.True(after.Families[0].Pedigree.IsInbred);
        Assert.Equal(after.Families[0].Pedigree.Shape, unlabelled.Families[0].Pedigree.Shape);
    }

    [Theory]
    [InlineData("0.5 0.1 0.2", "0.5 12.5 3", "1:0 1:12.5")]
    [InlineData("0.5 0.1 0.2", "0.1 0.5 0.1", "1:0 2:0")]
    [InlineData("1 4 3 2", "4 1 3 2", "1:0 2:0")]
    [InlineData("0 0\n0.5 0.1 0.2", "1 0\n5 10 5\n2.0", "1:0 1:15")]
    [InlineData("0 0\n0.5 0.1 0.2", "2 0\n5 10 5\n5 30 5", "1:0 1:20")]
    [InlineData("0.5 0.5\n1\n1.0 2.0 3.0\n1.0\n1.0", "\n\n\n\n", "1:0 1:11.157178")]
    public void Linkage_distances_follow_the_files_flags(
        string before,
        string after,
        string expected
    )
    {
        Write("l.dat", Loci.Replace(before, after));

        Assert.Equal(
            expected,
            string.Join(
                ' ',
                Import("l.pre", BeforeMakeped)
                    .Markers.Select(marker =>
                        FormattableString.Invariant($"{marker.Chromosome}:{marker.Position}")
                    )
            )
        );
    }

    [Fact]
    public void A_wrong_count_or_class_in_linkage_files_is_refused()
    {
        ImportOptions options = new()
        {
            Path = Write("l.pre", BeforeMakeped.Replace("2 2 2 9.5", "2 2 3 9.5")),
        };
        Write("l.dat", Loci);
        AssertRefused("InvalidLiabilityClass", "line 5: Person 15", options);
        Write("l.dat", Loci.Replace("0.4 0.6", "0.4"));
        AssertRefused("InvalidDataFile", "allele frequencies of far", options);
    }

    [Theory]
    [InlineData(" ")]
    [InlineData("")]
    public void Plink_text_and_binary_files_give_the_same_study(string between)
    {
        string[] people =
        [
            "F 1 0 0 1 1",
            "F 2 0 0 2 -9",
            "F 3 1 2 1 2",
            "F 4 1 2 2 2",
            "F 5 1 2 2 0",
        ];
        string[] genotypes =
        [
            "A_G C_C A_A",
            "G_G 0_0 A_C",
            "A_G C_T A_A",
            "G_G C_C A_C",
            "0_0 C_T A_A",
        ];
        Write("t.map", "1 rs1 5 100\n1 rs2 9 200\n23 rs3 1 100");
        Study text = Import(
            "t.ped",
            string.Join(
                '\n',
                people.Zip(genotypes, (person, row) => $"{person} {row.Replace("_", between)}")
            )
        );
        Write("b.fam", string.Join('\n', people));
        Write("b.bim", "1 rs1 5 100 A G\n1 rs2 9 200 T C\n23 rs3 1 100 C A");
        ImportOptions binary = new()
        {
            Path = Write(
                "b.bed",
                [0x6c, 0x1b, 1, 0b11_10_11_10, 0b01, 0b11_10_01_11, 0b10, 0b10_11_10_11, 0b11]
            ),
        };

        Assert.Equal(Describe(text), Describe(Import(binary)));
        Assert.Equal([1, 2, 2, 2, 1, 2, 2, 2, 0, 0], text.Families[0].AllelesAt(0).ToArray());
        Assert.Equal([1, double.NaN, 2, 2, double.NaN], text.Families[0].Values[0]);
        Assert.Equal(2, text.Markers.Count);
        Write("b.bed", [0x6c, 0x1b, 1, 0]);
        AssertRefused("InvalidBed", "5 people and 3 markers take 9", binary);
    }

    [Fact]
    public void Solar_files_have_no_family_column_and_several_ways_to_write_a_genotype()
    {
        ImportOptions options = new()
        {
            Path = Write(
                "ped.csv",
                "id,fa,mo,sex,mztwin\n1,0,0,M,\n2,,,F,\n9,0,0,F,\n3,1,2,M,t\n4,1,2,M,t"
            ),
            MarkerPaths =
            [
                Write("mrk", "ID,a,b,c,d\n3,AB,E1 E3,123/456,(E1E3)\n1,BB,,(123 123),0/0"),
            ],
            MapPaths = [Write("map4", "4 Haldane\na 0\nb 10\nc 20\nd 30")],
        };
        Study study = Import(options);

        Assert.Equal(
            [("1", 4), ("2", 1)],
            study.Families.Select(family => (family.Id, family.Pedigree.Count))
        );
        Assert.Equal(2, study.Families[0].Pedigree[3].Twin);
        Assert.Equal(
            [
                ["A", "B"],
                ["E1", "E3"],
                ["123", "456"],
                ["E1", "E3"],
            ],
            study.Markers.Select(marker => marker.Alleles)
        );
        Assert.Equal([2, 2, 0, 0, 1, 2, 0, 0], study.Families[0].AllelesAt(0).ToArray());
        AssertRefused(
            "InvalidGenotype",
            "a date",
            options with
            {
                MarkerPaths = [Write("mrk", "ID,a\n3,02-Jan")],
            }
        );
    }

    [Theory]
    [InlineData("small.ped")]
    [InlineData("loops.ped")]
    public void An_exported_study_reads_back_the_same(string name)
    {
        Study study = Import(new ImportOptions { Path = Cases.PathOf(name) });

        Assert.Equal(Describe(study, decimals: 15), Describe(RoundTrip(study), decimals: 15));
    }

    [Fact]
    public void An_export_keeps_what_merlins_format_has_no_place_for()
    {
        Write("t.map", "23 a 0.5\n23 b 0.7\n24 c 0.1\n24 d 0.9");
        string table =
            "id,fa,mo,sex,mztwin,site,change,a,b,c,d\n1,0,0,1,,New York,-9,AB,11,AG,11\n"
            + "2,0,0,2,,Bern,4,,,,\n3,1,2,1,1,,5,BK,,,\n4,1,2,1,1,Bern,6,,,,";
        Study solar = Import(
            new ImportOptions
            {
                Path = Write("t.csv", table),
                AutosomeCount = 29,
                MapUnit = MapUnit.Centimorgan,
                MissingValues = ["NA"],
            }
        );
        Write("l.dat", Loci);
        Trait gout = RoundTrip(Import("l.pre", BeforeMakeped)).Traits[0];

        Assert.Equal(Describe(solar), Describe(RoundTrip(solar)));
        Assert.Contains(
            "1 1 0 0 1 0 2 -9.00 1/2 1/1 A/G 1/1",
            File.ReadAllLines(PathOf("out.ped"))
        );
        Assert.Equal(
            (0.01, 0.95, "gout_Liability"),
            (gout.Model!.AlleleFrequency, gout.Model.Penetrances[1][2], gout.LiabilityClass)
        );
        Assert.Empty(Warnings);
    }

    [Fact]
    public void A_failed_write_leaves_the_old_file_and_no_debris()
    {
        Assert.Throws<OperationCanceledException>(() =>
            SafeFile.Write(PathOf("s.dat"), false, writer =>
            {
                writer.Write("half");
                throw new OperationCanceledException();
            })
        );

        Assert.Equal(
            "FileExists",
            Assert
                .Throws<LinkageException>(() =>
                    SafeFile.Write(PathOf("s.dat"), true, writer => writer.Write("new"))
                )
                .ErrorId
        );
        Assert.Equal(Dat, File.ReadAllText(PathOf("s.dat")));
        Assert.Equal(3, Directory.GetFiles(PathOf("")).Length);
    }

    private Study RoundTrip(Study study)
    {
        new MerlinWriter(study, Work.Default).Write(PathOf("out"), noClobber: false);
        return Import(new ImportOptions { Path = PathOf("out.ped") });
    }
}
