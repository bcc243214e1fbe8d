using LinkageSig.Inheritance;
using LinkageSig.Inheritance.Exact;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Simulation;

namespace LinkageSig.Tests.Inheritance;

/// <summary>The fast emissions of loci with errors, against the walk over every vector.</summary>
public class ErrorEmissionTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 18)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_snp_with_errors_agrees_with_the_walk_in_any_pedigree(int seed)
    {
        RandomStream random = new(seed);
        Pedigree pedigree = Shapes.Random(random, 1 + seed % 7);
        ChromosomeKind kind = (ChromosomeKind)(seed % 3);
        Study study = WithErrors(ModelSample.Of(random, [pedigree], kind, 2), 0.05);
        AssertAgreesWithWalk(study, new InheritanceSpace(new Descent(pedigree, kind)), 1e-5);
    }

    [Fact]
    public void A_snp_with_errors_agrees_with_the_walk_when_a_couple_is_interchangeable()
    {
        Pedigree pedigree = Shapes.Cousins(3, 3);
        Study study = ModelSample.Of(new RandomStream(1), [pedigree], ChromosomeKind.Autosome, 2);
        InheritanceSpace space = new(new Descent(pedigree), 0);
        AssertAgreesWithWalk(WithErrors(study, 0.05), space, 1e-5);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_cluster_agrees_with_the_walk(int seed)
    {
        RandomStream random = new(seed);
        Pedigree pedigree = Shapes.Random(random, 1 + seed % 3);
        ChromosomeKind kind = (ChromosomeKind)(seed / 3 % 3);
        Study study = Clustered(ModelSample.Of(random, [pedigree], kind, 2));
        AssertAgreesWithWalk(study, new InheritanceSpace(new Descent(pedigree, kind)), 1e-5);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_microsatellite_lacks_only_the_terms_with_two_errors(int seed)
    {
        RandomStream random = new(seed);
        Pedigree pedigree = Shapes.Sibs(4);
        Study study = ModelSample.Of(random, [pedigree], ChromosomeKind.Autosome, 4);
        AssertAgreesWithWalk(WithErrors(study, 0.002), new(new Descent(pedigree)), 2e-4, true);
    }

    [Theory]
    [InlineData(2, 11, false)]
    [InlineData(3, 9, true)]
    [InlineData(4, 1, true)]
    [InlineData(4, 3, false)]
    public void Batches_of_mixed_loci_give_the_sharing_of_the_plain_chain(
        int sibs,
        int families,
        bool isOnX
    )
    {
        ChromosomeKind kind = isOnX ? ChromosomeKind.X : ChromosomeKind.Autosome;
        IEnumerable<Pedigree> pedigrees = Enumerable.Repeat(Shapes.Sibs(sibs), families);
        Study exact = ModelSample.Of(new RandomStream(sibs), pedigrees, kind, 2);
        IReadOnlyList<Marker> own = exact.Markers;
        Study study = Redrawn(
            exact,
            [
                own[0],
                new ErrorProneMarker(own[1], 0.1),
                Cluster(own[2]),
                new ErrorProneMarker(own[3], 0.1),
            ]
        );
        Grid grid = new(1, [2, 11.5, 30]);
        IbdRequest request = new(
            [.. study.Families.Select(_ => new[] { 2, 3 })],
            IbdDetail.Sharing
        );
        StudyIbd ibd = Ibd.Of(study, request, grid);
        foreach (int family in new[] { 0, families - 1 }.Distinct())
        {
            PlainChain chain = new(study, study.Families[family]);
            foreach ((int point, double position) in grid.Positions.Index())
            {
                double expected = chain.Expect(chain.At(position), strands =>
                    PlainChain.Sharing(strands, (2, 3))
                );
                Assert.Equal(expected, ibd.Families[family].Sharing[0][point], 2e-5);
            }
        }
    }

    private static Study WithErrors(Study study, double rate) =>
        Redrawn(study, [.. study.Markers.Select(marker => new ErrorProneMarker(marker, rate))]);

    private static Study Clustered(Study study) =>
        Redrawn(study, [.. study.Markers.Select(Cluster)]);

    private static SnpCluster Cluster(Marker snp) =>
        new([snp, snp, snp], [0b000, 0b011, 0b110], [0.5, 0.3, 0.2], new SnpErrors(0.05));

    private static Study Redrawn(Study study, Marker[] loci)
    {
        Family WithPattern(Family family)
        {
            int people = family.Pedigree.Count;
            uint[] codes = [.. family.Genotypes.Run(0, loci.Length)];
            for (int i = 0; i < codes.Length; i++)
            {
                if (loci[i / people] is SnpCluster && codes[i] != GenotypeCode.Missing)
                {
                    codes[i] = SnpCluster.Observation(i % 3 == 0 ? 0b010001 : 0b010101);
                }
            }

            return family with
            {
                Genotypes = new Genotypes(people, codes),
            };
        }

        study = study.WithLoci(loci, [.. study.Families.Select(WithPattern)]);
        GeneDropper dropper = new(study);
        Family[] families = dropper.CopyFamilies();
        dropper.Drop(1, 5, 0, families);
        return study with { Families = families };
    }

    /// <param name="isToLargest">Whether the tolerance is relative to the likeliest vector.</param>
    private static void AssertAgreesWithWalk(
        Study study,
        InheritanceSpace space,
        double tolerance,
        bool isToLargest = false
    )
    {
        int[] everyone = [.. Enumerable.Range(0, space.Pedigree.Count)];
        LocusEmission emitter = new(space);
        var emission = new float[space.Count];
        foreach ((int m, Marker locus) in study.Markers.Index())
        {
            uint[] observed = [.. study.Families[0].Genotypes.At(m)];
            double[] expected = LocusWalk.Likelihoods(
                space,
                locus.Frequencies,
                (person, first, second) => locus.Likelihood(observed[person], first, second),
                Work.Default
            );
            double factor = Math.Exp(
                emitter.Fill(locus, observed, everyone, emission, Work.Default)
            );
            double largest = expected.Max();
            Assert.All(expected, (chance, vector) =>
                Assert.Equal(
                    chance,
                    factor * emission[vector],
                    tolerance * (isToLargest ? largest : chance) + 1e-16
                )
            );
        }
    }
}
