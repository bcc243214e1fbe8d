using LinkageSig.Scans;

namespace LinkageSig.Significance;

/// <summary>The positions of one scan over which the maximum is taken.</summary>
/// <param name="Points">
/// [chromosome index]: ascending point indexes; empty for a chromosome that is left out.
/// </param>
internal sealed record ScanSelection(Scan Scan, int[][] Points)
{
    public IEnumerable<ScanLocus> Loci =>
        Points.SelectMany(
            (points, chromosome) => points.Select(point => new ScanLocus(Scan, chromosome, point))
        );

    public static ScanSelection Whole(Scan scan) =>
        new(
            scan,
            [
                .. scan.Chromosomes.Select(chromosome =>
                    Enumerable.Range(0, chromosome.Points.Length).ToArray()
                ),
            ]
        );

    /// <summary>The part of this selection that is on X, or the part that is not.</summary>
    public ScanSelection Part(bool onX) =>
        this with
        {
            Points =
            [
                .. Points.Zip(Scan.Chromosomes, (points, chromosome) =>
                    Scan.Study.IsX(chromosome.Grid.Chromosome) == onX ? points : []
                ),
            ],
        };

    /// <summary>Groups loci by scan. Their order and any repeats do not matter.</summary>
    public static ScanSelection[] Of(IEnumerable<ScanLocus> loci)
    {
        Dictionary<Scan, bool[][]> chosen = [];
        foreach (ScanLocus locus in loci)
        {
            if (!chosen.TryGetValue(locus.Scan, out bool[][]? marks))
            {
                chosen[locus.Scan] = marks = [
                    .. locus.Scan.Chromosomes.Select(chromosome =>
                        new bool[chromosome.Points.Length]
                    ),
                ];
            }

            marks[locus.ChromosomeIndex][locus.PointIndex] = true;
        }

        return
        [
            .. chosen
                .OrderBy(entry => entry.Key.Analysis.Name, StringComparer.Ordinal)
                .Select(entry => new ScanSelection(
                    entry.Key,
                    [
                        .. entry.Value.Select(marks =>
                            Enumerable.Range(0, marks.Length).Where(point => marks[point]).ToArray()
                        ),
                    ]
                )),
        ];
    }

    /// <summary>A point's value, as a chi-square on the given scale.</summary>
    public static double Level(Analysis analysis, ScanPoint point, StatisticScale scale) =>
        scale == StatisticScale.NplScore
        && analysis.Statistic is (Statistic.NplAll or Statistic.NplPairs)
            ? Math.Pow(Math.Max(0, point.Z), 2)
            : point.ChiSquare;

    public double Maximum(StatisticScale scale) =>
        Loci.Max(locus => Level(Scan.Analysis, locus.Point, scale));
}
