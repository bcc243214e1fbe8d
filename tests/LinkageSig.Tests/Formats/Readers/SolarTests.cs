using LinkageSig.Formats;
using LinkageSig.Pedigrees;

namespace LinkageSig.Tests.Formats;

public sealed class SolarTests() : CaseFolder("solar", "solar/mi")
{
    [Fact]
    public void Fa_and_mo_are_phenotypes_unless_they_hold_the_parents()
    {
        ImportOptions options = At("so.ped") with { PhenotypePaths = [PathOf("dti.csv")] };
        Assert.Equal(["FA", "MD", "MO"], ScannedTraits(Import(options)));

        Write("dti.csv", "id,FA,MD,MO\n1,0,0.7,0\n3,1,0.9,2\n4,1,0.75,2");
        Assert.Equal(["MD"], ScannedTraits(Import(options)));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void A_chromosome_may_be_an_arm_and_an_allele_may_start_with_a_digit()
    {
        Study study = Import(Typed("so.ped", "mrkP", "map10q"));

        Assert.Equal([10, 10], study.Markers.Select(marker => marker.Chromosome));
        Assert.Equal(["1A", "1B"], study.Markers[1].Alleles);
    }

    [Fact]
    public void Two_arms_that_both_start_at_zero_are_refused()
    {
        Write("map10p", "10p\nB1 0\nB2 30");

        AssertRefused(
            "InvalidMap",
            "10p and 10q overlap",
            Typed("so.ped", "mrk", "map10p", "map10q")
        );
    }

    [Fact]
    public void Someone_in_two_families_gets_their_genotypes_in_both()
    {
        Study study = Import(Typed("dup.ped", "mrk", "map10"));

        Assert.All(study.Families, family => Assert.Equal([1, 2], family.AllelesOf(0, 0)));
        AssertWarned("The id 1 is in the families A, B");
    }

    [Theory]
    [InlineData("4,3,-1", "4,3,-1", 0.5)]
    [InlineData("4,4,1\n3,1,.5\n3,2,.5\n4,1,.5\n4,2,.5\n4,3,-1", "4,4,-1\n3,1,.5\n3,2,.5", 0.5)]
    [InlineData("4,3,-1", "3,3,-1\n4,3,1", 1)]
    public void A_sharing_of_minus_one_is_the_prior(string before, string after, float expected)
    {
        string matrix = Write("mibd.10q.0.csv", Read("mibd.10.0.csv").Replace(before, after));
        Study study = Import(At("so.ped") with { IbdPaths = [matrix] });

        Assert.Equal(
            [expected],
            study.Families[0].ImportedIbd![10].Sharing[Pedigree.PairIndex(3, 2)]!
        );
    }

    private ImportOptions Typed(string pedigree, string markers, params string[] maps) =>
        At(pedigree) with
        {
            MarkerPaths = [PathOf(markers)],
            MapPaths = [.. maps.Select(PathOf)],
        };
}
