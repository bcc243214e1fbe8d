using LinkageSig.Numerics;
using LinkageSig.Scans;

namespace LinkageSig.Significance.Multiplier;

/// <summary>The observed W(d) of Lin and Zou's equation (2).</summary>
internal static class ScoreStatistic
{
    private static readonly Statistic[] Fitted =
    [
        Statistic.NplAll,
        Statistic.NplPairs,
        Statistic.Parametric,
        Statistic.TriangleAsp,
        Statistic.VarianceComponents,
        Statistic.RobustLrt,
        Statistic.StudentT,
        Statistic.Wald,
        Statistic.RobustWald,
    ];

    public static List<Curve> Curves(AnalysisScores analysis, Alternative alternative, Work work)
    {
        if (analysis.Name.Split(' ').Any(word => Fitted.Any(statistic => word == $"{statistic}")))
        {
            work.Warn(
                $"The LODs of {analysis.Name} are here those of its score test. They can "
                    + "differ from the scan's own, which come from a fit at each position."
            );
        }

        Cone cone = analysis.ConeFor(alternative);
        ClusterScores scores = new(analysis, AnalysisScores.NumberClusters(analysis));
        bool isNpl = analysis.IsNpl && alternative == Alternative.Greater;
        return
        [
            .. analysis
                .Sites.GroupBy(site => site.Chromosome)
                .Select(sites => new Curve(
                    analysis.Name,
                    sites.Key,
                    [.. sites.Select(site => site.Position)],
                    [.. sites.Select(Evaluate)],
                    isNpl
                )),
        ];

        ScanPoint Evaluate(ScoreSite site)
        {
            work.ThrowIfCancelled();
            scores.Load(site);
            double[] total = scores.Total();
            ConeProjector projector = cone.At(
                scores.Variance(site, StatisticScale.ChiSquare),
                site.Slope
            );
            double statistic = projector.Statistic(total);
            double variance = scores.Variance(
                site,
                isNpl ? StatisticScale.NplScore : StatisticScale.ChiSquare
            )[0];
            double firstZ = variance > 0 ? total[0] / Math.Sqrt(variance) : 0;
            double z = total.Length > 1 ? double.NaN : firstZ;
            return new ScanPoint(z, statistic) { PValue = projector.Tail(statistic) };
        }
    }
}
