using LinkageSig.Formats;
using LinkageSig.Pedigrees;

namespace LinkageSig.Tests.Formats;

public sealed class PedigreeFaultTests : StudyFolder
{
    [Fact]
    public void One_error_lists_every_fault_with_its_line_and_person()
    {
        string path = Write(
            "p.ped",
            "A 1 0 0 2\nA 2 0 0 2\nA 3 1 2 1\nA 3 1 2 1\nB 1 3 2 1\nB 2 0 0 2\nB 3 1 2 1\nC 1 0 0 7"
        );

        LinkageException fault = Assert.Throws<LinkageException>(() =>
            Import(new ImportOptions { Path = path })
        );

        Assert.Equal("InvalidStudy", fault.ErrorId);
        Assert.Equal(
            [
                "The study has 4 faults:",
                "p.ped, line 8: Person 1 of family C has the sex '7'. "
                    + "Use 1, M or male; 2, F or female; or 0.",
                "p.ped, line 4: Person 3 of family A is also on line 3. "
                    + "Remove one row, or give each person their own id.",
                "p.ped, line 1: Person 1 of family A is the father of 3 (line 3) but is female. "
                    + "Correct the sex, or the child's parents.",
                "p.ped, line 5: Person 1 of family B is their own ancestor: they are listed as a "
                    + "parent of their ancestor 3 (line 7). Correct the parents' ids.",
            ],
            fault.Message.Split('\n')
        );
    }

    [Fact]
    public void Missing_parents_get_placeholders_and_sibs_share_one()
    {
        Pedigree pedigree = Import("p.ped", "A 3 0 2 1\nA 4 0 2 2").Families.Single().Pedigree;

        Assert.Equal(
            [("2_mate", Sex.Male), ("2", Sex.Female), ("3", Sex.Male), ("4", Sex.Female)],
            pedigree.People.Select(person => (person.Id, person.Sex))
        );
        Assert.True(pedigree.AreFullSibs(2, 3));
        AssertWarned("has the mother 2, who has no row");
        AssertWarned("has no father listed");
    }

    [Fact]
    public void Unrelated_people_under_one_id_become_separate_families()
    {
        Study study = Import("p.ped", "A 9 0 0 1\nA 1 0 0 1\nA 2 0 0 2\nA 3 1 2 1\nA_2 1 0 0 1");

        Assert.Equal(
            [("A_3", 1), ("A", 3), ("A_2", 1)],
            study.Families.Select(family => (family.Id, family.Pedigree.Count))
        );
        AssertWarned("Person 9 of family A is not connected");
    }

    [Fact]
    public void A_long_line_of_descent_listed_backwards_needs_no_recursion()
    {
        string rows = string.Concat(
            Enumerable.Range(1, 5000).Select(i => $"A s{i} s{i + 1} w{i} 1\n")
        );

        Assert.Equal(10_001, Import("p.ped", rows).PersonCount);
    }

    [Fact]
    public void Twins_are_linked_within_their_sibship()
    {
        Write("p.dat", "Z zygosity");
        Study study = Import(
            "p.ped",
            "A 1 0 0 1 0\nA 2 0 0 2 0\nA 3 1 2 1 1\nA 4 1 2 1 2\nA 5 1 2 1 MZ\nA 6 1 2 1 2"
        );

        Assert.Equal(
            [-1, -1, -1, -1, 2, -1],
            study.Families[0].Pedigree.People.Select(person => person.Twin)
        );
        AssertRefused(
            "InvalidTwins",
            "other sex",
            new ImportOptions { Path = Write("p.ped", "A 3 1 2 1 MZ\nA 4 1 2 2 MZ") }
        );
    }

    [Fact]
    public void A_mendelian_error_blanks_the_marker_in_that_family_alone()
    {
        Study study = Import("s.ped", Ped.Replace("180 1/3", "180 1/2"));

        Assert.Equal(new ushort[8], study.Families[0].AllelesAt(0).ToArray());
        Assert.Equal(1, study.Families[0].AllelesAt(1)[0]);
        Assert.Equal(2, study.Families[1].AllelesAt(0)[2]);
        Assert.Equal(
            ("MendelianError", "A", "3", "m1", 3),
            study.Problems.Select(p => (p.Kind, p.Family, p.Person, p.Marker, p.Line ?? 0)).Single()
        );
    }

    [Fact]
    public void Sound_families_are_checked_even_when_another_is_broken()
    {
        Write("s.ped", Ped.Replace("180 1/3", "180 1/2").Replace("B 4", "B 3"));

        Assert.Equal(
            [("DuplicateId", "B"), ("MendelianError", "A")],
            Check().Select(problem => (problem.Kind, problem.Family))
        );
    }

    [Fact]
    public void Thousands_of_problems_give_one_warning()
    {
        Study study = Import(
            "s.ped",
            string.Concat(
                Enumerable
                    .Range(0, 2000)
                    .Select(i =>
                        $"F{i} 1 0 0 1 1 x 1/1 0/0\nF{i} 2 0 0 2 1 x 0/0 0/0\n"
                        + $"F{i} 3 1 2 1 2 x 2/2 0/0\n"
                    )
            )
        );

        Assert.Equal(2000, study.Problems.Count);
        Assert.EndsWith(
            "and 1,997 more. Test-LinkageStudy lists them all.",
            Assert.Single(Warnings),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(
        "180 1/3 1/2",
        "180 1/3",
        "ColumnCount",
        "s.ped, line 3: Person 3 of family A has 9 values, counting each allele, "
            + "where s.dat calls for 11"
    )]
    [InlineData("\n", "/1\n", "ColumnCount", "Every row has 12 values")]
    [InlineData("180 1/3", "180 1.75/3", "InvalidGenotype", "'1.75'")]
    [InlineData(
        "180",
        "18O",
        "InvalidPhenotype",
        "line 3: Person 3 of family A has '18O' for height"
    )]
    [InlineData("180", "1,180", "InvalidPhenotype", "decimals or thousands")]
    [InlineData("1 2 180", "1 3 180", "InvalidPhenotype", "'3' for disease")]
    [InlineData("A 4 ", "A x ", "InvalidId", "unknown parent")]
    public void A_bad_row_is_refused(string before, string after, string errorId, string phrase)
    {
        Write("s.ped", Ped.Replace(before, after));

        AssertRefused(errorId, phrase);
    }

    [Fact]
    public void A_genotype_with_one_allele_is_blanked()
    {
        Assert.Equal(
            [0, 0],
            Import("s.ped", Ped.Replace("180 1/3", "180 1/0")).Families[0].Genotypes.Alleles()[4..6]
        );
        AssertWarned("only one allele at marker m1");
    }

    [Fact]
    public void Files_that_are_absent_or_not_text_are_named()
    {
        AssertRefused("FileNotFound", "none.ped", new ImportOptions { Path = PathOf("none.ped") });
        AssertRefused(
            "NotText",
            "workbook",
            new ImportOptions { Path = Write("p.xlsx", [0x50, 0x4b, 3, 4, 0]) }
        );
        AssertRefused("NoPeople", "p.ped", new ImportOptions { Path = Write("p.ped", "") });
        AssertRefused("NoDataFile", "-DataPath", new ImportOptions { Path = Write("p.ped", Ped) });
    }

    [Fact]
    public void Past_a_limit_the_refusal_names_it()
    {
        AssertRefused(
            "LimitExceeded",
            "20,000 people in one family",
            new ImportOptions
            {
                Path = Write(
                    "p.ped",
                    string.Concat(Enumerable.Range(3, 20_000).Select(i => $"A {i} 1 2 1\n"))
                ),
            }
        );
        Write(
            "s.ped",
            string.Concat(Enumerable.Range(1, 1001).Select(i => $"F{i} 1 0 0 1 2 x {i}/{i} 1/1\n"))
        );
        AssertRefused("LimitExceeded", "1,000 alleles");
    }
}
