using LinkageSig.Scans;
using LinkageSig.Tests.Scans.Multivariate.Semidefinite;
using MathNet.Numerics.LinearAlgebra;

namespace LinkageSig.Tests.Scans.Multivariate;

public class JointScoreAnalysisTests
{
    [Theory]
    [InlineData(Statistic.Score)]
    [InlineData(Statistic.RobustScore)]
    public void The_test_is_Lin_and_Zous_on_the_dense_efficient_scores(Statistic statistic)
    {
        JointSample sample = JointSample.Mixed(3, 25, [0.8, -0.6]);
        ScanPoint point = sample
            .Prepare(new() { Covariates = ["age"] }, statistic: statistic)
            .Evaluate(sample.Data, ScanDetail.Full, Work.Default)
            .Points[0];

        JointOracle oracle = new(sample);
        Matrix<double>[] covariances = oracle.Maximise(withLocus: false, starts: 1).Covariances;
        (Vector<double>[] rows, Matrix<double> information) = oracle.EfficientScores(covariances);
        Matrix<double> scores = CreateMatrix.DenseOfRowVectors(rows);
        (double expected, Vector<double> locus) = SemidefiniteOracle.Project(
            2,
            scores.ColumnSums(),
            statistic == Statistic.Score ? information : scores.Transpose() * scores,
            information
        );

        Assert.True(expected > 0.5);
        Assert.Equal(expected, point.ChiSquare, 2e-3);
        Matrix<double> total = covariances[1] + covariances[2];
        Assert.Equal(["Effect_t0", "Effect_t1"], point.Extras.Select(extra => extra.Name));
        Assert.Equal(locus[0] / total[0, 0], point.Extras[0].Value, 2e-3);
        Assert.Equal(locus[2] / total[1, 1], point.Extras[1].Value, 2e-3);
    }

    [Theory]
    [InlineData(Statistic.Score)]
    [InlineData(Statistic.RobustScore)]
    public void Its_p_values_are_uniform_without_linkage(Statistic statistic)
    {
        const int Positions = 300;
        JointSample sample = JointSample.Draw(
            1,
            Enumerable.Repeat(Shapes.Sibs(2), 600),
            [0, 0],
            Positions,
            (_, person, _) => person >= 2
        );
        ScanPoint[] points = sample
            .Prepare(statistic: statistic)
            .Evaluate(sample.Data, ScanDetail.Full, Work.Default)
            .Points;
        Assert.All([0.05, 0.2, 0.5], alpha =>
            Designs.AssertChance(
                alpha,
                (double)points.Count(point => point.PValue <= alpha) / Positions,
                Positions
            )
        );
    }
}
