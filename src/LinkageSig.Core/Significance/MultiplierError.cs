using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Scans.Npl;
using LinkageSig.Scans.Triangle;
using LinkageSig.Significance.Multiplier;
using MathNet.Numerics.Distributions;

namespace LinkageSig.Significance;

/// <summary>
/// Roughly how far a Gaussian tail is from the true one at a scan's 5% threshold z, as a share of
/// itself.
/// </summary>
/// <remarks>
/// Cramér's expansion gives a term in γz³ for the skewness γ, and one in z⁴/n for the effective
/// number n of families. So a study that suits multipliers on one short chromosome may not suit
/// them over a genome.
/// </remarks>
internal static class MultiplierError
{
    // Near the threshold, a scan is about as likely to pass it as one independent test in each
    // stretch of this many cM.
    private const double LengthPerTest = 8;

    // The term in z⁴ cancels in a likelihood ratio of one parameter. Its χ² is left too large by
    // Bartlett's factor of about 1 + κ/2n for scores of kurtosis κ, and so its tail by κz²/4n.
    // This is κ/4, for a κ somewhat above the normal's.
    private const double Bartlett = 0.85;

    public static double Threshold(IReadOnlyList<ScanSelection> scans)
    {
        static double Tests(double[] positions, int[] points)
        {
            if (points.Length == 0)
            {
                return 0;
            }

            double length = positions[points[^1]] - positions[points[0]];
            return Math.Min(points.Length, 1 + length / LengthPerTest);
        }

        double tests = 0;
        foreach ((Scan scan, int[][] points) in scans)
        {
            for (int c = 0; c < points.Length; c++)
            {
                tests += Tests(scan.Chromosomes[c].Grid.Positions, points[c]);
            }
        }

        return -Normal.InvCDF(0, 1, 0.05 / tests);
    }

    public static double Of(
        Analysis analysis,
        StatisticScale? scale,
        ScoreProfile profile,
        double z
    )
    {
        (double toSkewness, double toFewness) = Sensitivity(analysis, scale);
        double fewness = toFewness * Math.Pow(z, 4) / 6;
        if (IsNplLod(analysis, scale) && !HasEmpiricalVariance(analysis))
        {
            fewness = Math.Min(fewness, Bartlett * z * z);
        }

        return toSkewness * Math.Abs(profile.Skewness) * Math.Pow(z, 3) / 6
            + fewness / profile.EffectiveClusters;
    }

    private static bool IsNplLod(Analysis analysis, StatisticScale? scale) =>
        analysis.Statistic is Statistic.NplAll or Statistic.NplPairs
        && scale != StatisticScale.NplScore;

    private static bool HasEmpiricalVariance(Analysis analysis) =>
        analysis.On(ChromosomeKind.Autosome)
            is NplAnalysis { HasEmpiricalVariance: true }
                or PairwiseNplAnalysis { HasEmpiricalVariance: true };

    /// <summary>
    /// A true likelihood ratio absorbs nearly all of its score's skewness, and one that treats
    /// dependent pairs as independent absorbs half. A statistic that divides by its own squared
    /// scores doubles it, and falls short of the normal tail when families are few.
    /// </summary>
    private static (double ToSkewness, double ToFewness) Sensitivity(
        Analysis analysis,
        StatisticScale? scale
    ) =>
        analysis.Statistic switch
        {
            _ when IsNplLod(analysis, scale) => HasEmpiricalVariance(analysis)
                ? (2, 1)
                : (0.1, 0.6),
            Statistic.TriangleAsp => (
                analysis.On(ChromosomeKind.Autosome)
                    is TriangleAnalysis { PairsAreIndependent: true }
                        or XSibPairAnalysis { PairsAreIndependent: true }
                    ? 0.1
                    : 0.5,
                0.6
            ),
            Statistic.HasemanElston
            or Statistic.HasemanElstonOriginal
            or Statistic.RobustScore
            or Statistic.RobustLrt
            or Statistic.RobustWald => (2, 1),
            _ => (1, 0.6),
        };
}
