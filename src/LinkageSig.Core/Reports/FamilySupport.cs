using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Significance;
using LinkageSig.Significance.Multiplier;

namespace LinkageSig.Reports;

/// <summary>One family's part in the evidence at a peak.</summary>
/// <param name="Family">Null when the peak came from score rows.</param>
/// <param name="Lod">
/// Its part of the peak's LOD, negative for evidence against linkage. The parts of all families sum
/// to the LOD.
/// </param>
internal sealed record FamilySupport(string Id, Family? Family, double Lod)
{
    /// <summary>
    /// Strongest first; empty when the peak has no family scores, or no evidence to share out.
    /// </summary>
    public static FamilySupport[] At(Peak peak, NullRequest request)
    {
        Scan? scan = peak.Curve.Loci?[peak.Index] is ScanLocus locus
            ? locus.Scan
            : request.Scans.FirstOrDefault(s => s.Scan.Analysis.Name == peak.Curve.Analysis)?.Scan;
        AnalysisScores? scores = ScoresOf(peak, scan, request);
        ScoreSite? found = scores?.Sites.FirstOrDefault(site =>
            site.Chromosome == peak.Curve.Chromosome && site.Position == peak.Position
        );
        if (scores is null || found is not ScoreSite at)
        {
            return [];
        }

        // The scores of a parametric LOD are the families' own LODs, whose sum may be negative.
        double[] direction = peak.Lod < 0 ? [1] : Gradient(scores, at, request.Alternative);
        double PartOf(int family) =>
            direction.Select((weight, component) => weight * at.Score(family, component)).Sum();
        double[] parts = [.. scores.Families.Select((_, family) => PartOf(family))];
        double total = parts.Sum();
        if (peak.Lod * total <= 0)
        {
            return [];
        }

        FamilySupport Support(double part, int index)
        {
            Family? family = scan?.Study.Families[scan.Analysis.Families[index]];
            return new FamilySupport(scores.Families[index], family, peak.Lod * part / total);
        }

        return [.. parts.Select(Support).OrderByDescending(support => support.Lod)];
    }

    private static AnalysisScores? ScoresOf(Peak peak, Scan? scan, NullRequest request)
    {
        if (scan is null)
        {
            return request.Scores.FirstOrDefault(analysis => analysis.Name == peak.Curve.Analysis);
        }

        return scan.Chromosomes[0].Scores is null
            ? null
            : AnalysisScores.Of(request.Scans.First(selection => selection.Scan == scan));
    }

    /// <summary>
    /// ∇W at the summed score U. As W(tU) = t²W(U), the families' Uᵢ·∇W sum to 2W, whatever the
    /// cone.
    /// </summary>
    private static double[] Gradient(
        AnalysisScores analysis,
        ScoreSite site,
        Alternative alternative
    )
    {
        ClusterScores scores = new(analysis, AnalysisScores.NumberClusters(analysis));
        scores.Load(site);
        double[] total = scores.Total();
        double[] variance = scores.Variance(site, StatisticScale.ChiSquare);
        ConeProjector projector = analysis.ConeFor(alternative).At(variance, site.Slope);
        var gradient = new double[total.Length];
        for (int component = 0; component < total.Length; component++)
        {
            double Shifted(double by)
            {
                double[] moved = [.. total];
                moved[component] += by;
                return projector.Statistic(moved);
            }

            double step = 1e-2 * Math.Sqrt(variance[component * total.Length + component]);
            gradient[component] = step > 0 ? (Shifted(step) - Shifted(-step)) / (2 * step) : 0;
        }

        return gradient;
    }
}
