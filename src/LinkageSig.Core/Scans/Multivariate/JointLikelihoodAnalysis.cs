using LinkageSig.Numerics;
using LinkageSig.Scans.Multivariate.RankOne;

namespace LinkageSig.Scans.Multivariate;

/// <summary>
/// The likelihood ratio for one locus that acts on several traits: the single-factor model (1) of
/// Han and Chang.
/// </summary>
internal sealed class JointLikelihoodAnalysis(JointNullModel model)
    : JointAnalysis(Statistic.VarianceComponents, model)
{
    // They leave the scan's p-values a Monte Carlo error of about 1%.
    private const int NullDraws = 20_000;

    public override Cone Cone => Traits.Count == 1 ? base.Cone : new RankOneCone(Traits.Count);

    /// <summary>
    /// The locus takes its variance from the polygenes, and the least heritable combination of the
    /// traits has least to give.
    /// </summary>
    public override (int Component, double Effect)? EffectLimit =>
        (Components.Count - 1, Model.LeastHeritableVariance());

    public override ChromosomeScan Evaluate(ChromosomeData data, ScanDetail detail, Work work)
    {
        int count = data.Grid.Positions.Length;
        var points = new ScanPoint[count];
        var information = new double[count][];
        float[][]? scores = detail == ScanDetail.Full ? NewScores(count) : null;
        AtEachPosition(data, work, (position, locus) =>
        {
            points[position] = Describe(locus, detail);
            information[position] = locus.EfficientInformation;
            if (scores is not null)
            {
                locus.WriteFamilyScores(scores, position);
            }
        });
        if (scores is null)
        {
            return new ChromosomeScan(data.Grid, points);
        }

        RankOneNull? law = Pool(information) is { } metric
            ? RankOneNull.Simulate(
                metric,
                NullDraws,
                NullSeed,
                work with
                {
                    Progress = Work.Default.Progress,
                }
            )
            : null;
        work.For(count, position =>
            points[position] = points[position] with
            {
                PValue = law?.Tail(points[position].ChiSquare) ?? 1,
                Information = data.Ibd!.Information?[position],
            }
        );
        return new ChromosomeScan(
            data.Grid,
            points,
            new FamilyScores(Components.Count, scores) { Variance = information }
        );
    }

    /// <summary>Z for one trait. Where the fit finds no locus, it is the score test's.</summary>
    private static double SignedRoot(double chiSquare, JointLocus locus) =>
        chiSquare > 0 || locus.EfficientInformation[0] == 0
            ? Math.Sqrt(chiSquare)
            : Math.Min(0, locus.Score[0]) / Math.Sqrt(locus.EfficientInformation[0]);

    private ScanPoint Describe(JointLocus locus, ScanDetail detail)
    {
        (JointPoint fit, bool converged) = locus.Fit();
        double chiSquare = 2 * (fit.LogLikelihood - Model.Fit.LogLikelihood);
        double z = Traits.Count > 1 ? double.NaN : SignedRoot(chiSquare, locus);
        ScanPoint point = new(z, chiSquare) { Converged = converged };
        if (detail == ScanDetail.StatisticOnly)
        {
            return point;
        }

        // a′(A + G + E)⁻¹a is the largest share of the variance of any combination of the traits
        // that the locus explains.
        double[] total = Model.Layout.Matrix(fit.Theta, 0, 1, 1);
        double[] standardised = [.. fit.Loadings];
        bool isRegular = Cholesky.TryFactor(total, Traits.Count);
        Cholesky.SolveLower(total, Traits.Count, standardised);
        double sign = fit.Loadings[0] < 0 ? -1 : 1;
        return point with
        {
            Effect = isRegular ? SmallMatrix.Dot(standardised, standardised) : null,
            Extras =
            [
                .. Model.Traits.Select(
                    (trait, p) =>
                        ($"Loading_{trait.Name}", sign * fit.Loadings[p] * trait.Units.Scale)
                ),
            ],
        };
    }
}
