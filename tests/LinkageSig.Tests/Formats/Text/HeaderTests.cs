using LinkageSig.Formats;
using LinkageSig.Pedigrees;

namespace LinkageSig.Tests.Formats;

/// <summary>Headers that do not have one plain name for each column.</summary>
public sealed class HeaderTests() : CaseFolder()
{
    private static readonly string[] People = ["A 1 0 0 1", "A 2 0 0 2", "A 3 1 2 1", "A 4 1 2 2"];

    [Theory]
    [InlineData("Chr Marker Physical Mb Genetic cM\n1 m1 4.1 5\n1 m2 12.3 17.5")]
    [InlineData("Chr Marker Female cM Male cM Average cM\n1 m1 6 4 5\n1 m2 21 14 17.5")]
    [InlineData("Chr  SNP name  Build 37  deCODE cM\n1 m1 4100000 5\n1 m2 12300000 17.5")]
    [InlineData("Chr Marker Position (Morgans)\n1 m1 0.05\n1 m2 0.175")]
    [InlineData("\"chr\" \"snp\" \"cM\"\n\"7\" 1 \"m1\" 5\n\"9\" 1 \"m2\" 17.5")]
    [InlineData("chr\tsnp\tcM\n1\t1\tm1\t5\n2\t1\tm2\t17.5")]
    [InlineData("Chr,Marker,cM_SE,Gap_cM,Position\n1,m1,0.1,0,5\n1,m2,0.2,12.5,17.5")]
    [InlineData("m1 1 5\nm2 1 17.5")]
    [InlineData("chr,marker,position_c_m,rate_c_m_mb\n1,m1,5,1\n1,m2,17.5,2")]
    [InlineData(
        "Exported from the core lab in the spring\n#CHROM POS ID REF ALT CM\n1 4100000 m1 A G 5\n1 12300000 m2 C T 17.5"
    )]
    [InlineData("SNP positions\nSNP name;Chr;Position in cM\nm1;1;5\nm2;1;17,5")]
    public void A_maps_names_may_have_blanks_and_its_rows_names(string map)
    {
        Write("s.map", map);

        Assert.Equal([5, 17.5], Positions(Import()));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("Chr Marker Position in Mb\n1 m1 5\n1 m2 17.5", "MapUnit")]
    [InlineData("# Chr Marker Position (Mb)\n1 m1 5\n1 m2 17.5", "MapUnit")]
    [InlineData("Chr,Marker,cM to next\n1,m1,12.5\n1,m2,0", "InvalidMap")]
    [InlineData("Chr Marker female map male map both\n1 m1 6 4 5\n1 m2 21 14 17.5", "InvalidMap")]
    public void Other_numbers_are_not_taken_for_positions(string map, string errorId)
    {
        Write("s.map", map);

        AssertRefused(errorId, "s.map");
    }

    [Theory]
    [InlineData("Kosambi map\n1 m1 5\n1 m2 17.5", "line 1: This line says Kosambi")]
    [InlineData("# In Mb\nChr,Marker,Position\n1,m1,5\n1,m2,17.5", "line 1: This line says Mb")]
    [InlineData("The female map\n\n1 m1 5\n1 m2 17.5", "This line says female")]
    [InlineData("1 m1 5 6.25\n1 m2 17.5 21", "not PLINK's base pairs")]
    public void What_is_said_of_a_map_and_not_used_gets_a_warning(string map, string phrase)
    {
        Write("s.map", map);

        Assert.Equal([5, 17.5], Positions(Import()));
        Assert.Contains(phrase, Assert.Single(Warnings));
    }

    [Theory]
    [InlineData("-9")]
    [InlineData("999")]
    public void A_missing_code_is_not_a_position(string code)
    {
        Write("s.map", $"1 m1 {code}\n1 m2 17.5");

        Assert.Equal([17.5], Positions(Import()));
        AssertWarned("taken for unknown: m1");
    }

    [Fact]
    public void A_map_may_start_below_zero()
    {
        Write("s.map", "1 m1 -9\n1 m2 -4");

        Assert.Equal([-9, -4], Positions(Import()));
    }

    [Theory]
    [InlineData("Family ID Individual ID Paternal ID Maternal ID Sex height", "{1} {2}", "")]
    [InlineData("\"FID\" \"IID\" \"PAT\" \"MAT\" \"Sex\" \"height\"", "\"{0}\" {1} {2}", "")]
    [InlineData("X FID IID PAT MAT Sex height", "{0} {1} {2}", "")]
    [InlineData("FID IID PAT MAT Sex height\n--- --- --- --- --- ---", "{1} {2}", "(4 rows)")]
    public void A_pedigree_reads_as_other_programs_print_it(string header, string row, string end)
    {
        IEnumerable<string> rows = People.Select(
            (person, i) => string.Format(null, row, i + 1, person, 170 + i)
        );

        Study study = Import("t.txt", string.Join('\n', [header, .. rows, end]));

        Assert.Equal(new Person("4", 0, 1, Sex.Female), study.Families[0].Pedigree[3]);
        Assert.Equal([170, 171, 172, 173], Assert.Single(study.Families[0].Values));
    }

    [Theory]
    [InlineData("Affected (1=yes, 2=no)", "2 2 1 0")]
    [InlineData("Asthma [0 = not affected; 1 = affected; 9 = unknown]", "0 0 1 9")]
    [InlineData("Status (1: case)", "0 0 1 NA")]
    [InlineData("Status (1 = affected)", "2 2 1 0")]
    [InlineData("Status (2 = affected)", "1 1 2 0")]
    public void A_status_follows_the_codes_in_its_name(string name, string cells)
    {
        Study study = Import(Table($"\"{name}\"", cells));

        Assert.Equal([1, 1, 2, double.NaN], study.Families[0].Values[study.AffectionIndex(null)]);
        Assert.Empty(Warnings);
    }

    [Fact]
    public void Sex_follows_the_codes_in_its_name_and_zero_is_otherwise_doubted()
    {
        const string Rows = "\n1,0,0,1\n2,0,0,0\n3,1,2,0";

        Study study = Import("t.csv", $"ID,FA,MO,Sex (0=female 1=male){Rows}");
        Assert.Equal(Sex.Female, study.Families[0].Pedigree[2].Sex);
        Assert.DoesNotContain(Warnings, warning => warning.Contains("female"));

        Import("t.csv", $"ID,FA,MO,Sex{Rows}");
        AssertWarned("line 4: There are males and no females");
    }

    [Theory]
    [InlineData("Twitch,Affected", "yes,1 no,1 no,2 no,2", "in place of Affected")]
    [InlineData("Smoking_Status,Asthma", "1,1 2,1 1,2 2,2", "in place of Asthma")]
    [InlineData("Deceased,bmi", "Y,21 N,24 N,22 N,27", "in place of bmi")]
    [InlineData("Unaffected", "yes yes no no", "does not mean affected")]
    [InlineData("weight", "61_kg 70_kg 55_kg 68_kg", "'61 kg' on line 2")]
    [InlineData("change", "(1.5) (0.2) 2.5 (3.1)", "write plain numbers")]
    [InlineData("weight", "\"3,295\" \"2,980\" \"3,410\" \"3,005\"", "If it groups thousands")]
    public void A_column_that_may_be_mistaken_is_named(string names, string cells, string phrase)
    {
        Import(Table(names, cells));

        Assert.Contains(phrase, Assert.Single(Warnings));
    }

    [Theory]
    [InlineData("Asthma,bmi", "yes,21 no,24 no,22 no,27", "Asthma bmi")]
    [InlineData("bmi,Asthma_Status", "21,1 24,1 22,2 27,2", "bmi Asthma_Status")]
    [InlineData("YearOfBirth,BirthWeight", "1950,3.1 1953,2.9 1980,3.4 1984,3", "BirthWeight")]
    public void A_plain_table_gets_no_warning(string names, string cells, string traits)
    {
        Assert.Equal(traits, string.Join(' ', ScannedTraits(Import(Table(names, cells)))));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void An_id_that_became_a_real_number_is_still_found()
    {
        Write("t.csv", "ID,FA,MO\n100000,0,0\n2.0,0,0\n3,100000,2.0");
        string phenotypes = Write("p.csv", "ID,bmi\n1e+05,21\n2,24\n3.0,22");

        Study study = Import(At("t.csv") with { PhenotypePaths = [phenotypes] });

        Assert.Equal([21, 24, 22], study.Families[0].Values[0]);
    }

    [Fact]
    public void A_table_with_markers_and_no_map_gives_its_pedigree_and_says_so()
    {
        Assert.Empty(Import(Table("D1S1", "1/2 3/4 1/3 2/4")).Markers);
        Assert.Contains("no map, so they are skipped: D1S1", Assert.Single(Warnings));
    }

    [Theory]
    [InlineData("CHR\tSNP\tA1\tA2\tC(HOM A1)\tC(HET)\tC(HOM A2)\n1\tm1\t1\t2\t1\t2\t1")]
    [InlineData("#CHROM\tID\tREF\tALT\tALT_FREQS\n1\tm1\t1\t2\t2=0.4")]
    public void Plinks_other_reports_get_the_command_for_a_plain_one(string report) =>
        AssertRefused(
            "InvalidFrequencyFile",
            "plain --freq",
            Options with
            {
                FrequencyPaths = [Write("r.txt", report)],
            }
        );

    private ImportOptions Table(string names, string cells)
    {
        IEnumerable<string> rows = People.Zip(cells.Split(' '), (person, cell) =>
            $"{person.Replace(' ', ',')},{cell.Replace('_', ' ')}"
        );

        // In a folder of its own, where no other study's genotypes lie.
        Directory.CreateDirectory(PathOf("own"));
        Write("own/t.csv", $"FID,IID,PAT,MAT,Sex,{names}\n{string.Join('\n', rows)}");
        return At("own/t.csv");
    }
}
