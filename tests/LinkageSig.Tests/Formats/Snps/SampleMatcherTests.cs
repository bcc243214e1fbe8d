using LinkageSig.Formats;
using LinkageSig.Pedigrees;

namespace LinkageSig.Tests.Formats;

public class SampleMatcherTests : VcfFolder
{
    private static readonly string[] Site = ["1 1000000 rs1 A G . PASS . GT 0/1 0/0 1/1"];

    [Fact]
    public void Samples_are_matched_by_name_and_not_by_order() =>
        Assert.Equal("A/G G/G A/A", Calls(Import(With(Vcf(Site, "K_mum girl_girl son"))), "rs1"));

    [Fact]
    public void Those_who_are_unmatched_on_either_side_are_named()
    {
        ImportOptions options = With(Vcf(Site, "mum son gril"));
        Assert.Equal("A/G A/A -", Calls(Import(options), "rs1"));
        AssertWarned("goes without: gril. People who have no sample: K/dad, K/girl.");
        IEnumerable<string> kinds = Check(options with { ExcludedSamples = ["gril"] })
            .Select(problem => problem.Kind);
        Assert.Equal(["NoSample", "PhysicalMap"], kinds.Order());
    }

    [Fact]
    public void Samples_that_cannot_be_matched_are_refused()
    {
        AssertRefused("NoPeople", "None of its samples (a, b, c)", With(Vcf(Site, "a b c")));
        AssertRefused("DuplicateId", "son and K_son", With(Vcf(Site, "mum son K_son")));
        AssertRefused(
            "UnknownSample",
            "names sun",
            With(Vcf(Site)) with
            {
                ExcludedSamples = ["sun"],
            }
        );
        Write("k.fam", "K son 0 0 1 1\nL son 0 0 1 1\nL mum 0 0 2 1\n");
        AssertRefused("AmbiguousId", "as K_son", With(Vcf(Site)));
    }

    [Theory]
    [InlineData("son")]
    [InlineData("K/son")]
    public void An_excluded_person_stays_in_the_pedigree_without_genotypes(string name) =>
        Assert.Equal(
            "A/G - G/G",
            Calls(Import(With(Vcf(Site)) with { ExcludedSamples = [name] }), "rs1")
        );

    [Fact]
    public void A_bed_of_the_sequenced_people_gives_the_same_study_as_their_vcf()
    {
        Write("seq.fam", "girl girl 0 0 0 -9\nmum mum 0 0 0 -9\nson son 0 0 0 -9\n");
        Write("seq.bim", "1 rs1 0 1000000 G A\n1 rs2 0 9000000 T C\n");
        string bed = Write("seq.bed", [0x6c, 0x1b, 1, 0b11_10_00, 0b01_10_10]);
        ImportOptions options = With(Vcf([.. Site, "1 9000000 rs2 C T . PASS . GT 0/1 ./. 0/1"]));
        Study expected = Import(options);
        Warnings.Clear();
        Assert.Equal(Describe(expected), Describe(Import(options with { MarkerPaths = [bed] })));
        AssertWarned("There is no genetic map");
    }
}
