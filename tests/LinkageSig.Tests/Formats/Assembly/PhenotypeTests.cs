using LinkageSig.Formats;
using LinkageSig.Pedigrees;

namespace LinkageSig.Tests.Formats;

public sealed class PhenotypeTests : StudyFolder
{
    private const double Missing = double.NaN;

    [Theory]
    [InlineData("status", "1 2 0 -9", "Affection", new[] { 1, 2, Missing, Missing })]
    [InlineData("asthma", "no Yes NA Affected", "Affection", new[] { 1, 2, Missing, 2 })]
    [InlineData("smoker", "0 1 1 .", "Covariate", new[] { 0, 1, 1, Missing })]
    [InlineData("Age", "30 40 x 9", "Covariate", new[] { 30, 40, Missing, 9 })]
    [InlineData("site", "Oslo Bern oslo NA", "Categorical", new[] { 1, 0, 1, Missing })]
    [InlineData("bmi", "21.5 -9 -99.999 0", "Quantitative", new[] { 21.5, Missing, Missing, 0 })]
    [InlineData("change", "-7.5 -9 3 1e1", "Quantitative", new[] { -7.5, -9, 3, 10 })]
    public void A_column_is_understood_from_its_name_and_values(
        string name,
        string cells,
        string kind,
        double[] expected
    )
    {
        Study study = Import(WithColumn(name, cells));

        Assert.Equal(kind, study.Traits[2].Kind.ToString());
        Assert.Equal(expected, study.Families[0].Values[2]);
    }

    [Fact]
    public void Affection_coded_0_and_1_needs_its_parameter()
    {
        Write("s.dat", Dat.Replace("A disease", "C disease"));
        ImportOptions options = WithColumn("affected", "0 1 1 NA");

        AssertRefused("AffectionCoding", "-AffectionCoding ZeroOne", options);
        Assert.Equal(
            [1, 2, 2, Missing],
            Import(options with { AffectionCoding = AffectionCoding.ZeroOne }).Families[0].Values[2]
        );
        Assert.Equal(
            [Missing, 1, 1, Missing],
            Import(options with { AffectionCoding = AffectionCoding.OneTwo }).Families[0].Values[2]
        );
    }

    [Theory]
    [InlineData("3,435.5")]
    [InlineData("3.435,5")]
    [InlineData("3 435,5")]
    [InlineData("1'203'435")]
    public void Numbers_with_thousands_separators_are_refused_rather_than_taken_for_categories(
        string number
    )
    {
        ImportOptions options = Options with
        {
            PhenotypePaths =
            [
                Write("p.csv", $"FID;IID;weight\nA;1;{number}\nA;2;{number}\nA;3;980"),
            ],
        };

        AssertRefused(
            "InvalidPhenotype",
            "for weight. Write numbers without thousands separators",
            options
        );
        AssertRefused("InvalidPhenotype", "thousands", options with { Covariates = ["weight"] });
    }

    [Fact]
    public void A_status_with_an_unknown_word_is_not_made_a_covariate_in_silence()
    {
        ImportOptions options = WithColumn("status", "affected unaffected probable affected");

        Assert.Equal(TraitKind.Categorical, Import(options).Traits[2].Kind);
        AssertWarned("'probable' is not an affection status");
        Assert.Equal(
            [2, 1, Missing, 2],
            Import(options with { MissingValues = ["probable"] }).Families[0].Values[2]
        );
    }

    [Fact]
    public void A_marker_files_column_that_is_in_no_map_is_skipped_unread()
    {
        Study study = Import(
            Options with
            {
                MarkerPaths = [Write("more.csv", "FAMID,ID,remark\nA,1,typed twice")],
            }
        );

        Assert.Equal(2, study.Markers.Count);
        AssertWarned("remark is not in the map");
    }

    [Fact]
    public void Parameters_override_the_guesses()
    {
        Study study = Import(
            WithColumn("dose", "0 2 -9 none") with
            {
                Covariates = ["DOSE"],
                MissingValues = ["none"],
            }
        );

        Assert.Equal(TraitKind.Covariate, study.Traits[2].Kind);
        Assert.Equal([0, 2, -9, Missing], study.Families[0].Values[2]);
        AssertRefused("UnknownTrait", "weight", Options with { Covariates = ["weight"] });
    }

    [Theory]
    [InlineData("ID,bmi\n1,20", "AmbiguousId", "needs a family column")]
    [InlineData(
        "FID,IID,bmi\nA,1,20\nA,1,21",
        "DuplicateId",
        "line 3: Person 1 of family A is also on line 2"
    )]
    [InlineData("FID,IID,bmi\nA,01,20", "NoPeople", "written alike")]
    [InlineData("FID,IID,bmi\nA,1,20\nA,2,20\nA,3,20,5\nA,4,20", "ColumnCount", "line 4")]
    [InlineData("FID,IID,bmi\nA,1,\"20\nA,2,21\nA,3,22\nA,4,23", "InvalidQuotes", "line 2")]
    [InlineData("FID,IID,bmi,bmi\nA,1,20,21", "DuplicateTrait", "bmi")]
    public void A_table_that_cannot_be_joined_safely_is_refused(
        string text,
        string errorId,
        string phrase
    ) => AssertRefused(errorId, phrase, Options with { PhenotypePaths = [Write("p.csv", text)] });

    [Theory]
    [InlineData("A 2 20.5\nZ 1 30")]
    [InlineData("A 2 0 0 2 20.5\nZ 1 0 0 1 30")]
    public void A_phenotype_file_may_have_no_header(string text)
    {
        Study study = Import(Options with { PhenotypePaths = [Write("p.txt", text)] });

        Assert.Equal(
            [Missing, 20.5, Missing, Missing],
            study.Families[0].Values[study.TraitIndex("Trait1")]
        );
        Assert.Equal(3, study.Traits.Count);
        AssertWarned("Person 1 of family Z is not in the pedigree");
    }

    private ImportOptions WithColumn(string name, string cells) =>
        Options with
        {
            PhenotypePaths =
            [
                Write(
                    "p.csv",
                    $"Family,ID,{name}\n"
                        + string.Concat(cells.Split(' ').Select((cell, i) => $"A,{i + 1},{cell}\n"))
                ),
            ],
        };
}
