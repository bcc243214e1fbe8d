using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans.Parametric;
using LinkageSig.Scans.TwoPoint;
using LinkageSig.Simulation;
using LinkageSig.Tests.Inheritance;

namespace LinkageSig.Tests;

public class TwoPointTableTests
{
    private static readonly double[] Thetas = [0, 0.001, 0.01, 0.05, 0.1, 0.2, 0.3, 0.4, 0.45];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 40)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Peeling_agrees_with_a_sum_over_every_descent(int seed)
    {
        RandomStream random = new(seed);
        ChromosomeKind kind = seed % 2 == 0 ? ChromosomeKind.Autosome : ChromosomeKind.X;
        Pedigree pedigree = Shapes.Random(random, 2 + seed % 3);
        Study drawn = ModelSample.Of(random, [pedigree], kind, 2 + seed % 4, positions: [0]);
        double[] risks = seed % 5 == 0 ? [0, 0.8, 0.9] : [0.05, 0.3, 0.9];
        double[] statuses = [.. pedigree.People.Select(_ => 0.0 + random.Next(3))];
        statuses[^1] = Trait.Affected;
        Study study = drawn with
        {
            Families = [drawn.Families[0] with { Values = [statuses] }],
            Traits = [new Trait("disease", TraitKind.Affection)],
        };
        if (!study.Families[0].Genotypes.Any)
        {
            Designs.AssertFault("NoInformativeFamily", () => Lods(study, 0.1, risks));
            return;
        }

        PlainChain plain = new(study, study.Families[0]);
        double Likelihood(double theta) =>
            plain.Expect(plain.At(Math.Min(1e4, Haldane.Centimorgans(theta))), strands =>
                ChanceOf(statuses, strands, 0.1, risks)
            );

        foreach (
            (double theta, double lod) in Thetas
                .Zip(Lods(study, 0.1, risks)[0])
                .Where((_, i) => i % 4 == 0)
        )
        {
            Assert.Equal(Likelihood(theta) / Likelihood(0.5), Math.Pow(10, lod), 1e-9);
        }
    }

    [Fact]
    public void A_large_sibship_of_unknown_phase_has_the_textbook_lod()
    {
        // An affected father 1/2 and a mother 3/3 have 600 children, of whom 60 are recombinant.
        const int Children = 600;
        const int Recombinant = 60;
        int[] children = [.. Enumerable.Range(0, Children)];
        uint GenotypeOf(int child) => GenotypeCode.Of(1 + child % 2, 3);
        double StatusOf(int child) => (child % 2 == 0) == (child >= Recombinant) ? 2 : 1;
        Family family = new(
            "F1",
            Shapes.Sibs(Children),
            [
                [2, 1, .. children.Select(StatusOf)],
            ],
            new(
                Children + 2,
                [GenotypeCode.Of(1, 2), GenotypeCode.Of(3, 3), .. children.Select(GenotypeOf)]
            )
        );
        Study study = new(
            [family],
            MarkerMaps.WithAlleles([(1, 0)], 3),
            [new Trait("disease", TraitKind.Affection)]
        );

        double[] lods = Lods(study, 0.001, [0, 1, 1])[0];
        Assert.Equal(double.NegativeInfinity, lods[0]);
        foreach ((double theta, double lod) in Thetas.Zip(lods).Skip(1))
        {
            double onePhase =
                Recombinant * Math.Log10(2 * theta)
                + (Children - Recombinant) * Math.Log10(2 - 2 * theta);
            Assert.Equal(onePhase - Math.Log10(2), lod, 1e-8);
        }
    }

    [Fact]
    public void A_family_of_two_hundred_bits_with_loops_is_peeled_alike_on_any_threads()
    {
        FamilyTemplate[] isolate = FamilyTemplate.OfShapes([("Isolate200", 1)]);
        StudyDesign design = new(isolate, MarkerMaps.WithAlleles([(1, 0), (1, 1)], 2))
        {
            Affection = new AffectionDesign("disease", [0.05, 0.25, 0.8]),
        };
        Study study = design.Draw();
        double[][] lods = Lods(study, 0.3, [0.05, 0.25, 0.8]);
        Assert.All(lods.SelectMany(row => row), lod => Assert.InRange(Math.Abs(lod), 1e-9, 20));
        Assert.Equal(lods, Lods(study, 0.3, [0.05, 0.25, 0.8], Designs.OneThread));
    }

    private static double[][] Lods(Study study, double frequency, double[] risks, Work? work = null)
    {
        work ??= Work.Default;
        ParametricOptions model = new() { AlleleFrequency = frequency, Penetrances = risks };
        int[] markers = TwoPointTable.Choose(study, [], []);
        return new TwoPointTable(study, null, model, Thetas, markers, work).Lods(work);
    }

    /// <summary>Sums over every way to put disease alleles on the founder strands.</summary>
    private static double ChanceOf(
        double[] statuses,
        int[] strands,
        double frequency,
        double[] risks
    )
    {
        int[] distinct = [.. strands.Distinct()];
        double sum = 0;
        for (int mutated = 0; mutated < 1 << distinct.Length; mutated++)
        {
            int Allele(int strand) => mutated >> Array.IndexOf(distinct, strand) & 1;
            double chance = distinct.Aggregate(1.0, (product, strand) =>
                product * (Allele(strand) == 1 ? frequency : 1 - frequency)
            );
            foreach ((int person, double status) in statuses.Index())
            {
                double risk = risks[Allele(strands[2 * person]) + Allele(strands[2 * person + 1])];
                chance *=
                    status == Trait.Affected ? risk
                    : status == Trait.Unaffected ? 1 - risk
                    : 1;
            }

            sum += chance;
        }

        return sum;
    }
}
