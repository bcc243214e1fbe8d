using LinkageSig.Inheritance;
using LinkageSig.Inheritance.Exact;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Tests.Inheritance.Exact;

/// <summary>
/// Asking about the founders themselves keeps every inheritance vector, which is the plain twin.
/// </summary>
public class CoupleSymmetryTests
{
    private static readonly Grid Grid = new(1, [0, 6, 19]);

    // Two untyped couples, one with three children, whose children marry each other.
    private static readonly Pedigree TwoCouples = Shapes.Of(
        (0, 0),
        (0, 0),
        (0, 0),
        (0, 0),
        (1, 2),
        (1, 2),
        (1, 2),
        (3, 4),
        (3, 4),
        (5, 8),
        (5, 8),
        (9, 6),
        (9, 6)
    );

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 12)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Pairwise_IBD_and_information_are_the_same(int seed)
    {
        Study study = Sample(seed);
        Pedigree pedigree = study.Families[0].Pedigree;
        int[] everyone = [.. Enumerable.Range(0, pedigree.Count)],
            descendants = Array.FindAll(everyone, person => !pedigree[person].IsFounder);
        StudyIbd Among(int[] people) =>
            Ibd.Of(study, new IbdRequest([people], IbdDetail.Both), Grid, true);
        (StudyIbd halved, StudyIbd whole) = (Among(descendants), Among(everyone));

        Assert.Equal(whole.Information!, halved.Information!, (a, b) => Math.Abs(a - b) < 2e-5);
        foreach ((int row, (int, int) pair) in halved.Families[0].Pairs.Index())
        {
            int same = whole.Families[0].Pairs.ToList().IndexOf(pair);
            Assert.Equal(whole.Families[0].Sharing[same], halved.Families[0].Sharing[row], (a, b) =>
                Math.Abs(a - b) < 1e-5
            );
            Assert.Equal(whole.Families[0].Both![same], halved.Families[0].Both![row], (a, b) =>
                Math.Abs(a - b) < 1e-5
            );
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_likelihood_ratio_is_the_same(int seed)
    {
        Study study = Sample(seed);
        int[] labels =
        [
            .. study
                .Families[0]
                .Pedigree.People.Select((person, i) => person.IsFounder ? 1 : 1 + i % 2),
        ];
        (int Bits, float[] Ratios) Run(bool labelsSayAll)
        {
            InheritanceSource inheritance = Ibd.Source(study);
            ShapeGroup group = inheritance.Group([
                new FamilyRole(0, labels) { LabelsSayAll = labelsSayAll },
            ])[0];
            double[][] penetrances = Array.ConvertAll(group.Labels, double[] (label) =>
                label == 2 ? [0.1, 0.6, 0.9] : [0.9, 0.4, 0.1]
            );
            using FamilyMeans means = inheritance
                .Means([new TraitRatio(group, 0.1, penetrances)], Work.Default)
                .Compute(new Evidence(study.Families, Grid), false, Work.Default);
            return (ExactProvider.SpaceOf(group).Bits, means.Rows([0], Work.Default)[0]);
        }

        ((int Bits, float[] Ratios) halved, (int Bits, float[] Ratios) whole) = (
            Run(true),
            Run(false)
        );
        Assert.InRange(whole.Bits - halved.Bits, seed == 0 ? 2 : 1, 2);
        Assert.Equal(whole.Ratios, halved.Ratios, (a, b) => Math.Abs(a / b - 1) < 1e-5);
    }

    /// <summary>
    /// One family of 13 to 16 bits whose founders are untyped, and whose first couple has
    /// grandchildren and no other partners.
    /// </summary>
    private static Study Sample(int seed)
    {
        RandomStream random = new(seed);
        Pedigree pedigree = TwoCouples;
        while (seed > 0 && !(pedigree != TwoCouples && Suits(pedigree)))
        {
            pedigree = Shapes.Random(random, 9);
        }

        Study study = MarkerSample.Of(random, [pedigree], [0, 5, 12, 20], 3, untyped: 0);
        Family family = study.Families[0];
        int couples = seed == 0 ? 4 : 2;
        return study with
        {
            Families =
            [
                family with
                {
                    Genotypes = FlatAlleles.ToGenotypes(
                        pedigree.Count,
                        [
                            .. family
                                .Genotypes.Alleles()
                                .Select(
                                    (allele, i) =>
                                        i / 2 % pedigree.Count < couples ? (ushort)0 : allele
                                ),
                        ]
                    ),
                },
            ],
        };

        static bool Suits(Pedigree p) =>
            p.Bits is >= 13 and <= 16
            && p.People.All(person => person.Father == 0 == (person.Mother == 1))
            && p.People.Count(person => person.Father == 0 && !person.IsLaterTwin) is >= 2 and <= 5;
    }
}
