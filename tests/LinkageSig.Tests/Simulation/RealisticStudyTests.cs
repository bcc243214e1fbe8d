using LinkageSig.Pedigrees;
using LinkageSig.Simulation;

namespace LinkageSig.Tests;

public class RealisticStudyTests
{
    [Theory]
    [InlineData("Kindred30", 30, false)]
    [InlineData("Kindred60", 60, false)]
    [InlineData("Isolate30", 30, true)]
    [InlineData("Isolate200", 200, true)]
    [InlineData("Isolate999", 999, true)]
    public void A_kindred_has_the_bits_asked_for_and_two_typed_generations(
        string shape,
        int bits,
        bool isInbred
    )
    {
        FamilyTemplate family = FamilyTemplate.OfShapes([(shape, 1)])[0];
        Pedigree pedigree = family.Pedigree;
        Assert.InRange(pedigree.Bits, bits, bits + 1);
        Assert.Equal(isInbred, pedigree.IsInbred);
        Assert.All(family.Probands, child =>
        {
            Person father = pedigree[pedigree[child].Father];
            Assert.True(family.Typed[child] && family.Typed[pedigree[child].Father]);
            Assert.True(father.IsFounder || !family.Typed[father.Father]);
            Assert.Equal(Sex.Male, father.Sex);
            Assert.Equal(Sex.Female, pedigree[pedigree[child].Mother].Sex);
        });
    }

    [Fact]
    public void The_children_of_an_inbred_family_are_those_of_first_cousins()
    {
        FamilyTemplate family = FamilyTemplate.OfShapes([("Inbred5", 1)])[0];
        Assert.Equal(1 / 16.0, family.Pedigree.Kinship(6, 7));
        Assert.Equal([8, 9, 10, 11, 12], family.Probands);
        Assert.Equal(7, family.Typed.Count(typed => typed));
    }

    [Fact]
    public void Disequilibrium_decays_with_distance_and_keeps_the_allele_frequencies()
    {
        double[] positions = [0, 0.05, 0.1, 0.3];
        Study study = (Snps(4000, positions) with { Disequilibrium = 0.1 }).Draw();
        for (int marker = 1; marker < positions.Length; marker++)
        {
            // Copies at two markers have covariance 2D, and D is at most 0.3 × 0.7 in coupling or
            // −0.3 × 0.3 in repulsion.
            double[] products =
            [
                .. study.Families.Select(family =>
                    (Copies(family, 0) - 0.6) * (Copies(family, marker) - 0.6) / 2
                ),
            ];
            double largest = products.Average() > 0 ? 0.21 : -0.09;
            Designs.AssertMean(largest * Math.Exp(-positions[marker] / 0.1), products);
            Designs.AssertMean(0.6, study.Families.Select(family => Copies(family, marker)));
        }
    }

    [Fact]
    public void Errors_change_one_allele_at_the_rate_asked_for()
    {
        StudyDesign design = Snps(500, [.. Enumerable.Range(0, 20).Select(i => (double)i)]);
        Study clean = design.Draw();
        Study noisy = (design with { ErrorRate = 0.05 }).Draw();
        int[] changes =
        [
            .. from pair in clean.Families.Zip(noisy.Families)
            from marker in Enumerable.Range(0, 20)
            select (int)Math.Abs(Copies(pair.First, marker) - Copies(pair.Second, marker)),
        ];
        Assert.Equal(1, changes.Max());
        Designs.AssertChance(0.05, changes.Average(), changes.Length);
    }

    private static StudyDesign Snps(int families, double[] positions) =>
        new(
            FamilyTemplate.OfShapes([("Sibs1", families)]),
            [.. positions.Select(at => new Marker($"m{at}", 1, at, ["A", "G"], [0.7, 0.3]))]
        );

    private static double Copies(Family family, int marker)
    {
        uint code = family.Genotypes.AsRead(marker, 0);
        return GenotypeCode.First(code) + GenotypeCode.Second(code) - 2;
    }
}
