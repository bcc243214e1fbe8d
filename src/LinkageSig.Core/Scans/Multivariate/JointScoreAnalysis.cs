using System.Numerics.Tensors;
using LinkageSig.Numerics;
using LinkageSig.Scans.Multivariate.RankOne;
using LinkageSig.Scans.Multivariate.Semidefinite;

namespace LinkageSig.Scans.Multivariate;

/// <summary>
/// Lin and Zou's score statistic (2) for several traits, whose alternative is any positive
/// semi-definite covariance at the locus. RobustScore takes their V, the sum of the pedigrees'
/// squared scores, and Score takes the model's information.
/// </summary>
internal sealed class JointScoreAnalysis : JointAnalysis
{
    private readonly SemidefiniteCone cone;
    private readonly int[][] pedigrees;

    public JointScoreAnalysis(Statistic statistic, JointNullModel model)
        : base(statistic, model)
    {
        cone = new SemidefiniteCone(Traits.Count);
        pedigrees = ClusterCheck.Group(model.Traits[0].Study, Families);
    }

    public override Cone Cone => Traits.Count == 1 ? base.Cone : cone;

    private bool IsRobust => Statistic == Statistic.RobustScore;

    public override ChromosomeScan Evaluate(ChromosomeData data, ScanDetail detail, Work work)
    {
        int count = data.Grid.Positions.Length;
        float[][] scores = NewScores(count);
        var points = new ScanPoint[count];
        var slopes = new double[count][];
        var information = new double[count][];
        AtEachPosition(data, work, (position, locus) =>
        {
            locus.WriteFamilyScores(scores, position);
            (double[] score, double[] squares) = Sum(scores, position);
            double[] slope = slopes[position] = locus.EfficientInformation;
            double[] variance = IsRobust ? squares : slope;
            var linear = cone.Linearise(variance, IsRobust ? slope : []);
            information[position] = linear.Information.ToRowMajorArray();
            points[position] = Test(score, variance[0], linear);
        });
        if (detail == ScanDetail.StatisticOnly)
        {
            return new ChromosomeScan(data.Grid, points);
        }

        double[] weights = Pool(information) is { } metric
            ? SemidefiniteWeights.Of(metric, NullSeed, work)
            : [1];
        ScanPoint Finish(ScanPoint point, int position) =>
            point with
            {
                PValue = Tails.ChiBarSquare(point.ChiSquare, weights),
                Information = data.Ibd!.Information?[position],
            };
        return new ChromosomeScan(
            data.Grid,
            [.. points.Select(Finish)],
            IsRobust
                ? new FamilyScores(Components.Count, scores) { Slope = slopes }
                : new FamilyScores(Components.Count, scores) { Variance = slopes }
        );
    }

    /// <summary>U, and the row-major sum of UᵢUᵢ′ over pedigrees.</summary>
    private (double[] Score, double[] Squares) Sum(float[][] scores, int position)
    {
        int m = Components.Count;
        var total = new double[m];
        var squares = new double[m * m];
        var own = new double[m];
        foreach (int[] pieces in pedigrees)
        {
            Array.Clear(own);
            foreach (int piece in pieces)
            {
                for (int j = 0; j < m; j++)
                {
                    own[j] += scores[piece * m + j][position];
                }
            }

            TensorPrimitives.Add(total, own, total);
            for (int j = 0; IsRobust && j < m; j++)
            {
                Span<double> row = squares.AsSpan(j * m, m);
                TensorPrimitives.MultiplyAdd(own, own[j], row, row);
            }
        }

        return (total, squares);
    }

    private ScanPoint Test(double[] score, double firstVariance, LinearisedScore linear)
    {
        SemidefiniteProjector? projector = linear.IsInformed
            ? new(new RankOneMetric(Traits.Count, linear.Information), linear.ToScore)
            : null;
        (double statistic, double[] variances) = projector?.Project(score)
            ?? (0, new double[Traits.Count]);

        // Each trait's variance at the locus, as a share of its own.
        double[] total = Model.Layout.Matrix(Model.Fit.Theta, 0, 1, 1);
        double Share(int trait) => variances[trait] / total[trait * (Traits.Count + 1)];
        if (Traits.Count == 1)
        {
            double z = linear.IsInformed ? score[0] / Math.Sqrt(firstVariance) : 0;
            return new ScanPoint(z, statistic) { Effect = Share(0) };
        }

        return new ScanPoint(double.NaN, statistic)
        {
            Extras = [.. Traits.Select((name, trait) => ($"Effect_{name}", Share(trait)))],
        };
    }
}
