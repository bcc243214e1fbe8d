using LinkageSig.Inheritance;
using LinkageSig.Inheritance.Sampled;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Simulation;

namespace LinkageSig.Tests.Inheritance.Sampled;

public class ChainStartsTests
{
    private const double Limit = 20;

    [Fact]
    public void A_shortfall_is_the_run_with_the_largest_gain()
    {
        PathFit own = new([0, -3, -4, 2, -5, 0, -1], new double[7]);
        PathFit other = new([-1, 0, 0, 0, 0, -2, 0], new double[7]);

        Assert.Equal((1..5, 10.0), own.Shortfall(other));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_stuck_stretch_is_taken_from_another_chain_and_a_sound_path_is_left(int seed)
    {
        FamilyTemplate[] families = FamilyTemplate.OfShapes([("Cousins3+3", 1)], absentParents: 1);
        Marker[] snps = MarkerMaps.WithAlleles(MarkerMaps.Evenly([30], 0.1), 2);
        Study study = new StudySimulator(
            new StudyDesign(families, snps) { ErrorRate = 0.005 }
        ).Simulate(seed, 0, Work.Default);
        Family family = study.Families[0];
        Descent descent = new(family.Pedigree, ChromosomeKind.Autosome);
        FamilyLoci loci = FamilyLoci.Of(
            study,
            family,
            1,
            descent,
            [.. Enumerable.Range(0, family.Pedigree.Count)]
        );
        BlockPlanner planner = new(descent, loci.Typed);
        DescentSampler sampler = new(loci, planner, Work.Default);
        ChainStarts starts = new(loci, planner, Work.Default);
        PickRows[] paths = starts.Draw([new RandomStream(seed, 0), new RandomStream(seed, 1)]);
        (PickRows, PathFit)[] donors = [(paths[1], sampler.Fit(paths[1]))];
        PathFit sound = sampler.Fit(paths[0]);
        Assert.Null(starts.Mend((paths[0], sound), donors, Limit));

        // Over the middle half, every child takes the same strands.
        for (int locus = loci.Count / 4; locus < 3 * loci.Count / 4; locus++)
        {
            paths[0][locus].Clear();
        }

        PathFit stuck = sampler.Fit(paths[0]);
        PickRows mended = starts.Mend((paths[0], stuck), donors, Limit)!;

        Assert.True(stuck.Genotypes.Sum() < sound.Genotypes.Sum() - 5 * Limit);
        Assert.Equal(sound.Genotypes.Sum(), sampler.Fit(mended).Genotypes.Sum(), Limit);
    }
}
