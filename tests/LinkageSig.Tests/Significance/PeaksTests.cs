using LinkageSig.Numerics;
using LinkageSig.Scans;
using LinkageSig.Significance;

namespace LinkageSig.Tests.Significance;

public class PeaksTests
{
    // Maxima spread evenly over LODs 0 to 4, so that a LOD of x has a p-value near 1 − x/4.
    private static readonly SampledNull Even = new(
        NullMethod.GeneDrop,
        StatisticScale.ChiSquare,
        1,
        [.. Enumerable.Range(0, 999).Select(i => LodScale.ToChiSquare(i * 0.004))]
    );

    [Fact]
    public void Regions_are_parted_by_a_dip_of_one_LOD_and_come_best_first()
    {
        List<Peak> peaks = Find(false, [0, 2, 0, 3, 2.5, 3.9, 1.9], [0.2, 1, 0.2]);

        Assert.Equal(
            [(50, Verdict.Significant), (10, Verdict.Suggestive)],
            peaks.Select(peak => (peak.Position, peak.Verdict))
        );
        Assert.Equal(50 - 10 / 1.4, peaks[0].Start, 9);
        Assert.Equal(55, peaks[0].End, 9);
        Assert.Equal(0.5, peaks[1].GenomewidePValue.Value, 2);
    }

    [Fact]
    public void All_lists_the_top_of_every_chromosome() =>
        Assert.Equal(
            [2, 1, 3],
            Find(true, [1, 0.5], [0, 3], [0, 0]).Select(peak => peak.Curve.Chromosome)
        );

    [Fact]
    public void The_best_peak_shows_even_when_it_is_negative()
    {
        Peak peak = Assert.Single(Find(false, [-9, -4, -2, -2.5], [-7]));

        Assert.Equal(
            (20, 15, 30, Verdict.None),
            (peak.Position, Math.Round(peak.Start, 9), peak.End, peak.Verdict)
        );
        Assert.Equal(1, peak.GenomewidePValue.Value);
    }

    [Fact]
    public void A_summit_is_a_point_that_nothing_higher_can_be_reached_from_without_the_dip()
    {
        RandomStream random = new(3);
        for (int trial = 0; trial < 300; trial++)
        {
            double[] levels =
            [
                .. Enumerable.Range(0, 1 + random.Next(30)).Select(_ => 1.5 * random.Next(8)),
            ];
            bool StandsAlone(int top)
            {
                bool IsNear(double level) => level >= levels[top] - LodScale.ToChiSquare(1);
                return levels[..top].Reverse().TakeWhile(IsNear).All(level => level < levels[top])
                    && levels[top..].TakeWhile(IsNear).All(level => level <= levels[top]);
            }

            Assert.Equal(
                Enumerable.Range(0, levels.Length).Where(StandsAlone),
                Peaks.Summits(levels)
            );
        }
    }

    private static List<Peak> Find(bool all, params double[][] lods)
    {
        Curve[] curves =
        [
            .. lods.Select(
                (chromosome, index) =>
                    new Curve(
                        "A",
                        index + 1,
                        [.. chromosome.Select((_, i) => 10.0 * i)],
                        [
                            .. chromosome.Select(lod => new ScanPoint(
                                double.NaN,
                                LodScale.ToChiSquare(lod)
                            )),
                        ],
                        false
                    )
            ),
        ];
        return Peaks.Find(curves, Even, 0.05, all, Work.Default);
    }
}
