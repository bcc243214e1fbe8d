using System.IO.Compression;
using System.Text;
using LinkageSig.Formats;
using LinkageSig.Pedigrees;

namespace LinkageSig.Tests.Formats;

public sealed class VariationTests : StudyFolder
{
    private const string Table = """
        FAMID,ID,FA,MO,SEX,disease,height,m1,m2
        A,1,0,0,1,1,170.5,1/2,1/1
        A,2,0,0,2,1,160.25,3/4,1/2
        A,3,1,2,1,2,180,1/3,1/2
        A,4,1,2,2,2,,1/4,1/1
        B,1,0,0,1,,,,
        B,2,0,0,2,1,155,2/2,2/2
        B,3,1,2,2,2,165.5,2/3,1/2
        B,4,1,2,1,2,175,1/2,2/2

        """;

    public static TheoryData<string, string> Variants =>
        new()
        {
            { "s.ped", Ped.Replace("\n", "\r\n") },
            { "s.ped", Ped.Replace('\n', '\r') },
            { "s.ped", "\uFEFF" + Ped.TrimEnd() },
            { "s.ped", $"# a comment\n\n{Ped.Replace("\n", "  # note\n\n")}end\n" },
            {
                "s.ped",
                "Our families as of last spring\nFID IID PAT MAT SEX disease height m1 m2\n" + Ped
            },
            { "s.ped", Ped.Replace('/', ' ').Replace(' ', '\t') },
            { "s.ped", Ped.Replace("/", "/ ") },
            { "s.ped", Ped.Replace(' ', '\u00A0') },
            {
                "s.ped",
                Ped.Replace("0/0", "x/X").Replace(" x ", " -99.999 ").Replace(" 0 0 ", " . . ")
            },
            {
                "s.ped",
                Ped.Replace("0 0 1 1", "0 0 male U")
                    .Replace("1 2 2 2 ", "1 2 f a ")
                    .Replace(" x ", " NA ")
            },
            { "s.ped", string.Join('\n', Ped.Split('\n').Reverse()) },
            { "s.ped", Ped.Replace("0/0", "").Replace("x", "").Replace(' ', '\t') },
            { "s.ped", Ped.Replace("0/0", "").Replace(' ', ',') },
            { "s.ped", Ped.Replace(' ', ';').Replace('.', ',') },
            {
                "s.dat",
                " a  disease \r\n\r\n t\theight\n// markers\nm m1\nm m2\nE END-OF-DATA\nM ignored"
            },
            { "s.map", "chr1 M2 17,5\nCHR1 m1 5\n2 untyped 40" },
            { "s.map", "Map of the study\n\nMarker;cM;Chr\nm1;5;01\nm2;17,5;01\n;;" },
            { "s.map", "#Chr Genpos Marker Physpos\n1 5 m1\n1 17.5 m2" },
            { "s.map", "1 m1 5 5000000\n1 m2 17.5 16000000" },
            { "s.map", "\"1.0\"\t\"m1\"\t\"5\"\n\"1.0\"\t\"m2\"\t\"17.5\"" },
            { "s.map", "1 Haldane\nm1 5\nm2 17.5" },
            { "s.csv", Table },
            {
                "s.csv",
                Table.Replace(",0,0,1,", ",000,0E+00,1E+00,").Replace(",0,0,2,", ",0.00,0.0,2.00,")
            },
            {
                "s.csv",
                "#TYPE System.Management.Automation.PSCustomObject\n\""
                    + Table.TrimEnd().Replace(",", "\",\"").Replace("\n", "\"\r\n\"")
                    + "\""
            },
            { "s.csv", "sep=;\n" + Table.Replace(',', ';').Replace('.', ',') + ";;;;;;;;\n" },
            {
                "s.csv",
                "Families, 2024\n\n"
                    + Table
                        .Replace(
                            "FAMID,ID,FA,MO,SEX",
                            "Family ID, person , Father,mother_id,Gender"
                        )
                        .Replace(",0,0,", ",,NA,")
            },
            { "s.csv", Table.Replace("FAMID,ID,FA,MO", "FAMID,PID,FID,MID") },
            {
                "s.csv",
                Table
                    .Replace("m1,m2", "m1_1,m1_2,m2.a,m2.b")
                    .Replace('/', ',')
                    .Replace("1,,,,", "1,,,,,,")
            },
            {
                "s.txt",
                "\""
                    + Table
                        .TrimEnd()
                        .Replace(",", "\" \"")
                        .Replace("\n", "\"\n\"")
                        .Replace("\"\"", "NA")
                    + "\""
            },
            {
                "s.tsv",
                Table
                    .Replace("FAMID,ID,FA,MO", "#FID,IID,PAT,MAT")
                    .Replace(",,1/4", ",-9,1/4")
                    .Replace(',', '\t')
            },
        };

    [Fact]
    public void A_merlin_study_is_read_in_full()
    {
        Study study = Import();
        Family family = study.Families[0];

        Assert.Equal(
            [("disease", TraitKind.Affection), ("height", TraitKind.Quantitative)],
            study.Traits.Select(trait => (trait.Name, trait.Kind))
        );
        Assert.Equal([5, 17.5], study.Markers.Select(marker => marker.Position));
        Assert.Equal([4 / 14.0, 5 / 14.0, 3 / 14.0, 2 / 14.0], study.Markers[0].Frequencies);
        Assert.Equal(new Person("4", 0, 1, Sex.Female), family.Pedigree[3]);
        Assert.Equal(
            [
                [1, 1, 2, 2],
                [170.5, 160.25, 180, double.NaN],
            ],
            family.Values
        );
        Assert.Equal([1, 2, 3, 4, 1, 3, 1, 4, 1, 1, 1, 2, 1, 2, 1, 1], family.Genotypes.Alleles());
        Assert.Empty(Warnings);
    }

    [Theory]
    [MemberData(nameof(Variants))]
    public void A_variant_gives_the_clean_study(string name, string text)
    {
        string clean = Describe(Import());
        string path = Write(name, text);

        Assert.Equal(
            clean,
            Describe(
                Import(
                    name.EndsWith("sv", StringComparison.Ordinal)
                        ? new ImportOptions { Path = path }
                        : Options
                )
            )
        );
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void Accents_survive_every_encoding(string name, bool withMark)
    {
        Encoding encoding = Encoding.GetEncoding(name);
        Write(
            "s.ped",
            [
                .. withMark ? encoding.GetPreamble() : [],
                .. encoding.GetBytes(Ped.Replace("B ", "Müller ")),
            ]
        );

        Assert.Equal("Müller", Import().Families[1].Id);
        Assert.Equal(name == "latin1" ? 1 : 0, Warnings.Count);
    }

    [Fact]
    public void A_code_page_can_be_named()
    {
        Write("s.ped", Encoding.Latin1.GetBytes(Ped.Replace("B ", "Dvoøák ")));

        Assert.Equal("Dvořák", Import(Options with { Encoding = "windows-1250" }).Families[1].Id);
        AssertRefused("UnknownEncoding", "klingon", Options with { Encoding = "klingon" });
    }

    [Fact]
    public void Gzipped_files_are_found_and_a_cut_one_is_refused()
    {
        string clean = Describe(Import());
        foreach (string name in new[] { "s.ped", "s.dat", "s.map" })
        {
            using (
                GZipStream stream = new(File.Create(PathOf(name + ".gz")), CompressionLevel.Optimal)
            )
            {
                stream.Write(File.ReadAllBytes(PathOf(name)));
            }

            File.Delete(PathOf(name));
        }

        Assert.Equal(clean, Describe(Import(new ImportOptions { Path = PathOf("s.ped.gz") })));
        Write("s.ped.gz", File.ReadAllBytes(PathOf("s.ped.gz"))[..^12]);
        AssertRefused("DamagedFile", "cut short");
    }

    [Fact]
    public void Letter_alleles_ignore_case_and_N_is_missing()
    {
        Write("s.dat", "M m1\nM m2");
        Study study = Import("s.ped", "A 1 0 0 1 a/G A/a\nA 2 0 0 2 N/N a/a\nA 3 1 2 1 A/A A/a");

        Assert.Equal(
            [
                ["A", "G"],
                ["A", "a"],
            ],
            study.Markers.Select(marker => marker.Alleles)
        );
        Assert.Equal([1, 2, 0, 0, 1, 1], study.Families[0].AllelesAt(0).ToArray());
    }

    [Theory]
    [InlineData("1.0", "2.00")]
    [InlineData("1e+00", "2.0E+00")]
    public void Parents_that_were_written_as_real_numbers_are_found(string father, string mother)
    {
        Assert.Equal(
            Describe(Import()),
            Describe(Import("s.csv", Table.Replace(",3,1,2,", $",3,{father},{mother},")))
        );
        AssertWarned($"father {father}, which was taken for 1");
    }

    [Fact]
    public void Ids_are_text()
    {
        Study study = Import("p.ped", "1 007 0 0 1\n1 7 0 0 2\n1 07 007 7 1");

        Assert.Equal(
            ["007", "7", "07"],
            study.Families.Single().Pedigree.People.Select(person => person.Id)
        );
        Assert.Empty(study.Markers);
    }

    [Fact]
    public void Sources_carry_the_checksum_of_each_file()
    {
        SourceFile source = Import().Sources.Single(file => file.Path == PathOf("s.dat"));

        Assert.Equal(
            Convert.ToHexStringLower(
                System.Security.Cryptography.SHA256.HashData(Encoding.UTF8.GetBytes(Dat))
            ),
            source.Sha256
        );
    }

    [Fact]
    public void The_thread_count_changes_nothing()
    {
        ImportOptions options = new() { Path = Cases.PathOf("loops.ped") };

        Assert.Equal(
            Describe(StudyImporter.Import(options, new Work { Threads = 1 })),
            Describe(StudyImporter.Import(options, new Work { Threads = 4 }))
        );
    }
}
