using LinkageSig.Inheritance;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Scans.Triangle;

namespace LinkageSig.Tests.Scans.Triangle;

public class TriangleAnalysisTests
{
    private const int Positions = 20;

    [Theory]
    [InlineData(1, PairWeighting.Equal)]
    [InlineData(2, PairWeighting.Equal)]
    [InlineData(9, PairWeighting.Equal)]
    [InlineData(9, PairWeighting.SibshipSize)]
    [InlineData(9, PairWeighting.OnePerSibship)]
    public void The_scan_matches_a_grid_search_on_random_IBD(
        int familyCount,
        PairWeighting weighting
    )
    {
        RandomStream random = new(familyCount);
        int[] sizes = [.. Enumerable.Range(0, familyCount).Select(family => 2 + family % 3)];
        double[][][][] ibd = Draw(sizes, position => RandomIbd(random, position));
        ChromosomeScan scan = Scan(sizes, ibd, weighting);
        for (int position = 0; position < Positions; position++)
        {
            double Weight(int n) =>
                weighting == PairWeighting.Equal ? 1
                : weighting == PairWeighting.SibshipSize ? 2.0 / n
                : 2.0 / (n * n - n);
            Assert.True(scan.Points[position].Converged);
            TriangleGrid.AssertIsMaximum(
                FitOf(scan.Points[position]),
                [
                    .. ibd.SelectMany(
                        (pairs, f) => pairs.Select(pair => (pair[position], Weight(sizes[f])))
                    ),
                ]
            );
        }
    }

    [Fact]
    public void With_known_IBD_the_scan_is_the_count_test()
    {
        RandomStream random = new(3);
        int[] sizes = [.. Enumerable.Range(0, 300).Select(family => 2 + family % 2)];
        double[][][][] ibd = Draw(sizes, position => KnownIbd(random, 0.5 + position % 5 * 0.11));
        ChromosomeScan scan = Scan(sizes, ibd, PairWeighting.Equal);
        for (int position = 0; position < Positions; position++)
        {
            double Count(int shared) => ibd.Sum(pairs => pairs.Sum(pair => pair[position][shared]));
            TriangleFit expected = new SharingCounts(Count(0), Count(1), Count(2)).Fit();
            TriangleFit actual = FitOf(scan.Points[position]);
            Assert.Equal(expected.ChiSquare, actual.ChiSquare, 1e-8);
            Assert.Equal(expected.Z0, actual.Z0, 1e-7);
            Assert.Equal(expected.Z1, actual.Z1, 1e-7);
            Assert.Equal(
                TriangleFit.Tail(expected.ChiSquare),
                scan.Points[position].PValue!.Value,
                1e-8
            );
            Assert.Equal(
                Count(2) - Count(0),
                scan.Scores!.Values.Where((_, row) => row % 2 == 0).Sum(row => row[position]),
                1e-3
            );
            Assert.Equal(
                3 * Count(2) - Count(1) - Count(0),
                scan.Scores.Values.Where((_, row) => row % 2 == 1).Sum(row => row[position]),
                1e-3
            );
        }
    }

    [Fact]
    public void Weights_shrink_the_statistic_but_not_its_significance()
    {
        RandomStream random = new(4);
        int[] sizes = [.. Enumerable.Repeat(4, 30)];
        double[][][][] ibd = Draw(sizes, _ => KnownIbd(random, 0.58));
        foreach (
            (ScanPoint equal, ScanPoint halved) in Scan(sizes, ibd, PairWeighting.Equal)
                .Points.Zip(Scan(sizes, ibd, PairWeighting.SibshipSize).Points)
        )
        {
            Assert.Equal(equal.ChiSquare / 2, halved.ChiSquare, 1e-8);
            Assert.Equal(equal.PValue!.Value, halved.PValue!.Value, 1e-8);
        }
    }

    [Fact]
    public void Rounding_error_in_uninformative_pairs_gives_no_estimate() =>
        Assert.All(
            Scan(
                [2, 2],
                Draw([2, 2], _ => [0.25, 0.4999999, 0.2500001]),
                PairWeighting.Equal
            ).Points,
            point => Assert.Equal(TriangleFit.Null, FitOf(point))
        );

    [Fact]
    public void Inbred_sibs_and_half_sibs_are_left_out_with_a_warning()
    {
        List<string> warnings = [];
        Study study = StudyOf(Shapes.Inbred(2), Shapes.HalfSibs(), Shapes.Cousins(2, 3));
        AffectedSibPair[] pairs = AffectedSibPairs.Find(
            study,
            0,
            PairWeighting.Equal,
            new Work { Warn = warnings.Add }
        );
        Assert.Equal([0, 2, 2, 2, 2, 2], pairs.Select(pair => pair.Family));
        Assert.Contains(warnings, warning =>
            warning.Contains("F0 (9+10)", StringComparison.Ordinal)
        );
        Assert.Contains(warnings, warning =>
            warning.Contains("no two affected full sibs: F1", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Monozygotic_twins_are_not_a_pair()
    {
        Pedigree twins = new([.. Shapes.Sibs(1).People, new Person("4", 0, 1, Sex.Male, Twin: 2)]);
        Assert.Equal(
            "NoAffectedSibPairs",
            Assert
                .Throws<LinkageException>(() =>
                    AffectedSibPairs.Find(StudyOf(twins), 0, PairWeighting.Equal, Work.Default)
                )
                .ErrorId
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(40)]
    public void The_unconstrained_test_is_that_of_plain_gene_counting(int familyCount)
    {
        RandomStream random = new(familyCount);
        int[] sizes = [.. Enumerable.Range(0, familyCount).Select(family => 2 + family % 2)];
        double[][][][] ibd = Draw(sizes, position => RandomIbd(random, position));
        ScanPoint[] points = Scan(sizes, ibd, PairWeighting.Equal).Points;
        foreach ((int position, ScanPoint point) in points.Index())
        {
            (double least, double most) = TriangleGrid.UnconstrainedBounds([
                .. ibd.SelectMany(pairs => pairs.Select(pair => pair[position])),
            ]);
            Dictionary<string, double> extras = point.Extras.ToDictionary();
            double statistic = extras["UnconstrainedChiSquare"];
            Assert.InRange(most - least, 0, 1e-3);
            Assert.InRange(statistic, least - 1e-7, most + 1e-7);
            Assert.Equal(Math.Exp(-statistic / 2), extras["UnconstrainedPValue"], 1e-10);
        }
    }

    private static Study StudyOf(params Pedigree[] pedigrees) =>
        new(
            [
                .. pedigrees.Select(
                    (pedigree, i) =>
                        new Family(
                            $"F{i}",
                            pedigree,
                            [
                                [.. pedigree.People.Select(_ => Trait.Affected)],
                            ],
                            Genotypes.None
                        )
                ),
            ],
            [],
            [new Trait("disease", TraitKind.Affection)]
        );

    private static TriangleFit FitOf(ScanPoint point) =>
        new(point.Extras[0].Value, point.Extras[1].Value, point.Extras[2].Value, point.ChiSquare);

    /// <summary>[family][pair][position][alleles shared].</summary>
    private static double[][][][] Draw(int[] sizes, Func<int, double[]> draw) =>
        [
            .. sizes.Select(n =>
                Enumerable
                    .Range(0, n * (n - 1) / 2)
                    .Select(_ => Enumerable.Range(0, Positions).Select(draw).ToArray())
                    .ToArray()
            ),
        ];

    /// <summary>In 64ths, which single precision holds exactly.</summary>
    private static double[] RandomIbd(RandomStream random, int position)
    {
        if (random.Next(3) == 0)
        {
            return KnownIbd(random, 0.5 + 0.1 * (position % 5));
        }

        int none = random.Next(33);
        int one = random.Next(65 - none);
        return [none / 64.0, one / 64.0, (64 - none - one) / 64.0];
    }

    private static double[] KnownIbd(RandomStream random, double sharing)
    {
        var ibd = new double[3];
        ibd[(random.NextDouble() < sharing ? 1 : 0) + (random.NextDouble() < sharing ? 1 : 0)] = 1;
        return ibd;
    }

    private static ChromosomeScan Scan(int[] sizes, double[][][][] ibd, PairWeighting weighting)
    {
        Study study = StudyOf([.. sizes.Select(Shapes.Sibs)]);
        FamilyIbd[] families =
        [
            .. ibd.Select(
                (pairs, family) =>
                    new FamilyIbd(
                        [
                            .. Enumerable
                                .Range(2, sizes[family])
                                .SelectMany(second =>
                                    Enumerable.Range(2, second - 2).Select(first => (first, second))
                                ),
                        ],
                        [
                            .. pairs.Select(pair =>
                                pair.Select(p => (float)(p[1] / 2 + p[2])).ToArray()
                            ),
                        ]
                    )
                    {
                        Both = [.. pairs.Select(pair => pair.Select(p => (float)p[2]).ToArray())],
                    }
            ),
        ];
        ChromosomeData data = new(
            new Grid(1, [.. Enumerable.Range(0, Positions).Select(i => (double)i)]),
            study.Families,
            new StudyIbd(families)
        );
        return TriangleAnalysis
            .Prepare(
                study,
                0,
                new ScanOptions { Triangle = new() { Weighting = weighting } },
                Work.Default
            )
            .Evaluate(data, ScanDetail.Full, Work.Default);
    }
}
