using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Scans.Parametric;
using LinkageSig.Simulation;
using LinkageSig.Tests.Inheritance;
using MathNet.Numerics.LinearAlgebra;

namespace LinkageSig.Tests.Scans;

/// <summary>Each statistic on X and with two maps, against its definition.</summary>
public class KindFormsTests
{
    private static readonly ParametricOptions Model = new()
    {
        AlleleFrequency = 0.1,
        Penetrances = [0.02, 0.3, 0.9],
        MalePenetrances = [0.1, 0.6],
    };

    private readonly List<string> warnings = [];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 8)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void NPL_scores_and_parametric_LODs_agree_with_enumeration(int seed)
    {
        RandomStream random = new(seed);
        ChromosomeKind kind = seed % 2 == 0 ? ChromosomeKind.X : ChromosomeKind.AutosomeWithTwoMaps;

        // The last has two children of a brother and sister.
        Pedigree inbred = new([
            .. Shapes.Of((0, 0), (0, 0), (1, 2), (1, 2), (3, 4)).People,
            new Person("6", 2, 3, Sex.Female),
        ]);
        Pedigree[] pedigrees =
        [
            .. Enumerable.Range(0, 6).Select(_ => Shapes.Random(random, 4)),
            inbred,
        ];
        Study study = ModelSample.Of(random, pedigrees, kind, untyped: 0.1);
        Statistic[] statistics = [Statistic.NplAll, Statistic.NplPairs, Statistic.Parametric];
        ScanOptions options = new()
        {
            Statistics = statistics,
            Parametric = Model,
            Step = 7,
        };
        PlainChain[] chains = [.. study.Families.Select(family => new PlainChain(study, family))];

        foreach (
            Scan scan in new ScanPlan(study, options, Designs.OneThread).Run(Designs.OneThread)
        )
        {
            bool isNpl = scan.Analysis.Statistic != Statistic.Parametric;
            double[][] values =
            [
                .. study.Families.Zip(chains, (family, chain) =>
                    isNpl
                        ? Standardised(family, chain, scan.Analysis.Statistic)
                        : Ratios(family, chain, kind)
                ),
            ];
            int informative = values.Count(ofVectors => ofVectors.Any(value => value != 0));
            foreach (ScanLocus locus in scan.Loci)
            {
                double[] means =
                [
                    .. chains.Zip(values, (chain, own) =>
                        chain.At(locus.Position).Zip(own, (p, value) => p * value).Sum()
                    ),
                ];
                Assert.Equal(
                    isNpl ? means.Sum() / Math.Sqrt(informative) : 2 * means.Sum(Math.Log),
                    isNpl ? locus.Point.Z : locus.Point.ChiSquare,
                    5e-4
                );
            }
        }
    }

    [Fact]
    public void Each_kind_of_sib_pair_has_its_own_binomial_test()
    {
        StudyDesign design = XDesigns.Of(XDesigns.EachKindOfPair, MarkerMaps.X) with
        {
            Affection = new AffectionDesign("disease", [0.02, 0.02, 0.9], 2),
        };
        Study study = design.Draw();

        Scan scan = study.Scan(new ScanOptions { Statistics = [Statistic.TriangleAsp] }, warnings)[
            0
        ];

        foreach (ScanLocus locus in scan.Loci)
        {
            // Sisters share their father's allele as well.
            int[] sharing =
            [
                .. study
                    .Families.Chunk(20)
                    .Select(
                        (families, kind) =>
                            families.Count(family =>
                                family.Shared(2, 3, locus.PointIndex) > (kind == 1 ? 1 : 0)
                            )
                    ),
            ];
            static double Term(int count) => count == 0 ? 0 : 2 * count * Math.Log(count / 10.0);
            double expected = sharing
                .Where(count => count > 10)
                .Sum(count => Term(count) + Term(20 - count));
            Assert.Equal(expected, locus.Point.ChiSquare, 1e-3);
            Assert.Equal(
                Math.Max(0.5, sharing[0] / 20.0),
                locus.Point.Extra("BrothersSharing"),
                1e-3
            );
        }

        Assert.True(scan.Loci.Max(locus => locus.Point.ChiSquare) > 5);
    }

    [Fact]
    public void Sib_pairs_on_X_reach_one_in_twenty_at_Nyholts_LOD() =>
        Assert.Equal(
            0.05,
            LinkageSig.Scans.Triangle.XSibPairAnalysis.Tail(1.18 * 2 * Math.Log(10), 3),
            5e-4
        );

    [Fact]
    public void A_locus_on_X_moves_the_covariance_by_its_IBD_less_the_kinship_on_X()
    {
        const double Heritability = 0.4;
        Study study = XDesigns
            .Of([("Sibs4", 25), ("Cousins2+2", 10)], MarkerMaps.X)
            .Measured(0.15)
            .Draw();
        ScanOptions options = new()
        {
            Statistics = [Statistic.Score, Statistic.VarianceComponents],
            Quantitative = new()
            {
                Means = [0],
                Variances = [1],
                Heritabilities = [Heritability],
            },
        };

        Scan[] scans = study.Scan(options, warnings);

        var families = study
            .Families.Select(family =>
            {
                int[] people = family.Measured(0);
                Matrix<double> Over(Func<int, int, double> cell) =>
                    CreateMatrix.Dense<double>(4, 4, (i, j) => cell(people[i], people[j]));
                return (
                    Y: CreateVector.Dense(4, i => family.Values[0][people[i]]),
                    Omega: Over(
                        (a, b) => a == b ? 1 : 2 * Heritability * family.Pedigree.Kinship(a, b)
                    ),
                    D: Over(
                        (a, b) => family.Matches(a, b, 1) - 2 * family.Pedigree.KinshipOnX(a, b)
                    )
                );
            })
            .ToArray();
        double LogLikelihood(double variance) =>
            families.Sum(family =>
            {
                Matrix<double> omega = family.Omega + variance * family.D;
                return -(Math.Log(omega.Determinant()) + family.Y * omega.Solve(family.Y)) / 2;
            });
        double slope = (LogLikelihood(1e-5) - LogLikelihood(-1e-5)) / 2e-5;
        double information = families.Sum(family =>
            family.Omega.Solve(family.D).Power(2).Trace() / 2
        );
        double best = Enumerable.Range(0, 401).Max(step => LogLikelihood(step / 1000.0));

        Assert.Equal(slope / Math.Sqrt(information), scans[0].Chromosomes[0].Points[1].Z, 1e-3);
        Assert.Equal(
            2 * (best - LogLikelihood(0)),
            scans[1].Chromosomes[0].Points[1].ChiSquare,
            2e-3
        );
        Assert.True(slope > 0);
    }

    [Fact]
    public void What_is_not_defined_on_X_says_so_and_the_rest_goes_on()
    {
        Study study = XDesigns.Of(XDesigns.EachKindOfPair, 1, MarkerMaps.X).Measured().Draw();
        ScanOptions options = new() { Statistics = [Statistic.SibshipScore, Statistic.Regression] };

        Scan[] scans = study.Scan(options, warnings);

        Assert.Equal([1, 2], scans.Select(scan => scan.Chromosomes.Count));
        Assert.Single(warnings, text =>
            text.StartsWith("X is left out of trait SibshipScore", StringComparison.Ordinal)
        );
        Designs.AssertFault("NotDefinedOnX", () =>
            study.Scan(options with { Chromosomes = [Study.AnyX] }, warnings)
        );
    }

    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 2)]
    public void A_family_that_cannot_be_X_linked_excludes_X_unless_families_may_differ(
        bool heterogeneity,
        int chromosomes
    )
    {
        // An affected girl has a healthy father.
        Study drawn = XDesigns.Of(XDesigns.EachKindOfPair, 1, MarkerMaps.X).Affected().Draw();
        Study study = drawn with
        {
            Families =
            [
                .. drawn.Families.Select(family =>
                    family with
                    {
                        Values =
                        [
                            [1, 1, 2, 2],
                        ],
                    }
                ),
            ],
        };
        ParametricOptions model = new()
        {
            Mode = ModeOfInheritance.Recessive,
            Heterogeneity = heterogeneity,
        };

        Scan scan = study.Scan(new ScanOptions { Parametric = model }, warnings)[0];

        Assert.Equal(chromosomes, scan.Chromosomes.Count);
        Assert.Empty(warnings);

        // Someone who asks for X is warned.
        study.Scan(new ScanOptions { Parametric = model, Chromosomes = [1, Study.AnyX] }, warnings);
        Assert.Equal(heterogeneity ? 0 : 1, warnings.Count);
    }

    [Fact]
    public void Someone_of_unknown_sex_does_not_count_as_affected_on_X()
    {
        StudyDesign design = XDesigns.Of([("Brothers3", 1)], 1, MarkerMaps.X).Affected();
        Pedigree vague = new([.. Shapes.Sibs(2).People, new Person("5", 0, 1, Sex.Unknown)]);
        Study study = (
            design with
            {
                Families = [design.Families[0] with { Pedigree = vague }],
            }
        ).Draw();
        Family family = study.Families[0];

        Scan scan = study.Scan(new ScanOptions(), warnings)[0];

        Assert.Contains("5 in family F1", Assert.Single(warnings), StringComparison.Ordinal);
        Assert.Equal(family.Shared(2, 3, 3) == 1 ? 1 : -1, scan.Chromosomes[1].Points[0].Z, 1e-4);
    }

    private static double[] Standardised(Family family, PlainChain chain, Statistic statistic)
    {
        double[] raw = Array.ConvertAll(chain.Descents, strands =>
            PlainNpl.Score(
                statistic,
                [.. family.Affected(0).SelectMany(person => strands.Skip(2 * person).Take(2))]
            )
        );
        double mean = raw.Average();
        double deviation = Math.Sqrt(raw.Average(score => Math.Pow(score - mean, 2)));
        return Array.ConvertAll(raw, score => deviation < 1e-9 ? 0 : (score - mean) / deviation);
    }

    /// <summary>Sums over the disease allele on every founder strand.</summary>
    private static double[] Ratios(Family family, PlainChain chain, ChromosomeKind kind)
    {
        double Chance(int person, int copies)
        {
            double risk = kind.IsHemizygous(family.Pedigree[person])
                ? Model.MalePenetrances[copies / 2]
                : Model.Penetrances[copies];
            double status = family.Values[0][person];
            return status == Trait.Affected ? risk
                : status == Trait.Unaffected ? 1 - risk
                : 1;
        }

        double Likelihood(int[] strands)
        {
            int[] distinct = [.. strands.Distinct()];
            int[] bit = Array.ConvertAll(strands, strand => Array.IndexOf(distinct, strand));
            return Enumerable
                .Range(0, 1 << distinct.Length)
                .Sum(carried =>
                {
                    int count = int.PopCount(carried);
                    double product = Math.Pow(0.1, count) * Math.Pow(0.9, distinct.Length - count);
                    for (int person = 0; person < family.Pedigree.Count; person++)
                    {
                        product *= Chance(
                            person,
                            (carried >> bit[2 * person] & 1) + (carried >> bit[2 * person + 1] & 1)
                        );
                    }

                    return product;
                });
        }

        double[] likelihoods = Array.ConvertAll(chain.Descents, Likelihood);
        double mean = likelihoods.Average();
        return Array.ConvertAll(likelihoods, likelihood => likelihood / mean);
    }
}
