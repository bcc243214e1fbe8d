using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Significance;
using LinkageSig.Significance.Multiplier;

namespace LinkageSig.Reports;

/// <summary>One family's part in the evidence at a peak.</summary>
/// <param name="Family">Null when the peak came from score rows.</param>
/// <param name="Lod">Its part of the peak's LOD, negative for evidence against linkage. The parts of all families sum to the LOD.</param>
internal sealed record FamilySupport(string Id, Family? Family, double Lod)
{
    /// <summary>Strongest first; empty when the peak has no family scores, or no evidence to share out.</summary>
    public static FamilySupport[] At(Peak peak, NullRequest request)
    {
        Scan? scan = peak.Curve.Loci?[peak.Index] is ScanLocus locus
            ? locus.Scan
            : request.Scans.FirstOrDefault(s => s.Scan.Analysis.Name == peak.Curve.Analysis)?.Scan;
        AnalysisScores? scores =
            scan is null
                ? request.Scores.FirstOrDefault(analysis => analysis.Name == peak.Curve.Analysis)
            : scan.Chromosomes[0].Scores is null ? null
            : AnalysisScores.Of(request.Scans.First(selection => selection.Scan == scan));
        if (
            scores?.Sites.FirstOrDefault(site =>
                site.Chromosome == peak.Curve.Chromosome && site.Position == peak.Position
            )
            is not ScoreSite at
        )
        {
            return [];
        }

        // The scores of a parametric LOD are the families' own LODs, whose sum may be negative.
        double[] direction = peak.Lod < 0 ? [1] : Gradient(scores, at, request.Alternative);
        double[] parts =
        [
            .. scores.Families.Select(
                (_, family) =>
                    direction
                        .Select((weight, component) => weight * at.Score(family, component))
                        .Sum()
            ),
        ];
        double total = parts.Sum();
        return peak.Lod * total <= 0
            ? []
            :
            [
                .. parts
                    .Select(
                        (part, family) =>
                            new FamilySupport(
                                scores.Families[family],
                                scan?.Study.Families[scan.Analysis.Families[family]],
                                peak.Lod * part / total
                            )
                    )
                    .OrderByDescending(support => support.Lod),
            ];
    }

    /// <summary>∇W at the summed score U. As W(tU) = t²W(U), the families' Uᵢ·∇W sum to 2W, whatever the cone.</summary>
    private static double[] Gradient(
        AnalysisScores analysis,
        ScoreSite site,
        Alternative alternative
    )
    {
        ClusterScores scores = new(analysis, AnalysisScores.NumberClusters(analysis));
        scores.Load(site);
        double[] total = scores.Total(),
            variance = scores.Variance(site, StatisticScale.ChiSquare);
        ConeProjector projector = analysis.ConeFor(alternative).At(variance, site.Slope);
        return
        [
            .. total.Select(
                (_, component) =>
                {
                    double step = 1e-2 * Math.Sqrt(variance[component * total.Length + component]);
                    double Shifted(double by) =>
                        projector.Statistic([
                            .. total.Select((u, other) => other == component ? u + by : u),
                        ]);
                    return step > 0 ? (Shifted(step) - Shifted(-step)) / (2 * step) : 0;
                }
            ),
        ];
    }
}
