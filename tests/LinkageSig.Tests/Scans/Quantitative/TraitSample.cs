using LinkageSig.Inheritance;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Scans.Quantitative;

namespace LinkageSig.Tests.Scans.Quantitative;

/// <summary>
/// Families with two linked traits (y, z), covariates (age, site), and IBD that is made without the
/// multipoint engine.
/// </summary>
/// <remarks>
/// The locus is known at position 0. Each later position mixes its sharing with more of an unlinked
/// locus's.
/// </remarks>
internal sealed record TraitSample(Study Study, StudyIbd Ibd)
{
    public const int Positions = 11;

    public ChromosomeData Data =>
        new(
            new Grid(1, [.. Enumerable.Range(0, Positions).Select(i => (double)i)]),
            Study.Families,
            Ibd
        );

    /// <param name="skew">The weight of a squared normal in the residual.</param>
    public static TraitSample Of(
        int seed,
        int count,
        Func<RandomStream, Pedigree> shape,
        double skew = 0.3,
        double missing = 0.1,
        double locus = 0.6
    )
    {
        RandomStream random = new(seed);
        List<Family> families = [];
        List<FamilyIbd> sharing = [];
        for (int f = 0; f < count; f++)
        {
            Pedigree pedigree = shape(random);
            int[][] alleles = Drop(pedigree, random);
            double[] Each(Func<int, double> value) =>
                [.. Enumerable.Range(0, pedigree.Count).Select(value)];
            double[] Additive(int[][] copies)
            {
                double[] effects =
                [
                    .. Enumerable
                        .Range(0, 2 * pedigree.Count)
                        .Select(_ => random.NextNormal() / Math.Sqrt(2)),
                ];
                return Each(person => effects[copies[person][0]] + effects[copies[person][1]]);
            }

            double[] age = Each(_ => 20 + 50 * random.NextDouble());
            double[] major = Additive(alleles);
            double[] Trait()
            {
                double[][] polygenes =
                [
                    .. Enumerable.Range(0, 4).Select(_ => Additive(Drop(pedigree, random))),
                ];
                return Each(person =>
                    random.NextDouble() < missing
                        ? double.NaN
                        : 100
                            + age[person] / 10
                            + 5
                                * (
                                    locus * major[person]
                                    + 0.3 * polygenes.Sum(gene => gene[person])
                                    + 0.5 * random.NextNormal()
                                    + skew * Math.Pow(random.NextNormal(), 2)
                                )
                );
            }

            families.Add(
                new Family(
                    $"F{f + 1}",
                    pedigree,
                    [Trait(), Trait(), age, Each(_ => random.Next(3))],
                    Genotypes.None
                )
            );
            sharing.Add(Blur(pedigree, alleles, Drop(pedigree, random)));
        }

        Trait[] traits =
        [
            new("y", TraitKind.Quantitative),
            new("z", TraitKind.Quantitative),
            new("age", TraitKind.Covariate),
            new("site", TraitKind.Categorical) { Levels = ["north", "south", "west"] },
        ];
        return new TraitSample(new Study(families, [], traits), new StudyIbd(sharing));
    }

    /// <summary>[person]: the two founder alleles carried at one locus.</summary>
    public static int[][] Drop(Pedigree pedigree, RandomStream random)
    {
        var alleles = new int[pedigree.Count][];
        for (int i = 0; i < alleles.Length; i++)
        {
            Person person = pedigree[i];
            alleles[i] =
                person.IsLaterTwin ? alleles[person.Twin]
                : person.IsFounder ? [2 * i, 2 * i + 1]
                : [alleles[person.Father][random.Next(2)], alleles[person.Mother][random.Next(2)]];
        }

        return alleles;
    }

    public static double Sharing(int[][] alleles, int first, int second) =>
        alleles[first].Sum(allele => alleles[second].Count(other => other == allele)) / 2.0;

    public Analysis Prepare(
        Statistic statistic,
        QuantitativeOptions? options = null,
        bool joint = false,
        Work? work = null
    ) =>
        QuantitativeAnalyses
            .Prepare(
                Study,
                joint ? [0, 1] : [0],
                [statistic],
                new ScanOptions { Joint = joint, Quantitative = options ?? new() },
                work ?? Work.Default
            )
            .Single();

    public ChromosomeScan Scan(
        Statistic statistic,
        QuantitativeOptions? options = null,
        bool joint = false
    ) => Prepare(statistic, options, joint).Evaluate(Data, ScanDetail.Full, Work.Default);

    /// <summary>Replaces one column, given each family and person.</summary>
    public TraitSample With(int trait, Func<Family, int, double> value) =>
        WithFamilies(
            (family, _) =>
                family with
                {
                    Values =
                    [
                        .. family.Values.Select(
                            (column, t) =>
                                t == trait
                                    ? [.. column.Select((_, person) => value(family, person))]
                                    : column
                        ),
                    ],
                }
        );

    public TraitSample WithFamilies(Func<Family, int, Family> change) =>
        this with
        {
            Study = Study with { Families = [.. Study.Families.Select(change)] },
        };

    /// <summary>Makes each run of families pieces of one pedigree.</summary>
    public TraitSample InClustersOf(int size) =>
        WithFamilies(
            (family, i) =>
                family with
                {
                    Origin = new FamilyOrigin($"P{i / size}", family.Pedigree, []),
                }
        );

    private static FamilyIbd Blur(Pedigree pedigree, int[][] linked, int[][] unlinked)
    {
        List<(int First, int Second)> pairs = new Relatives(
            new Family("", pedigree, [], Genotypes.None),
            [.. Enumerable.Range(0, pedigree.Count)]
        ).VaryingPairs;
        float[] Along(Func<int[][], double> value) =>
            [
                .. Enumerable
                    .Range(0, Positions)
                    .Select(i =>
                        (float)(
                            value(linked) + (value(unlinked) - value(linked)) * i / (Positions - 1)
                        )
                    ),
            ];
        float[][] sharing =
        [
            .. pairs.Select(pair => Along(alleles => Sharing(alleles, pair.First, pair.Second))),
        ];
        double Deviation(int pair, int i) =>
            sharing[pair][i] - 2 * pedigree.Kinship(pairs[pair].First, pairs[pair].Second);
        return new FamilyIbd(pairs, sharing)
        {
            Both =
            [
                .. pairs.Select(pair =>
                    Along(alleles => Sharing(alleles, pair.First, pair.Second) == 1 ? 1 : 0)
                ),
            ],

            // Any covariance matrix serves to test the formulas. This prior one keeps the floor under
            // their variance out of the way.
            PriorCovariance = new double[Pedigree.PairIndex(0, pairs.Count)],
            ImputedCovariance =
            [
                .. Enumerable
                    .Range(0, pairs.Count)
                    .SelectMany(a =>
                        Enumerable
                            .Range(0, a + 1)
                            .Select(b =>
                                Enumerable
                                    .Range(0, Positions)
                                    .Select(i =>
                                        (float)(
                                            Deviation(a, i) * Deviation(b, i) / 2
                                            + (a == b ? 0.05 : 0)
                                        )
                                    )
                                    .ToArray()
                            )
                    ),
            ],
        };
    }
}
