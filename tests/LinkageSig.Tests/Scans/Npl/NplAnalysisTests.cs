using LinkageSig.Inheritance;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Scans.Npl;
using LinkageSig.Tests.Inheritance;

namespace LinkageSig.Tests.Scans.Npl;

public class NplAnalysisTests
{
    private static readonly double[] Positions = [0, 7, 16];

    [Theory]
    [InlineData(1, Statistic.NplAll)]
    [InlineData(2, Statistic.NplAll)]
    [InlineData(3, Statistic.NplAll)]
    [InlineData(4, Statistic.NplPairs)]
    [InlineData(5, Statistic.NplPairs)]
    public void Scores_and_both_LODs_follow_their_definitions(int seed, Statistic statistic)
    {
        RandomStream random = new(seed);
        Study study = MarkerSample.Of(
            random,
            [.. Enumerable.Range(0, 24).Select(f => Shapes.Random(random, 2 + f % 3))],
            Positions,
            4
        );
        Dictionary<string, double> weights = study.Families.ToDictionary(
            family => family.Id,
            _ => 1.0 + random.Next(3)
        );
        Scan scan = new ScanPlan(
            study,
            new ScanOptions
            {
                Statistics = [statistic],
                Step = 4,
                Npl = new() { FamilyWeights = weights },
            },
            Work.Default
        ).Run(Work.Default)[0];
        Family[] used = [.. scan.Analysis.Families.Select(f => study.Families[f])];
        PlainChain[] chains = [.. used.Select(family => new PlainChain(study, family))];
        double unit = Math.Sqrt(used.Average(family => weights[family.Id] * weights[family.Id]));
        double[][] scores =
        [
            .. used.Zip(chains, (family, chain) =>
                Standardised(family, chain, statistic, weights[family.Id] / unit)
            ),
        ];
        foreach (ScanLocus locus in scan.Loci)
        {
            (double Z, double Prior, double Posterior)[][] laws =
            [
                .. chains.Select(
                    (chain, f) =>
                        scores[f]
                            .Zip(chain.At(locus.Position))
                            .GroupBy(
                                vector => vector.First,
                                (z, same) =>
                                    (
                                        z,
                                        (double)same.Count() / scores[f].Length,
                                        same.Sum(vector => vector.Second)
                                    )
                            )
                            .ToArray()
                ),
            ];
            double[] means = [.. laws.Select(law => law.Sum(atom => atom.Posterior * atom.Z))];
            double linear = Maximum(
                delta => means.Sum(mean => Math.Log(1 + delta * mean)),
                -1 / scores.Min(own => own.Min())
            );
            double exponential = Maximum(
                delta =>
                    laws.Sum(law =>
                        Math.Log(
                            law.Sum(atom => atom.Posterior * Math.Exp(delta * atom.Z))
                                / law.Sum(atom => atom.Prior * Math.Exp(delta * atom.Z))
                        )
                    ),
                10
            );

            Assert.Equal(
                means,
                scan.Chromosomes[0].Scores!.Values.Select(row => (double)row[locus.PointIndex]),
                (a, b) => Math.Abs(a - b) < 2e-5
            );
            Assert.Equal(means.Sum() / Math.Sqrt(used.Length), locus.Point.Z, 1e-4);
            Assert.Equal(2 * linear, locus.Point.ChiSquare, 1e-3);
            Assert.Equal(
                means.Sum() > 0 ? exponential / Math.Log(10) : 0,
                locus.Point.Extra("ExponentialLod"),
                1e-3
            );
        }
    }

    [Fact]
    public void Imported_IBD_serves_a_family_that_cannot_be_enumerated()
    {
        // Sixteen sibs who all share everything. Their 120 pairs are uncorrelated, each with a
        // variance of 1/8, and the least sharing is two halves of eight for each parent.
        Pedigree pedigree = Shapes.Sibs(16);
        float[]?[] rows =
        [
            .. Enumerable.Range(0, Pedigree.PairIndex(0, 18)).Select(_ => new[] { 1f }),
        ];
        Family family = new(
            "F1",
            pedigree,
            [
                [1, 1, .. Enumerable.Repeat(Trait.Affected, 16)],
            ],
            Genotypes.None
        )
        {
            ImportedIbd = new Dictionary<int, ImportedIbd> { [1] = new(rows, null) },
        };
        Study study = new([family], [], [new Trait("disease", TraitKind.Affection)])
        {
            ImportedPositions = new Dictionary<int, double[]> { [1] = [0] },
        };

        ScanPoint point = MarkerSample.Scan(study, new ScanOptions()).Points[0];
        Assert.Equal(1, point.Z / (60 / Math.Sqrt(120 / 8.0)), 0.02);
        Assert.Equal(2 * Math.Log(1 + 60 / 4.0), point.ChiSquare, 0.05);
    }

    [Fact]
    public void Pairwise_IBD_gives_the_same_NPL_pairs_scan_as_its_markers()
    {
        RandomStream random = new(8);
        Study study = MarkerSample.Of(
            random,
            [.. Enumerable.Range(0, 40).Select(f => Shapes.Random(random, 2 + f % 5))],
            Positions,
            4,
            untyped: 0.1
        );
        Assert.Contains(study.Families, family =>
            family.Affected(0).Any(person => family.Pedigree.Kinship(person, person) > 0.5)
        );
        ScanOptions options = new()
        {
            Npl = new() { FamilyWeights = new Dictionary<string, double> { ["F3"] = 2.5 } },
        };
        ScanPoint[] expected = MarkerSample
            .Scan(study, options with { Statistics = [Statistic.NplPairs] })
            .Points;

        Study imported = WithIbdOnly(study);
        Assert.Equal(expected, MarkerSample.Scan(imported, options).Points, (a, b) =>
            Math.Abs(a.Z - b.Z) < 1e-4 && Math.Abs(a.ChiSquare - b.ChiSquare) < 1e-3
        );
        Assert.Contains(
            "-Statistic NplPairs",
            Assert
                .Throws<LinkageException>(() =>
                    MarkerSample.Scan(imported, new() { Statistics = [Statistic.NplAll] })
                )
                .Message
        );
    }

    [Theory]
    [InlineData(KongCoxModel.Linear)]
    [InlineData(KongCoxModel.Exponential)]
    public void Pairs_that_share_everything_reach_the_bound(KongCoxModel model)
    {
        // Each pair has Z = √2. The linear model can double its likelihood, and the exponential
        // model can quadruple it.
        Study study = MarkerSample.Of(
            new RandomStream(1),
            Enumerable.Repeat(Shapes.Sibs(2), 9),
            [0],
            4
        );
        study = study with
        {
            Families =
            [
                .. study.Families.Select(family =>
                    family with
                    {
                        Values =
                        [
                            [1, 1, 2, 2],
                        ],
                        Genotypes = FlatAlleles.ToGenotypes(4, [1, 2, 3, 4, 1, 3, 1, 3]),
                    }
                ),
            ],
        };
        ScanPoint point = MarkerSample
            .Scan(study, new ScanOptions { Npl = new() { Model = model } })
            .Points[0];
        Assert.Equal(3 * Math.Sqrt(2), point.Z, 1e-5);
        Assert.Equal(18 * Math.Log(model == KongCoxModel.Linear ? 2 : 4), point.ChiSquare, 1e-3);
        Assert.Equal(1, point.Information!.Value, 1e-4);
    }

    [Fact]
    public void Markers_that_say_nothing_give_zero()
    {
        Study study = MarkerSample.Of(
            new RandomStream(1),
            Enumerable.Repeat(Shapes.Cousins(2, 2), 5),
            Positions,
            alleles: 1
        );
        Assert.All(MarkerSample.Scan(study, new ScanOptions()).Points, point =>
            Assert.Equal(
                (0, 0, 0),
                (point.Z, point.ChiSquare, Math.Round(point.Information!.Value, 4))
            )
        );
    }

    [Fact]
    public void Threads_change_no_bit_and_the_order_of_families_only_rounding()
    {
        RandomStream random = new(7);
        Study study = MarkerSample.Of(
            random,
            [.. Enumerable.Range(0, 90).Select(f => Shapes.Random(random, 2 + f % 6))],
            [.. Enumerable.Range(0, 9).Select(m => 9.0 * m)],
            5
        );
        double[] Run(Study scanned, int threads) =>
            [
                .. MarkerSample
                    .Scan(scanned, new ScanOptions(), new Work { Threads = threads })
                    .Points.SelectMany(p =>
                        new[] { p.Z, p.ChiSquare, p.Extra("ExponentialLod"), p.Information!.Value }
                    ),
            ];
        Assert.Equal(Run(study, 1), Run(study, 5));
        Assert.Equal(
            Run(study, 1),
            Run(study with { Families = [.. study.Families.Reverse()] }, 1),
            (a, b) => Math.Abs(a - b) < 1e-4
        );
    }

    [Fact]
    public void Families_that_cannot_share_are_named()
    {
        Study study = MarkerSample.Of(
            new RandomStream(1),
            Enumerable.Repeat(Shapes.Sibs(2), 3),
            Positions,
            4,
            untyped: 0
        );
        double[][] statuses =
        [
            [1, 1, 2, 2],
            [1, 1, 1, 2],
            [2, 1, 1, 2],
        ];
        study = study with
        {
            Families =
            [
                .. study.Families.Zip(statuses, (family, status) =>
                    family with
                    {
                        Values = [status],
                    }
                ),
            ],
        };
        List<string> warnings = [];
        MarkerSample.Scan(study, new ScanOptions(), new Work { Warn = warnings.Add });
        Assert.Matches(
            @"fewer than two affected \(F2\).*cannot vary \(F3\)",
            Assert.Single(warnings)
        );
        Assert.Contains(
            "no family to analyse",
            Assert
                .Throws<LinkageException>(() =>
                    MarkerSample.Scan(
                        study with
                        {
                            Families = [.. study.Families.Skip(1)],
                        },
                        new ScanOptions()
                    )
                )
                .Message
        );
    }

    private static Study WithIbdOnly(Study study)
    {
        Grid grid = Grid.Of(study, 1, [])[0];
        IbdRequest everyone = new(
            [
                .. study.Families.Select(family =>
                    Enumerable.Range(0, family.Pedigree.Count).ToArray()
                ),
            ],
            IbdDetail.Sharing
        );
        StudyIbd ibd = Ibd.Of(study, everyone, grid);
        return new Study([.. study.Families.Zip(ibd.Families, Imported)], [], study.Traits)
        {
            ImportedPositions = new Dictionary<int, double[]> { [1] = grid.Positions },
        };

        static Family Imported(Family family, FamilyIbd pairs)
        {
            var rows = new float[]?[Pedigree.PairIndex(0, family.Pedigree.Count)];
            foreach (((int first, int second), float[] sharing) in pairs.Pairs.Zip(pairs.Sharing))
            {
                rows[Pedigree.PairIndex(first, second)] = sharing;
            }

            return family with
            {
                Genotypes = Genotypes.None,
                ImportedIbd = new Dictionary<int, ImportedIbd> { [1] = new(rows, null) },
            };
        }
    }

    private static double[] Standardised(
        Family family,
        PlainChain chain,
        Statistic statistic,
        double weight
    )
    {
        double[] raw = Array.ConvertAll(chain.Descents, strands =>
            PlainNpl.Score(
                statistic,
                [
                    .. family
                        .Affected(0)
                        .SelectMany(person => strands[(2 * person)..(2 * person + 2)]),
                ]
            )
        );
        double mean = raw.Average(),
            deviation = Math.Sqrt(raw.Average(score => (score - mean) * (score - mean)));
        return Array.ConvertAll(raw, score => weight * (score - mean) / deviation);
    }

    // On a coarse grid over [0, limit], and then on a fine one.
    private static double Maximum(Func<double, double> curve, double limit)
    {
        double best = Enumerable.Range(0, 101).Select(step => limit * step / 100).MaxBy(curve);
        return Enumerable
            .Range(-50, 101)
            .Max(step => curve(Math.Clamp(best + limit * step / 5000, 0, limit)));
    }
}
