using System.Text.RegularExpressions;
using LinkageSig.Formats;
using LinkageSig.Pedigrees;

namespace LinkageSig.Tests.Formats;

/// <summary>The right readings are those of MERLIN 1.1.2, makeped 2.1 and FASTLINK.</summary>
public sealed class MerlinAndLinkageTests() : CaseFolder("merlin", "linkage")
{
    private string BeforeMakeped => Describe(Import(WithLoci("loop.pre")));

    [Fact]
    public void Nothing_below_an_end_line_is_read()
    {
        Copy("end.ped", "m.ped");

        Assert.Single(Import(At("m.ped")).Families);
        AssertWarned("m.ped, line 5: MERLIN stops at 'end', so 4 lines below it went unread");
    }

    [Fact]
    public void Ids_ignore_case_in_merlins_files_and_not_in_plinks()
    {
        Write("m.ped", Read("case.ped").Replace("F2 3", "f2 3"));
        Study study = Import(At("m.ped"));

        Assert.Equal((2, 8), (study.Families.Count, study.PersonCount));
        AssertWarned("the father dad, taken for Dad");
        AssertWarned("the family f2, taken for F2");
        Assert.Equal(4, Import("p.fam", "F Dad 0 0 1 1\nF 2 0 0 2 1\nF 3 dad 2 1 2").PersonCount);
    }

    [Fact]
    public void People_who_differ_only_in_case_stay_two()
    {
        Write("t.dat", "A disease");

        Assert.Equal(3, Import("t.ped", "F a 0 0 1 1\nF A 0 0 2 1\nF c a A 1 2").PersonCount);
        Assert.Empty(Warnings);
    }

    [Fact]
    public void Only_the_first_letter_of_a_columns_type_counts() =>
        Assert.Equal(
            Describe(Import(At("m.ped"))),
            Describe(Import(At("m.ped") with { DataPath = PathOf("words.dat") }))
        );

    [Theory]
    [InlineData(
        "Marker m1\nFreq .1 .2\nFreq .3 .4\nmarker m2\nAllele 1 .5\nAllele 2 .5\nEND\nM m1"
    )]
    [InlineData("M m1 the first\nA 2 .2\nF .3 .4\nA 1 .1\nM m2\nF .5 .5")]
    [InlineData("M m1\nA 1 .6\nA 1 .1\nF .2 .3 .4\nM m2\nF .5 .5")]
    [InlineData("M 1 .5 2 .5\nE 1 .5 2 .5\nm1 1 .1 2 .2 3 .3 4 .4\nm2 1 .5 2 .5")]
    public void A_frequency_files_lines_mean_what_its_program_takes_them_for(string text)
    {
        Write("s.freq", text);

        Assert.Equal(
            [0.1, 0.2, 0.3, 0.4],
            Import().Markers[0].Frequencies.Select(value => Math.Round(value, 12))
        );
        Assert.Empty(Warnings);
    }

    [Fact]
    public void Columns_past_the_data_files_are_ignored_with_a_warning()
    {
        Study study = Import(At("m.ped") with { DataPath = PathOf("trail.dat") });

        Assert.Equal(["D1S1", "D1S2"], study.Markers.Select(marker => marker.Name));
        AssertWarned("The end of 8 rows, from '1/1' on, is more than trail.dat calls for");
    }

    [Theory]
    [InlineData("T height\n", "", "Every row has 11 values")]
    [InlineData("A disease", "Export of May", "Every row has 11 values")]
    public void A_data_file_that_is_out_of_step_is_still_refused(
        string line,
        string other,
        string phrase
    )
    {
        Write("s.ped", "A 1 0 0 1 1 170 1/2 1/1\nA 2 0 0 2 1 160 3/4 1/2");
        Write("s.dat", Dat.Replace(line, other));

        AssertRefused("ColumnCount", phrase);
    }

    [Fact]
    public void One_row_with_a_further_allele_is_refused()
    {
        Write("s.ped", Ped.Replace("180 1/3", "180 1/3 1/3"));

        AssertRefused("ColumnCount", "line 3");
    }

    [Fact]
    public void Parents_in_the_other_order_are_told_by_their_sex_once()
    {
        string clean = Describe(Import());

        Assert.Equal(
            clean,
            Describe(
                Import("s.ped", Ped.Replace(" 3 1 2 ", " 3 2 1 ").Replace(" 4 1 2 ", " 4 2 1 "))
            )
        );
        Assert.Contains("For 4 children like this", Assert.Single(Warnings));
    }

    [Theory]
    [InlineData("  Ped: $1  Per: $2")]
    [InlineData("")]
    [InlineData(" Linked   Mk Avail; Tr orig")]
    public void Two_loops_with_one_mark_are_closed_apart(string ending)
    {
        Write("post.ped", Regex.Replace(Read("post.ped"), @"  Ped: (\d+)  Per: (\d+)", ending));

        Assert.Equal(BeforeMakeped, Describe(Import(WithLoci("post.ped"))));
    }

    [Fact]
    public void A_copy_that_could_be_of_two_people_is_refused()
    {
        string[] rows =
        [
            "1 1 0 0 3 0 0 1 1",
            "1 2 0 0 3 0 0 2 0",
            "1 3 1 2 0 4 4 1 2",
            "1 4 1 2 0 5 5 1 2",
            "1 5 1 2 8 0 0 2 0",
            "1 6 0 0 8 0 0 1 2",
            "1 7 0 0 9 0 0 1 2",
            "1 8 6 5 9 0 0 2 0",
            "1 9 7 8 0 0 0 1 0",
        ];
        Write("post.ped", string.Concat(rows.Select(row => $"{row} 1 0 0 0 0\n")));

        AssertRefused("AmbiguousLoop", "Person 6 of family 1 is a copy", WithLoci("post.ped"));
    }

    [Fact]
    public void The_pedfile_that_is_named_is_the_one_that_is_read()
    {
        Copy("post.ped", "pedfile.dat");
        Copy("loop.dat", "datafile.dat");

        Assert.Equal(
            BeforeMakeped,
            Describe(Import(At("pedfile.dat") with { DataPath = PathOf("datafile.dat") }))
        );
        Assert.Equal(BeforeMakeped, Describe(Import(At("pedfile.dat"))));
    }

    [Fact]
    public void A_map_that_is_named_is_read_and_not_its_namesake()
    {
        Write("s.map.gz", "1 m1 50\n1 m2 60");

        Assert.Equal([50, 60], Positions(Import(At("s.map.gz"))));
    }

    [Fact]
    public void Both_sexes_distances_have_one_unit() =>
        Assert.Equal(
            [0, 0.65],
            Positions(Import(At("loop.pre") with { DataPath = PathOf("sx.dat") }))
        );

    [Fact]
    public void Fractions_that_are_all_zero_are_refused_like_any_flat_map()
    {
        Write("loop.dat", Read("loop.dat").Replace("0.5 0.1 <<", "0.5 0.0 <<"));

        AssertRefused("MapUnit", "Every marker of chromosome 1 is at 0 cM", WithLoci("loop.pre"));
        Assert.Equal(
            [0, 0],
            Positions(Import(WithLoci("loop.pre") with { MapUnit = MapUnit.Centimorgan }))
        );
    }

    private ImportOptions WithLoci(string name) => At(name) with { DataPath = PathOf("loop.dat") };
}
