using System.IO.Compression;
using System.Text;
using LinkageSig.Formats;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Tests.Formats;

/// <summary>
/// Damages each kind of file at random. The import must end in a sound study or in one of our own
/// errors.
/// </summary>
public sealed class MutationTests : StudyFolder
{
    private const int Rounds = 150;

    private static readonly string[] Insertions =
    [
        "0",
        "1",
        "2",
        "-1",
        "x",
        "NA",
        "1e308",
        "-1e308",
        "1e-320",
        "NaN",
        "2147483647",
        "99999999999",
        "0.5",
        " ",
        "\t",
        "\n",
        "\r",
        ",",
        ";",
        "\"",
        "/",
        "#",
        "é",
        "\u0001",
        "\u2003",
        "\f",
    ];

    [Theory]
    [InlineData("s.ped", "s.ped")]
    [InlineData("s.ped", "s.dat")]
    [InlineData("s.ped", "s.map")]
    [InlineData("s.ped", "s.freq")]
    [InlineData("z.ped.gz", "z.ped.gz")]
    [InlineData("l.pre", "l.pre")]
    [InlineData("l.pre", "l.dat")]
    [InlineData("l.ped", "l.ped")]
    [InlineData("t.ped", "t.ped")]
    [InlineData("t.ped", "t.map")]
    [InlineData("t.ped", "reference")]
    [InlineData("b.fam", "b.fam")]
    [InlineData("b.fam", "b.bim")]
    [InlineData("b.fam", "b.bed")]
    [InlineData("c.csv", "c.csv")]
    [InlineData("c.csv", "c.phen")]
    [InlineData("c.csv", "c.mrk")]
    [InlineData("c.csv", "c.map")]
    [InlineData("s.ped", "merlin.ibd")]
    [InlineData("s.ped", "dump.ibd")]
    [InlineData("s.ped", "rows.ibd")]
    [InlineData("s.ped", "mibd.1.5")]
    [InlineData("s.ped", "pedindex.out")]
    [InlineData("s.ped", "pedindex.cde")]
    public void A_damaged_file_gives_a_study_or_our_own_error(string pedigree, string target)
    {
        ImportOptions options = WriteEveryFormat(pedigree, target);
        AssertSound(Import(options));
        byte[] original = File.ReadAllBytes(PathOf(target));
        int refused = 0;
        for (int round = 0; round < Rounds; round++)
        {
            byte[] damaged = Damage(original, new RandomStream(11, round));
            Write(target, damaged);
            Exception? fault = Record.Exception(() =>
                AssertSound(StudyImporter.Import(options, new Work { Threads = 1 }))
            );
            Assert.True(
                fault is null or LinkageException,
                $"{Encoding.UTF8.GetString(damaged)}\n{fault}"
            );
            refused += fault is null ? 0 : 1;
        }

        Assert.InRange(refused, 1, Rounds);
    }

    private static byte[] Damage(byte[] original, RandomStream random)
    {
        List<byte> bytes = [.. original];
        for (int edits = 1 + random.Next(3); edits > 0 && bytes.Count > 0; edits--)
        {
            int at = random.Next(bytes.Count);
            int kind = random.Next(8);
            int wanted = kind switch
            {
                0 => bytes.Count,
                < 3 => random.Next(40),
                _ => random.Next(3),
            };
            int length = Math.Min(bytes.Count - at, wanted);
            byte[] inserted = kind switch
            {
                0 or 1 => [],
                2 => [.. bytes[at..(at + length)], .. bytes[at..(at + length)]],
                3 => [(byte)random.Next(256)],
                _ => Encoding.UTF8.GetBytes(Insertions[random.Next(Insertions.Length)]),
            };
            bytes.RemoveRange(at, length);
            bytes.InsertRange(at, inserted);
        }

        return [.. bytes];
    }

    private static void AssertSound(Study study)
    {
        Assert.NotEmpty(study.Families);
        foreach ((int index, Marker marker) in study.Markers.Index())
        {
            Assert.True(
                double.IsFinite(marker.Position)
                    && marker.Frequencies.All(frequency => frequency >= 0)
            );
            Assert.Equal(1, marker.Frequencies.Sum(), 9);
            Assert.All(
                study.Families.SelectMany(family => family.AllelesAt(index).ToArray().Chunk(2)),
                genotype =>
                    Assert.True(
                        genotype is [0, 0]
                            || genotype.All(allele =>
                                allele > 0 && marker.Frequencies[allele - 1] > 0
                            )
                    )
            );
        }

        Assert.All(
            study
                .Families.SelectMany(family => family.ImportedIbd?.Values ?? [])
                .SelectMany(ibd => ibd.Sharing)
                .SelectMany(row => row ?? []),
            value => Assert.InRange(value, 0, 2.1)
        );
    }

    private ImportOptions WriteEveryFormat(string pedigree, string target)
    {
        using (GZipStream stream = new(File.Create(PathOf("z.ped.gz")), CompressionLevel.Optimal))
        {
            stream.Write("A 1 0 0 1\nA 2 0 0 2\nA 3 1 2 1\n"u8);
        }

        Write("s.freq", "M m1\nF 0.1 0.2 0.3 0.4\nM m2\nA 1 0.5\nA 2 0.5");
        Write("l.dat", OtherFormatTests.Loci);
        Write("l.pre", OtherFormatTests.BeforeMakeped);
        Write("l.ped", OtherFormatTests.AfterMakeped);
        Write(
            "t.ped",
            "F\t1\t0\t0\t1\t1\tA G\tC C\nF\t2\t0\t0\t2\t\tG G\t\nF\t3\t1\t2\t1\t2\tA G\tC T"
        );
        Write("t.map", "1 rs1 5 4000000\n1 rs2 9 9000000");
        Write("reference", "Chr\tBP\tcM\n1\t1000000\t0\n1\t8000000\t9.5");
        Write("b.fam", "F 1 0 0 1 1\nF 2 0 0 2 -9\nF 3 1 2 1 2");
        Write("b.bim", "1 rs1 5 100 A G\n1 rs2 9 200 T C");
        Write("b.bed", [0x6c, 0x1b, 1, 0b10_11_10, 0b10_01_11]);
        Write(
            "c.csv",
            "id,fa,mo,sex,mztwin,age\n1,0,0,M,,50\n2,0,0,F,,48\n3,1,2,M,1,20\n4,1,2,M,1,20"
        );
        Write("c.phen", "\"ID\";\"status\";\"bmi\";\"site\"\n1;1;21,5;a\n3;2;;\"b; c\"");
        Write("c.mrk", "ID,a,b,c_1,c_2\n3,AB,E1 E3,123,456\n1,BB,,123,123");
        Write("c.map", "4\na 0\nb 10\nc 20");
        Write("merlin.ibd", IbdImportTests.Merlin);
        Write("dump.ibd", IbdImportTests.Genehunter);
        Write("rows.ibd", IbdImportTests.Rows);
        Write("pedindex.cde", IbdImportTests.IndexCodes);
        Write("pedindex.out", IbdImportTests.Index);
        Write("mibd.1.5", "1 1 1 1\n2 1 0.25 0.25\n4 3 0.5 0.25");
        string ibd = target.StartsWith("pedindex", StringComparison.Ordinal) ? "mibd.1.5" : target;
        return new ImportOptions
        {
            Path = PathOf(pedigree),
            PhenotypePaths = pedigree == "c.csv" ? [PathOf("c.phen")] : [],
            MarkerPaths = pedigree == "c.csv" ? [PathOf("c.mrk")] : [],
            GeneticMapPaths = target == "reference" ? [PathOf(target)] : [],
            IbdPaths = ibd.Contains("ibd", StringComparison.Ordinal) ? [PathOf(ibd)] : [],
        };
    }
}
