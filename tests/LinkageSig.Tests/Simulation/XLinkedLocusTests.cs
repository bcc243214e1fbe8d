using LinkageSig.Pedigrees;
using LinkageSig.Simulation;

namespace LinkageSig.Tests.Simulation;

public class XLinkedLocusTests
{
    [Fact]
    public void Affected_brothers_share_as_the_male_penetrances_imply()
    {
        const int Pairs = 3000;
        StudyDesign design = XDesigns.Of([("Brothers2", Pairs)], MarkerMaps.X) with
        {
            Locus = new TraitLocus { AlleleFrequency = 0.1 },
            Affection = new AffectionDesign("disease", [0, 0, 1], 2)
            {
                MalePenetrances = [0.1, 0.6],
            },
        };

        Study study = design.Draw();

        // Both are affected with chance E f² when they share their allele, and (E f)² otherwise.
        double shared = 0.9 * 0.1 * 0.1 + 0.1 * 0.6 * 0.6;
        double apart = Math.Pow(0.9 * 0.1 + 0.1 * 0.6, 2);
        double observed = study.Families.Average(family => family.Shared(2, 3, 1));
        Designs.AssertChance(shared / (shared + apart), observed, Pairs);
    }

    [Fact]
    public void Typing_errors_on_X_are_screened_by_its_own_laws()
    {
        Marker[] markers = MarkerMaps.WithAlleles(MarkerMaps.Evenly([100], 5), 3);
        StudyDesign design = new(FamilyTemplate.OfShapes([("Sibs4", 20)]), markers)
        {
            Models = new Dictionary<int, ChromosomeModel> { [1] = ChromosomeModel.X },
        };
        int SetAside(double rate) =>
            (design with { ErrorRate = rate })
                .Draw()
                .Families.Sum(family => family.Genotypes.SetAside.Count);

        Assert.Equal(0, SetAside(1e-12));
        Assert.True(SetAside(0.05) > 0);
    }
}
