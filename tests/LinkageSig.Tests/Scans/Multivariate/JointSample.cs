using LinkageSig.Inheritance;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Scans.Multivariate;
using LinkageSig.Scans.Quantitative;

namespace LinkageSig.Tests.Scans.Multivariate;

/// <summary>
/// Traits t0, t1, … and a covariate, with IBD known exactly at unlinked positions. The first
/// position is the locus.
/// </summary>
internal sealed record JointSample(Study Study, ChromosomeData Data)
{
    public int TraitCount => Study.Traits.Count - 1;

    /// <summary>G and E are the paper's: variances 0.4 and 0.6, correlations 0.1.</summary>
    /// <param name="measured">Whether a family's person has a trait; by default all do.</param>
    public static JointSample Draw(
        int seed,
        IEnumerable<Pedigree> pedigrees,
        double[] loadings,
        int positions = 1,
        Func<int, int, int, bool>? measured = null
    )
    {
        RandomStream random = new(seed);
        List<Family> families = [];
        List<FamilyIbd> ibd = [];
        foreach ((int f, Pedigree pedigree) in pedigrees.Index())
        {
            int[][] alleles =
            [
                .. Enumerable.Range(0, positions).Select(_ => DropAlleles(pedigree, random)),
            ];
            double[] effects = [.. alleles[0].Select(_ => random.NextNormal() / Math.Sqrt(2))];
            double[] common = Background(pedigree, random);
            double[] age = [.. pedigree.People.Select(_ => 20 + 40 * random.NextDouble())];
            double[][] values =
            [
                .. loadings.Select(
                    (loading, trait) =>
                        Background(pedigree, random)
                            .Select(
                                (own, i) =>
                                    measured?.Invoke(f, i, trait) == false
                                        ? double.NaN
                                        : loading
                                            * (
                                                effects[alleles[0][2 * i]]
                                                + effects[alleles[0][2 * i + 1]]
                                            )
                                            + Math.Sqrt(0.1) * common[i]
                                            + Math.Sqrt(0.9) * own
                            )
                            .ToArray()
                ),
            ];
            families.Add(new Family($"F{f}", pedigree, [.. values, age], Genotypes.None));
            (int First, int Second)[] pairs =
            [
                .. Enumerable
                    .Range(0, pedigree.Count)
                    .SelectMany(j => Enumerable.Range(0, j + 1).Select(i => (i, j))),
            ];
            ibd.Add(
                new FamilyIbd(
                    pairs,
                    [
                        .. pairs.Select(pair =>
                            Array.ConvertAll(alleles, drop =>
                                Sharing(drop, pair.First, pair.Second)
                            )
                        ),
                    ]
                )
            );
        }

        Trait[] traits =
        [
            .. loadings.Select((_, trait) => new Trait($"t{trait}", TraitKind.Quantitative)),
            new("age", TraitKind.Covariate),
        ];
        Grid grid = new(
            1,
            [.. Enumerable.Range(0, positions).Select(position => 1000.0 * position)]
        );
        return new JointSample(
            new Study(families, [], traits),
            new ChromosomeData(grid, families, new StudyIbd(ibd))
        );
    }

    /// <summary>Sibships, cousins, loops and twins, with a fifth of the values missing.</summary>
    public static JointSample Mixed(int seed, int families, double[] loadings, int positions = 1)
    {
        RandomStream random = new(seed, 1);
        return Draw(
            seed,
            [.. Enumerable.Range(0, families).Select(f => Shapes.Random(random, 2 + f % 4))],
            loadings,
            positions,
            (_, _, _) => random.Next(5) > 0
        );
    }

    public JointSample With(Func<double[][], double[][]> change) =>
        this with
        {
            Study = Study with
            {
                Families =
                [
                    .. Study.Families.Select(family =>
                        family with
                        {
                            Values = change(family.Values),
                        }
                    ),
                ],
            },
        };

    public Analysis Prepare(
        QuantitativeOptions? options = null,
        Work? work = null,
        Statistic statistic = Statistic.VarianceComponents
    ) =>
        JointAnalysis.Prepare(
            Study,
            [.. Enumerable.Range(0, TraitCount)],
            [statistic],
            new ScanOptions { Quantitative = options ?? new() },
            work ?? Work.Default
        )[0];

    public ChromosomeScan Scan(
        ScanDetail detail = ScanDetail.StatisticOnly,
        QuantitativeOptions? options = null,
        int threads = 1
    ) => Prepare(options).Evaluate(Data, detail, new Work { Threads = threads });

    private static int[] DropAlleles(Pedigree pedigree, RandomStream random)
    {
        var alleles = new int[2 * pedigree.Count];
        for (int slot = 0; slot < alleles.Length; slot++)
        {
            Person person = pedigree[slot / 2];
            alleles[slot] =
                person.IsLaterTwin ? alleles[2 * person.Twin + slot % 2]
                : person.IsFounder ? slot
                : alleles[2 * (slot % 2 == 0 ? person.Father : person.Mother) + random.Next(2)];
        }

        return alleles;
    }

    private static float Sharing(int[] alleles, int i, int j) =>
        Enumerable
            .Range(0, 4)
            .Count(pairing => alleles[2 * i + pairing / 2] == alleles[2 * j + pairing % 2]) / 2f;

    private static double[] Background(Pedigree pedigree, RandomStream random)
    {
        var genes = new double[pedigree.Count];
        foreach ((int i, Person person) in pedigree.People.Index())
        {
            genes[i] =
                person.IsLaterTwin ? genes[person.Twin]
                : person.IsFounder ? random.NextNormal()
                : (genes[person.Father] + genes[person.Mother]) / 2
                    + random.NextNormal()
                        * Math.Sqrt(
                            1
                                - (
                                    pedigree.Kinship(person.Father, person.Father)
                                    + pedigree.Kinship(person.Mother, person.Mother)
                                ) / 2
                        );
        }

        return Array.ConvertAll(genes, gene =>
            Math.Sqrt(0.4) * gene + Math.Sqrt(0.6) * random.NextNormal()
        );
    }
}
