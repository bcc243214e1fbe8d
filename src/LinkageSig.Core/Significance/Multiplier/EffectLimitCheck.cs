using System.Globalization;
using LinkageSig.Scans;

namespace LinkageSig.Significance.Multiplier;

/// <summary>
/// Multiplier draws have no upper limit, and a fitted effect may. Past the Z at which it meets that
/// limit, their p-values are too large.
/// </summary>
internal static class EffectLimitCheck
{
    private const int MostSites = 64;

    /// <summary>Null when the limit lies beyond a scan's threshold z.</summary>
    public static string? Objection(ScanSelection selection, StatisticScale? scale, double z)
    {
        Analysis analysis = selection.Scan.Analysis;
        if (analysis.EffectLimit is not (int component, double limit))
        {
            return null;
        }

        AnalysisScores scores = AnalysisScores.Of(selection);
        double reach = limit * MeanZPerEffect(scores, component);
        return reach >= z || (scores.IsNpl && scale == StatisticScale.NplScore)
            ? null
            : string.Create(
                CultureInfo.InvariantCulture,
                $"{analysis.Name} fits an effect that meets its upper limit near Z = {reach:0.0}, "
                    + $"short of a threshold near {z:0.0}, so multipliers give too large a p-value"
            );
    }

    // An effect b moves the score by Rb, and so Z by Rb/√V.
    private static double MeanZPerEffect(AnalysisScores analysis, int component)
    {
        ClusterScores scores = new(analysis, AnalysisScores.NumberClusters(analysis));
        int diagonal = component * (analysis.Components.Count + 1);
        int stride = (analysis.Sites.Length + MostSites - 1) / MostSites;
        return analysis
            .Sites.Where((_, index) => index % stride == 0)
            .Average(site =>
            {
                scores.Load(site);
                double variance = scores.Variance(site, StatisticScale.ChiSquare)[diagonal];
                return variance > 0 ? (site.Slope?[diagonal] ?? variance) / Math.Sqrt(variance) : 0;
            });
    }
}
