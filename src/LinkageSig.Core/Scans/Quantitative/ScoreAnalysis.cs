using LinkageSig.Inheritance;

namespace LinkageSig.Scans.Quantitative;

/// <summary>
/// The score tests of Chen, Broman and Liang: their (5) to (8), (10) and (11). They differ in the
/// weights and the denominator.
/// </summary>
internal sealed class ScoreAnalysis(Statistic statistic, NullFit fit, Work work)
    : QuantitativeAnalysis(
        statistic,
        fit,
        1,
        VarianceOf(statistic),
        QuantitativeAnalyses.UsesMoments(statistic) ? UsableMoments(fit, work) : null,
        work
    )
{
    // M must keep at least this share of G's variance in every direction. A nearly singular M would
    // put all the weight on one family.
    private const double LeastShareOfGaussian = 0.05;

    /// <summary>
    /// The population's skewness and kurtosis, or else the sample's, shrunk towards 0 as far as it
    /// takes to make M a covariance matrix.
    /// </summary>
    public static HigherMoments UsableMoments(NullFit fit, Work work)
    {
        (_, double skewness, double kurtosis) = fit.Model.Phenotypes.Moments();
        skewness = fit.Model.Population.Skewness ?? skewness;
        kurtosis = fit.Model.Population.Kurtosis ?? kurtosis;
        HigherMoments Shrunk(double share) =>
            new(
                share * skewness * Math.Pow(fit.TotalVariance, 1.5),
                share * kurtosis * Math.Pow(fit.TotalVariance, 2)
            );

        // M falls linearly to G, so a share that suits one family suits it when smaller.
        double kept = 1;
        foreach (
            int family in fit
                .Model.FirstAlike.Where(
                    (_, family) => fit.Model.Families[family].VaryingPairs.Count > 0
                )
                .Distinct()
        )
        {
            WorkingCovariance gaussian = new(fit, family, null);
            while (
                kept > 0
                && gaussian.CorrectionFor(Shrunk(kept / (1 - LeastShareOfGaussian))) is null
            )
            {
                work.ThrowIfCancelled();
                kept = kept > 0.01 ? 0.9 * kept : 0;
            }
        }

        if (kept < 1)
        {
            work.Warn(
                $"'{fit.Model.Phenotypes.Name}': a skewness of {skewness:0.00} and an "
                    + $"excess kurtosis of {kurtosis:0.00} do not give a valid working covariance "
                    + $"in these families, so the higher-moment weights use {100 * kept:0}% of "
                    + "each. RobustHigherMoment stays valid, and HigherMoment may not. "
                    + "-Transform RankNormal may give more power."
            );
        }

        return Shrunk(kept);
    }

    protected override Analysis Refit(NullFit fit, Work work) =>
        new ScoreAnalysis(Statistic, fit, work);

    protected override ChromosomeScan Test(
        ChromosomeData data,
        ScoredFamily[] families,
        ScoreSums sums,
        Work work
    )
    {
        Grid grid = data.Grid;
        var points = new ScanPoint[grid.Positions.Length];
        for (int position = 0; position < points.Length; position++)
        {
            double z = sums.Z(position);
            points[position] = new ScanPoint(z, z > 0 ? z * z : 0);
        }

        if (sums.FamilyScores is null)
        {
            return new ChromosomeScan(grid, points);
        }

        double[][] variance = new double[points.Length][];
        double[][] slope = new double[points.Length][];
        for (int position = 0; position < points.Length; position++)
        {
            variance[position] = [sums.Variance(position)];
            slope[position] =
                VarianceKind == ScoreVariance.Empirical
                    ? sums.Information(position)
                    : variance[position];
            points[position] = points[position] with
            {
                Effect =
                    points[position].Z > 0
                        ? sums.Score(position) / slope[position][0] / Fit.TotalVariance
                        : 0,
            };
        }

        return new ChromosomeScan(
            grid,
            points,
            new FamilyScores(1, sums.FamilyScores) { Variance = variance, Slope = slope }
        );
    }

    private static ScoreVariance VarianceOf(Statistic statistic) =>
        statistic switch
        {
            Statistic.Score or Statistic.HigherMoment => ScoreVariance.Information,
            Statistic.RobustScore => ScoreVariance.Empirical,
            Statistic.SibshipScore => ScoreVariance.Pooled,
            _ => ScoreVariance.Imputed,
        };
}
