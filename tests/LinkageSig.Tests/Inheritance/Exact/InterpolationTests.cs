using LinkageSig.Inheritance;
using LinkageSig.Inheritance.Exact;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;

namespace LinkageSig.Tests.Inheritance.Exact;

/// <summary>
/// A scan with information content computes every position, so it is the plain twin of one that
/// interpolates.
/// </summary>
public class InterpolationTests
{
    // Markers on and off the grid, two at one position, and a long gap.
    private static readonly double[] Positions = [0, 10, 23.4, 40, 40, 52, 190];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 6)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Pairwise_IBD_is_the_same(int seed)
    {
        Study study = Sample(seed);
        IbdRequest request = new(
            [.. study.Families.Select(family => family.Affected(0))],
            seed % 2 == 0 ? IbdDetail.Sharing : IbdDetail.Both | IbdDetail.Covariance
        );

        float[] Values(bool withInformation) =>
            [
                .. Ibd.Of(study, request, Grid.Of(study, 1, [])[0], withInformation)
                    .Families.SelectMany(family =>
                        family
                            .Sharing.Concat(family.Both ?? [])
                            .Concat(family.ImputedCovariance ?? [])
                    )
                    .SelectMany(row => row),
            ];
        Assert.InRange(Values(true).Zip(Values(false), (a, b) => Math.Abs(a - b)).Max(), 0, 5e-6);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void NPL_scores_are_the_same(int seed)
    {
        Study study = Sample(seed);
        ScanPlan plan = new(
            study,
            new ScanOptions
            {
                Statistics = [seed % 2 == 0 ? Statistic.NplAll : Statistic.NplPairs],
            },
            Work.Default
        );
        ScanPoint[] Points(ScanDetail detail) =>
            plan.Analyses[0]
                .Evaluate(
                    plan.Load(plan.Grids[0], study.Families, detail, Work.Default),
                    detail,
                    Work.Default
                )
                .Points;
        Assert.Equal(Points(ScanDetail.Full), Points(ScanDetail.StatisticOnly), (a, b) =>
            Math.Abs(a.Z - b.Z) < 5e-6 && Math.Abs(a.ChiSquare - b.ChiSquare) < 1e-4
        );
    }

    [Fact]
    public void A_sib_pair_needs_one_position_between_markers()
    {
        Study study = MarkerSample.Of(new RandomStream(1), [Shapes.Sibs(2)], [0, 10, 20], 4);
        Grid grid = Grid.Of(study, 1, [])[0];
        Bandwidth bandwidth = Bandwidth.Of(new InheritanceSpace(new(Shapes.Sibs(2))), [0, 1, 2])!;
        Assert.Equal(
            [0, 5, 10, 15, 20],
            new Interpolation(grid, new ChainStops(study, grid), bandwidth).Nodes.Positions
        );
    }

    private static Study Sample(int seed)
    {
        RandomStream random = new(seed);
        return MarkerSample.Of(
            random,
            [
                Shapes.Inbred(1),
                Shapes.Cousins(1, 1),
                Shapes.Sibs(5),
                .. Enumerable.Range(0, 20).Select(f => Shapes.Random(random, 2 + f % 4)),
            ],
            Positions,
            6
        );
    }
}
