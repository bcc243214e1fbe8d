using LinkageSig.Formats;
using LinkageSig.Pedigrees;

namespace LinkageSig.Tests.Formats;

public sealed class TableTests() : CaseFolder("tables")
{
    private const string Header = "Family,ID,Father,Mother,Sex";
    private const string Rows = "\nA,1,0,0,1\nA,2,0,0,2\nA,3,1,2,1\nA,4,1,2,2";

    [Fact]
    public void A_kindred_is_a_family()
    {
        Study study = Import(At("kindred.ped"));

        Assert.Equal((2, 8), (study.Families.Count, study.PersonCount));
        Assert.Equal(["Affected_Status"], ScannedTraits(study));
    }

    [Fact]
    public void An_unknown_family_column_is_named_as_the_cause_of_repeated_ids()
    {
        Write("t.ped", Read("kindred.ped").Replace("Kindred_ID", "Clan"));

        AssertRefused(
            "DuplicateId",
            "none of the columns is known as the family: Clan",
            At("t.ped")
        );
    }

    [Theory]
    [InlineData("Familie,Person,Mutter,Vater,Geschlecht", ',')]
    [InlineData("V1,V2,V3,V4,V5", '\t')]
    [InlineData("Family,ID,Parent1,Parent2,Sex", ' ')]
    public void A_header_that_is_not_understood_is_refused(string header, char delimiter)
    {
        Write("t.txt", (header + Rows).Replace(',', delimiter));

        AssertRefused("MissingColumn", "t.txt, line 1: The header is not understood", At("t.txt"));
    }

    [Fact]
    public void A_header_that_contradicts_a_fixed_format_is_refused()
    {
        Write("s.ped", "FID IID SEX PAT MAT disease height m1 m2\n" + Ped);

        AssertRefused("MissingColumn", "family, person, father, mother and sex, in that order");
    }

    [Fact]
    public void Parents_swapped_throughout_are_one_fault()
    {
        Write("t.csv", "Family,ID,Mother,Father,Sex" + Rows);

        Assert.Contains(
            "father and mother columns are swapped",
            Assert.Single(Check(At("t.csv"))).Message
        );
    }

    [Theory]
    [InlineData("None")]
    [InlineData("<NA>")]
    [InlineData("\\N")]
    [InlineData("(null)")]
    [InlineData("nan")]
    [InlineData("#NULL!")]
    [InlineData("unknown")]
    public void Other_programs_missing_codes_are_missing_in_every_column(string code)
    {
        const string Table =
            $"{Header},MZTwin,status,weight,m1\nA,1,@,@,1,@,@,70.5,1/2\nA,2,@,@,2,@,1,@,@\n"
            + "A,3,1,2,@,@,2,@,1/1\nA,4,1,2,1,@,2,@,1/2";

        Assert.Equal(
            Describe(Import("s.csv", Table.Replace("@", ""))),
            Describe(Import("s.csv", Table.Replace("@", code)))
        );
        Assert.Empty(Warnings);
    }

    [Fact]
    public void None_may_be_a_category_and_x_a_person()
    {
        Study study = Import(
            "t.csv",
            $"{Header},drug\nA,X,0,0,1,None\nA,Y,0,0,2,Low\nA,Z,X,Y,1,High"
        );

        Assert.Equal(["High", "Low", "None"], study.Traits[0].Levels);
        Assert.Equal(new Person("Z", 0, 1, Sex.Male), study.Families[0].Pedigree[2]);
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("Total,,,,16")]
    [InlineData("Total,1,2,4,16")]
    public void A_total_row_is_not_a_person(string total)
    {
        Study study = Import(
            "t.csv",
            $"ID,FA,MO,Sex,cost\n1,0,0,1,5\n2,0,0,2,7\n3,1,2,1,4\n{total}"
        );

        Assert.Equal(3, study.PersonCount);
        AssertWarned("t.csv, line 5: The row sums up others");
    }

    [Fact]
    public void A_row_that_starts_with_a_spreadsheets_error_is_not_a_comment()
    {
        Write("t.csv", "Sex,ID,FA,MO\n1,1,0,0\n2,2,0,0\n#REF!,3,1,2\n# A remark");

        AssertRefused("InvalidSex", "line 4: Person 3 has the sex '#REF!'", At("t.csv"));
    }

    [Fact]
    public void Two_columns_that_are_inherited_like_alleles_are_said_to_need_a_map()
    {
        Assert.Equal(["AFF"], ScannedTraits(Import(At("alleles.csv"))));
        Assert.Contains(
            "look like the alleles of a marker M1, which needs a map",
            Assert.Single(Warnings)
        );

        string visits =
            $"{Header},bp_1,bp_2\nA,1,0,0,1,120,125\nA,2,0,0,2,130,128\nA,3,1,2,1,120,118\nA,4,1,2,2,111,115";
        Assert.Equal(["bp_1", "bp_2"], ScannedTraits(Import("t.csv", visits)));
    }

    [Fact]
    public void A_map_that_matches_no_column_is_named()
    {
        Import("s.csv", Header + Rows);

        AssertWarned("The study has no markers");
    }

    [Fact]
    public void A_workbook_gives_its_pedigree_phenotypes_and_genotypes()
    {
        Write("pedigree.map", "1 D1S1 5\n1 D1S2 15");
        Study study = Import(At("pedigree.xlsx"));

        Assert.Equal(["Smith", "Jones"], study.Families.Select(family => family.Id));
        Assert.Equal(["Affected", "Height"], ScannedTraits(study));
        Assert.Equal([171.5, 160.25, 180.75, 165.5], study.Families[0].Values[1]);
        Assert.Equal([1, 2, 3, 4, 1, 3, 1, 3], study.Families[0].AllelesAt(0).ToArray());
        AssertWarned("pedigree.xlsx, line 6: Height is 1175.5 for 1 person (Jones/201)");
    }

    [Fact]
    public void Each_naming_of_a_workbook_reads_the_next_sheet_that_suits()
    {
        Study study = Import(At("clinic.xls") with { PhenotypePaths = [PathOf("clinic.xls")] });

        Assert.Equal(new Person("003", 0, 1, Sex.Female), study.Families[1].Pedigree[2]);
        Assert.Equal(["Affected", "weight, kg"], ScannedTraits(study));
        Assert.Equal(
            [
                [1, 1, 2],
                [double.NaN, double.NaN, 61.5],
            ],
            study.Families[0].Values
        );
        Assert.Empty(Warnings);
        Import(At("clinic.xls"));
        AssertWarned("These sheets were not read: Clinic");
    }

    [Theory]
    [InlineData("pedigree.xlsx")]
    [InlineData("clinic.xls")]
    public void A_workbook_that_is_cut_short_is_refused(string name)
    {
        Write(name, File.ReadAllBytes(PathOf(name))[..900]);

        AssertRefused("NotText", "damaged", At(name));
    }
}
