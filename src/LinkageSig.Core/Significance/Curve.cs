using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Significance.Multiplier;

namespace LinkageSig.Significance;

/// <summary>
/// One analysis's observed statistic along one chromosome, whatever kind of row it came from.
/// </summary>
/// <param name="IsNpl">Whether Z is an NPL score, and so not the root of the chi-square.</param>
internal sealed record Curve(
    string Analysis,
    int Chromosome,
    double[] Positions,
    ScanPoint[] Points,
    bool IsNpl
)
{
    /// <summary>
    /// Where each point lies in its scan, for a scan's own statistic that is still linked.
    /// </summary>
    public ScanLocus[]? Loci { get; init; }

    /// <summary>The study's, or those of the rows. Null for a curve made from scores.</summary>
    public PhysicalMap? BasePairs { get; init; }

    public bool IsOnX { get; init; }

    /// <summary>"8" or "X", as people read it.</summary>
    public string ChromosomeName => IsOnX ? "X" : $"{Chromosome}";

    /// <summary>
    /// The curves of a request. From scores, or on another side than the scan's, they are of the
    /// score statistic W.
    /// </summary>
    public static List<Curve> Of(NullRequest request, Work work)
    {
        bool ownSide = request.Alternative == Alternative.Greater;
        List<Curve> curves = ownSide ? [.. request.Scans.SelectMany(Of)] : [];
        foreach (AnalysisScores scores in ownSide ? request.Scores : AnalysisScores.Of(request))
        {
            curves.AddRange(ScoreStatistic.Curves(scores, request.Alternative, work));
        }

        curves.AddRange(
            request
                .DetachedRows.GroupBy(row => (row.Analysis, row.Chromosome))
                .OrderBy(rows => rows.Key.Chromosome)
                .Select(Of)
        );
        int? x =
            request.Scans.Count > 0
                ? request.Scans.Min(selection => selection.Scan.Study.NumberOf(Study.AnyX))
                : XInRows.Number(curves.Select(curve => curve.Chromosome));
        return curves.ConvertAll(curve =>
            curve.Chromosome is Study.AnyX || curve.Chromosome == x ? curve.OnX(x!.Value) : curve
        );
    }

    /// <summary>A point's value, as a chi-square on the given scale.</summary>
    public double Level(int point, StatisticScale scale)
    {
        if (scale != StatisticScale.NplScore || !IsNpl)
        {
            return Points[point].ChiSquare;
        }

        double z = Points[point].Z;
        if (double.IsNaN(z))
        {
            throw new LinkageException(
                "NoNplScore",
                $"This method judges the NPL score, but a row of {Analysis} has no Z. "
                    + "Keep that column."
            );
        }

        return Math.Pow(Math.Max(0, z), 2);
    }

    public double Maximum(StatisticScale scale) =>
        Enumerable.Range(0, Points.Length).Max(point => Level(point, scale));

    private Curve OnX(int number) =>
        this with
        {
            Chromosome = number,
            IsOnX = true,
            BasePairs =
                number == Chromosome || BasePairs is null
                    ? BasePairs
                    : new(
                        Positions.Select(position =>
                            (number, position, BasePairs.At(Chromosome, position))
                        )
                    ),
        };

    private static bool NamesNpl(Statistic? statistic) =>
        statistic is Statistic.NplAll or Statistic.NplPairs;

    private static IEnumerable<Curve> Of(ScanSelection selection)
    {
        Analysis analysis = selection.Scan.Analysis;
        for (int c = 0; c < selection.Points.Length; c++)
        {
            ChromosomeScan chromosome = selection.Scan.Chromosomes[c];
            if (selection.Points[c] is { Length: > 0 } chosen)
            {
                double[] positions = Array.ConvertAll(chosen, point =>
                    chromosome.Grid.Positions[point]
                );
                ScanPoint[] points = Array.ConvertAll(chosen, point => chromosome.Points[point]);
                yield return new Curve(
                    analysis.Name,
                    chromosome.Grid.Chromosome,
                    positions,
                    points,
                    NamesNpl(analysis.Statistic)
                )
                {
                    Loci = [.. chosen.Select(point => new ScanLocus(selection.Scan, c, point))],
                    BasePairs = selection.Scan.Study.BasePairs,
                };
            }
        }
    }

    private static Curve Of(IEnumerable<DetachedRow> group)
    {
        DetachedRow[] rows = [.. group.OrderBy(row => row.Position)];
        ScanPoint[] points = Array.ConvertAll(rows, row => new ScanPoint(row.Z, row.ChiSquare)
        {
            PValue = row.PValue,
            Information = row.Information,
        });
        return new Curve(
            rows[0].Analysis,
            rows[0].Chromosome,
            Array.ConvertAll(rows, row => row.Position),
            points,
            NamesNpl(rows[0].Statistic)
        )
        {
            BasePairs = new(rows.Select(row => (row.Chromosome, row.Position, row.BasePair))),
        };
    }
}
