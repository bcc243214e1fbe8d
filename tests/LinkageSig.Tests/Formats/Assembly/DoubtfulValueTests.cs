using System.Globalization;
using LinkageSig.Formats;
using LinkageSig.Pedigrees;

namespace LinkageSig.Tests.Formats;

public sealed class DoubtfulValueTests() : CaseFolder()
{
    [Theory]
    [InlineData("Age", "34 999 51 999 8 62 29 45", "Age is 999 for 2 people (A/2, A/4)")]
    [InlineData("bmi", "21 24.5 99 19 31 28 35 22", "give -MissingValue 99.")]
    [InlineData("score", "3 -888 5 999 4 6 2 7", "give -MissingValue -888, 999.")]
    [InlineData(
        "stature",
        "171 1650 180 158 166 175 169 182",
        "far outside the others' 158 to 182"
    )]
    public void A_value_far_outside_the_rest_is_named(string name, string cells, string phrase)
    {
        Import(WithColumns(name, cells));

        Assert.Contains(phrase, Assert.Single(Warnings));
    }

    [Fact]
    public void The_remedy_keeps_the_codes_that_were_already_missing()
    {
        ImportOptions options = WithColumns("weight", "61 999 -9 75 58 90 66 70");
        Import(options);
        AssertWarned("-MissingValue 999, -9.");
        Warnings.Clear();

        Study study = Import(options with { MissingValues = ["999", "-9"] });

        Assert.Equal(
            [61, double.NaN, double.NaN, 75],
            study.Families[0].Values[study.TraitIndex("weight")]
        );
        Assert.Empty(Warnings);
    }

    [Fact]
    public void A_long_tail_is_seldom_taken_for_a_slip()
    {
        const int Traits = 200;
        MathNet.Numerics.Distributions.LogNormal law = new(0, 1, new Random(1));
        string Values() =>
            string.Join(
                ',',
                law.Samples()
                    .Take(Traits)
                    .Select(value => value.ToString("F4", CultureInfo.InvariantCulture))
            );
        string header = string.Join(',', Enumerable.Range(0, Traits).Select(i => $"t{i}"));
        Write(
            "t.csv",
            $"ID,FA,MO,{header}\n"
                + string.Concat(Enumerable.Range(1, 100).Select(id => $"{id},0,0,{Values()}\n"))
        );

        // The largest is 5 times the next in about 1% of such samples: 2 of 200, with an SE of 1.4.
        Assert.InRange(Check(At("t.csv")).Count(problem => problem.Kind == "OutlyingValue"), 0, 6);
    }

    [Theory]
    [InlineData("weight", "2.047 980 3.435")]
    [InlineData("weight", "2.047 980,5 3.435")]
    [InlineData("weight;ratio", "2.047;0,5 3.435;1,25")]
    [InlineData("weight;ratio", "2,047;0.5 3,435;1.25")]
    public void A_thousands_mark_is_never_a_decimal_point(string names, string cells) =>
        AssertRefused("InvalidPhenotype", "decimals or thousands", WithColumns(names, cells));

    [Theory]
    [InlineData("weight", "2.047 3.435")]
    [InlineData("weight", "2,047 3 3,435")]
    [InlineData("weight;ratio", "2.047;0.5 3;1.25")]
    [InlineData("weight", "2\u066B047 \u200E-3\u066B5")]
    public void Three_decimals_are_read_where_the_file_leaves_no_doubt(string names, string cells)
    {
        Study study = Import(WithColumns(names, cells));

        Assert.Equal(2.047, study.Families[0].Values[study.TraitIndex("weight")][0]);
    }

    [Theory]
    [InlineData("hhid")]
    [InlineData("Household_ID")]
    [InlineData("Generation")]
    [InlineData("Age (years)")]
    [InlineData("Unnamed: 0")]
    public void A_column_that_labels_people_is_not_a_trait(string name) =>
        Assert.Equal(
            ["disease", "height"],
            ScannedTraits(Import(WithColumns(name, "11 12 13 14")))
        );

    [Fact]
    public void A_guessed_status_that_becomes_the_default_trait_says_so()
    {
        Write("s.dat", Dat.Replace("A disease", "S"));
        Import(WithColumns("smoker", "1 2 2 1"));

        AssertWarned(
            "smoker has only two values, so it was read as an affection status, and is scanned by default in place of height"
        );
    }

    private ImportOptions WithColumns(string names, string cells)
    {
        IEnumerable<string> rows = cells
            .Split(' ')
            .Select((cell, i) => $"{"AB"[i / 4]};{i % 4 + 1};{cell}\n");
        return Options with
        {
            PhenotypePaths = [Write("p.csv", $"FID;IID;{names}\n{string.Concat(rows)}")],
        };
    }
}
