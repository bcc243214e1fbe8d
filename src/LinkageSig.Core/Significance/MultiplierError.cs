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
        return (
                toSkewness * Math.Abs(profile.Skewness) * Math.Pow(z, 3)
                + toFewness * Math.Pow(z, 4) / profile.EffectiveClusters
            ) / 6;
    }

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
            Statistic.NplAll or Statistic.NplPairs when scale != StatisticScale.NplScore =>
                analysis.On(ChromosomeKind.Autosome)
                    is NplAnalysis { HasEmpiricalVariance: true }
                        or PairwiseNplAnalysis { HasEmpiricalVariance: true }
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
