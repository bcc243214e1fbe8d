using LinkageSig.Inheritance;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Scans.Quantitative;

namespace LinkageSig.Tests.Scans.Quantitative;

public class InvarianceTests
{
    private static readonly QuantitativeOptions Adjusted = new()
    {
        Covariates = ["age", "site", "sex"],
    };

    public static TheoryData<Statistic> Statistics =>
        [
            .. Enum.GetValues<Statistic>()
                .Where(statistic => !AnalysisCatalog.NeedsAffection(statistic)),
        ];

    [Theory]
    [MemberData(nameof(Statistics))]
    public void Units_do_not_matter(Statistic statistic)
    {
        TraitSample sample = SampleFor(statistic);
        TraitSample rescaled = sample
            .With(0, (family, person) => 3e-7 - 1e-9 * family.Values[0][person])
            .With(2, (family, person) => 1e8 * family.Values[2][person]);
        AssertSame(sample.Scan(statistic, Adjusted), rescaled.Scan(statistic, Adjusted), 1e-5);
    }

    [Theory]
    [MemberData(nameof(Statistics))]
    public void The_order_of_families_and_people_does_not_matter(Statistic statistic)
    {
        TraitSample sample = SampleFor(statistic);
        RandomStream random = new(2);
        (Family Family, FamilyIbd Ibd)[] shuffled =
        [
            .. sample
                .Study.Families.Zip(sample.Ibd.Families, (family, ibd) =>
                    Shuffle(family, ibd, random)
                )
                .Reverse(),
        ];
        TraitSample reordered = new(
            sample.Study with
            {
                Families = [.. shuffled.Select(item => item.Family)],
            },
            new([.. shuffled.Select(item => item.Ibd)])
        );
        AssertSame(sample.Scan(statistic, Adjusted), reordered.Scan(statistic, Adjusted), 1e-5);
    }

    [Theory]
    [MemberData(nameof(Statistics))]
    public void A_replicate_on_one_thread_equals_the_full_scan_on_several(Statistic statistic)
    {
        TraitSample sample = SampleFor(statistic);
        float[][] Repeat(float[][] rows) =>
            [
                .. rows.Select(row =>
                    Enumerable.Repeat(row, 9).SelectMany(values => values).ToArray()
                ),
            ];
        ChromosomeData data = new(
            new Grid(1, new double[9 * TraitSample.Positions]),
            sample.Study.Families,
            new([
                .. sample.Ibd.Families.Select(ibd =>
                    ibd with
                    {
                        Sharing = Repeat(ibd.Sharing),
                        ImputedCovariance = Repeat(ibd.ImputedCovariance!),
                    }
                ),
            ])
        );
        Analysis analysis = sample.Prepare(statistic);
        ChromosomeScan full = analysis.Evaluate(data, ScanDetail.Full, new Work { Threads = 3 });
        ChromosomeScan replicate = analysis.Evaluate(
            data,
            ScanDetail.StatisticOnly,
            Work.Default.Inner()
        );
        Assert.Equal(
            full.Points.Select(point => (point.Z, point.ChiSquare)),
            replicate.Points.Select(point => (point.Z, point.ChiSquare))
        );
        Assert.All(full.Points, (point, i) =>
            Assert.Equal(full.Points[i % TraitSample.Positions].Z, point.Z, 5e-3)
        );
        Assert.All(full.Scores!.Values, row =>
            Assert.Equal(row[..^TraitSample.Positions], row[TraitSample.Positions..])
        );
    }

    [Theory]
    [MemberData(nameof(Statistics))]
    public void Markers_that_say_nothing_give_0(Statistic statistic)
    {
        TraitSample sample = SampleFor(statistic);
        FamilyIbd Prior(FamilyIbd ibd, int f) =>
            ibd with
            {
                Sharing =
                [
                    .. ibd
                        .Pairs.Select(pair =>
                            2
                            * (float)
                                sample.Study.Families[f].Pedigree.Kinship(pair.First, pair.Second)
                        )
                        .Select(expected =>
                            Enumerable
                                .Repeat(MathF.BitIncrement(expected), TraitSample.Positions)
                                .ToArray()
                        ),
                ],
            };
        ChromosomeScan scan = (
            sample with
            {
                Ibd = new([.. sample.Ibd.Families.Select(Prior)]),
            }
        ).Scan(statistic);
        Assert.All(scan.Points, point =>
            Assert.Equal((0, 0, 1, 0), (point.Z, point.ChiSquare, point.PValue, point.Effect))
        );
        Assert.All(scan.Scores!.Values.SelectMany(row => row), score => Assert.Equal(0, score));
    }

    [Theory]
    [InlineData(Statistic.VarianceComponents)]
    [InlineData(Statistic.RobustScore)]
    [InlineData(Statistic.HigherMoment)]
    [InlineData(Statistic.HasemanElston)]
    public void Bootstrap_phenotypes_are_not_linked(Statistic statistic)
    {
        const int Replicates = 200;
        TraitSample sample = TraitSample.Of(9, 100, _ => Shapes.Sibs(4), locus: 1.2);
        Analysis analysis = sample.Prepare(statistic);
        double Z(Analysis tested) =>
            tested
                .Evaluate(sample.Data, ScanDetail.StatisticOnly, Work.Default.Inner())
                .Points[0]
                .Z;
        double[] draws =
        [
            .. Enumerable
                .Range(0, Replicates)
                .Select(replicate =>
                    Z(analysis.Resample(new RandomStream(1, replicate), Work.Default))
                ),
        ];
        Assert.True(Z(analysis) > 3);
        Assert.Equal(0, draws.Average(), 4 / Math.Sqrt(Replicates));
        Assert.Equal(1, draws.Average(z => z * z), 4 * Math.Sqrt(2.0 / Replicates));
    }

    [Fact]
    public void Rank_normal_scores_ignore_any_increasing_transform()
    {
        TraitSample sample = SampleFor(Statistic.Score);
        TraitSample stretched = sample.With(0, (family, person) =>
            Math.Exp(family.Values[0][person] / 3)
        );
        QuantitativeOptions ranked = new() { Transform = TraitTransform.RankNormal };
        AssertSame(
            sample.Scan(Statistic.Score, ranked),
            stretched.Scan(Statistic.Score, ranked),
            1e-12
        );
        Assert.Equal([1.0491, -0.6289, 0.2993, -0.6289], RankNormal.Of([9, 2, 5, 2]), (a, b) =>
            Math.Abs(a - b) < 1e-4
        );
    }

    private static TraitSample SampleFor(Statistic statistic) =>
        TraitSample.Of(
            11,
            40,
            random =>
                statistic == Statistic.SibshipScore
                    ? Shapes.Sibs(2 + random.Next(3))
                    : Shapes.Random(random, 4),
            locus: 0.8
        );

    private static void AssertSame(ChromosomeScan expected, ChromosomeScan actual, double tolerance)
    {
        Assert.Contains(expected.Points, point => point.ChiSquare > 0.5);
        Assert.All(expected.Points, (point, i) =>
        {
            Assert.Equal(point.Z, actual.Points[i].Z, tolerance);
            Assert.Equal(point.Effect!.Value, actual.Points[i].Effect!.Value, tolerance);
        });
    }

    /// <summary>
    /// Another order in which everyone still follows their parents and first twin.
    /// </summary>
    private static (Family, FamilyIbd) Shuffle(Family family, FamilyIbd ibd, RandomStream random)
    {
        List<int> order = [];
        while (order.Count < family.Pedigree.Count)
        {
            int next = random.Next(family.Pedigree.Count);
            Person person = family.Pedigree[next];
            if (
                !order.Contains(next)
                && new[] { person.Father, person.Mother, person.Twin }.All(other =>
                    other == Person.Nobody || order.Contains(other)
                )
            )
            {
                order.Add(next);
            }
        }

        return (
            family with
            {
                Pedigree = family.Pedigree.Subset(order),
                Values =
                [
                    .. family.Values.Select(column =>
                        order.Select(person => column[person]).ToArray()
                    ),
                ],
            },
            ibd with
            {
                Pairs =
                [
                    .. ibd
                        .Pairs.Select(pair =>
                            (A: order.IndexOf(pair.First), B: order.IndexOf(pair.Second))
                        )
                        .Select(at => (Math.Min(at.A, at.B), Math.Max(at.A, at.B))),
                ],
            }
        );
    }
}
