using LinkageSig.Inheritance;
using LinkageSig.Numerics;
using LinkageSig.Scans;
using LinkageSig.Scans.Multivariate;
using LinkageSig.Scans.Multivariate.RankOne;
using LinkageSig.Scans.Quantitative;
using MathNet.Numerics.LinearAlgebra;

namespace LinkageSig.Tests.Scans.Multivariate;

public class JointAnalysisTests
{
    private static readonly QuantitativeOptions WithAge = new() { Covariates = ["age"] };

    [Theory]
    [InlineData(1, 12, new[] { 0.3 })]
    [InlineData(1, 12, new[] { 0.0, 0.0 })]
    [InlineData(2, 30, new[] { 0.7, -0.7 })]
    [InlineData(4, 40, new[] { 0.3, -0.3, 0.3 })]
    public void The_fit_is_a_generic_optimisers_with_loops_twins_covariates_and_missing_traits(
        int seed,
        int families,
        double[] loadings
    )
    {
        JointSample sample = JointSample.Mixed(seed, families, loadings);
        ScanPoint point = sample.Scan(ScanDetail.Full, WithAge).Points[0];
        JointOracle oracle = new(sample);
        (double logLikelihood, Matrix<double>[] covariances) = oracle.Maximise(
            withLocus: true,
            starts: 2
        );
        Assert.True(point.Converged);
        Assert.Equal(
            2 * (logLikelihood - oracle.Maximise(withLocus: false, starts: 1).LogLikelihood),
            point.ChiSquare,
            1e-5
        );
        Assert.Equal(
            ((covariances[0] + covariances[1] + covariances[2]).Inverse() * covariances[0]).Trace(),
            point.Effect!.Value,
            2e-3
        );
        Assert.All(Packed.Pairs(loadings.Length), pair =>
            Assert.Equal(
                covariances[0][pair.P, pair.Q],
                point.Extras[pair.P].Value * point.Extras[pair.Q].Value,
                2e-3
            )
        );
    }

    [Fact]
    public void Family_scores_and_their_information_are_the_dense_efficient_ones()
    {
        JointSample sample = JointSample.Mixed(3, 21, [0.4, 0.4], positions: 2);
        FamilyScores scores = sample.Scan(ScanDetail.Full, WithAge).Scores!;
        JointOracle oracle = new(sample, position: 1);
        (Vector<double>[] expected, Matrix<double> information) = oracle.EfficientScores(
            oracle.Maximise(withLocus: false, starts: 1).Covariances
        );
        double[] scales =
        [
            .. Enumerable
                .Range(0, 2)
                .Select(trait =>
                    Phenotypes.Of(sample.Study, trait, WithAge, Work.Default).Units.Scale
                ),
        ];
        double[] units = [.. Packed.Pairs(2).Select(pair => scales[pair.P] * scales[pair.Q])];
        Assert.Equal(3 * expected.Length, scores.Values.Length);
        Assert.All(scores.Values, (row, i) =>
            Assert.Equal(expected[i / 3][i % 3] * units[i % 3], row[1], 1e-3)
        );
        Assert.All(scores.Variance![1], (element, i) =>
            Assert.Equal(information[i / 3, i % 3] * units[i / 3] * units[i % 3], element, 1e-2)
        );
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Fits_to_null_data_follow_the_generated_distribution(int k)
    {
        double[] fitted =
        [
            .. Enumerable
                .Range(0, 10)
                .SelectMany(seed =>
                    JointSample
                        .Draw(
                            seed,
                            Enumerable.Repeat(Shapes.Sibs(2), 1000),
                            new double[k],
                            50,
                            (_, person, _) => person >= 2
                        )
                        .Scan()
                        .Points
                )
                .Select(point => point.ChiSquare),
        ];
        RankOneNull law = RankOneNull.Simulate(SibPairModel.OfPaper(k), 20_000, 1, Work.Default);
        foreach (double x in new[] { 1e-6, 0.5, 1, 2, 4, 6, 8 })
        {
            double p = law.Tail(x);
            Assert.Equal(
                p,
                fitted.Count(value => value >= x) / 500.0,
                3.5 * Math.Sqrt(p * (1 - p) / 500)
            );
        }
    }

    [Fact]
    public void A_strong_locus_gives_its_loadings_in_the_traits_units()
    {
        JointSample sample = JointSample
            .Draw(1, Enumerable.Repeat(Shapes.Sibs(4), 400), [1, -0.5])
            .With(values =>
                [values[0], [.. values[1].Select(value => 100 * value + 7)], values[2]]
            );
        ScanPoint point = sample.Scan(ScanDetail.Full).Points[0];
        Assert.Equal(["Loading_t0", "Loading_t1"], point.Extras.Select(extra => extra.Name));
        Assert.Equal(1, point.Extras[0].Value, 0.15);
        Assert.Equal(-50, point.Extras[1].Value, 15.0);
        Assert.InRange(point.PValue!.Value, Tails.Smallest, 1e-20);
    }

    [Fact]
    public void Linear_combinations_of_complete_traits_give_the_same_scan()
    {
        JointSample sample = JointSample.Draw(
            2,
            Enumerable.Repeat(Shapes.Sibs(3), 80),
            [0.5, 0.2],
            positions: 6
        );
        JointSample mixed = sample.With(values =>
            [
                [.. values[0].Zip(values[1], (a, b) => 1e6 * (a + 0.02 * b))],
                [.. values[0].Select(a => -1e-4 * a)],
                values[2],
            ]
        );
        Assert.All(sample.Scan().Points.Zip(mixed.Scan().Points), pair =>
            Assert.Equal(pair.First.ChiSquare, pair.Second.ChiSquare, 1e-4)
        );
    }

    [Fact]
    public void Traits_measured_in_separate_families_add_their_statistics()
    {
        JointSample sample = JointSample.Draw(
            3,
            Enumerable.Repeat(Shapes.Sibs(3), 120),
            [0.7, 0.7],
            6,
            (family, _, trait) => family % 2 == trait
        );
        ScanPoint[] Alone(int trait) =>
            JointAnalysis
                .Prepare(
                    sample.Study,
                    [trait],
                    [Statistic.VarianceComponents],
                    new(),
                    Work.Default
                )[0]
                .Evaluate(sample.Data, ScanDetail.Full, Work.Default)
                .Points;
        Assert.All(sample.Scan(ScanDetail.Full).Points.Zip(Alone(0), Alone(1)), points =>
        {
            Assert.Equal(
                points.Second.ChiSquare + points.Third.ChiSquare,
                points.First.ChiSquare,
                1e-4
            );
            Assert.Equal(
                1,
                points.First.PValue!.Value / BinomialMixture.PValue(points.First.ChiSquare, 2),
                0.05
            );
        });
    }

    [Fact]
    public void Threads_and_detail_change_nothing()
    {
        JointSample sample = JointSample.Mixed(5, 30, [0.5, 0.5], positions: 8);
        ScanPoint[] one = sample.Scan(ScanDetail.Full).Points;
        Assert.Equal(
            one.Select(point => (point.ChiSquare, point.PValue)),
            sample
                .Scan(ScanDetail.Full, threads: 3)
                .Points.Select(point => (point.ChiSquare, point.PValue))
        );
        Assert.Equal(
            one.Select(point => point.ChiSquare),
            sample.Scan().Points.Select(point => point.ChiSquare)
        );
    }

    [Fact]
    public void Markers_that_say_nothing_give_a_statistic_of_zero()
    {
        JointSample sample = JointSample.Mixed(5, 30, [0.5, 0.5]);
        ChromosomeData blank = sample.Data with
        {
            Ibd = new StudyIbd([.. sample.Study.Families.Select(_ => new FamilyIbd([], []))]),
        };
        ScanPoint point = sample.Prepare().Evaluate(blank, ScanDetail.Full, Work.Default).Points[0];
        Assert.Equal((0, 1, 0), (point.ChiSquare, point.PValue, point.Effect));
    }

    [Fact]
    public void The_bootstrap_removes_the_linkage_and_keeps_the_null_distribution()
    {
        JointSample sample = JointSample.Draw(
            1,
            Enumerable.Repeat(Shapes.Sibs(3), 150),
            [1.2, 0.6],
            1,
            (family, person, trait) => (family + person) % 7 != trait
        );
        Analysis analysis = sample.Prepare(WithAge);
        double Statistic(Analysis fitted) =>
            fitted
                .Evaluate(sample.Data, ScanDetail.StatisticOnly, Work.Default)
                .Points[0]
                .ChiSquare;
        double[] replicates =
        [
            .. Enumerable
                .Range(0, 200)
                .Select(r => Statistic(analysis.Resample(new RandomStream(1, r), Work.Default))),
        ];
        double[] limit =
        [
            .. RankOneNull
                .Draws(SibPairModel.OfPaper(2), 0, 20_000, 1, Work.Default)
                .Select(draw => draw.Statistic),
        ];
        Assert.True(Statistic(analysis) > replicates.Max());
        Assert.Equal(
            limit.Average(),
            replicates.Average(),
            4 * MathNet.Numerics.Statistics.Statistics.StandardDeviation(limit) / Math.Sqrt(200)
        );
    }

    [Fact]
    public void A_trait_that_the_others_determine_is_refused()
    {
        JointSample sample = JointSample
            .Draw(1, Enumerable.Repeat(Shapes.Sibs(2), 40), [0, 0, 0])
            .With(values =>
                [
                    values[0],
                    values[1],
                    [.. values[0].Zip(values[1], (a, b) => 2 * a - b)],
                    values[3],
                ]
            );
        LinkageException fault = Assert.Throws<LinkageException>(() => sample.Prepare());
        Assert.Equal("SingularCovariance", fault.ErrorId);
        Assert.Contains("'t2' is a linear function of t0, t1", fault.Message);
    }

    [Fact]
    public void What_the_model_cannot_honour_is_refused()
    {
        JointSample sample = JointSample.Draw(
            1,
            Enumerable.Repeat(Shapes.Sibs(2), 40),
            [0, 0],
            1,
            (_, person, trait) => trait == 0 || person < 3
        );
        Assert.Equal(
            "NoInformativeFamilies",
            Assert.Throws<LinkageException>(() => sample.Prepare()).ErrorId
        );
        Assert.Contains(
            "-Dominance or -Mean",
            Assert
                .Throws<LinkageException>(() =>
                    sample.Prepare(new() { Dominance = true, Means = [1, 2] })
                )
                .Message
        );
        Assert.Equal(
            "TooManyTraits",
            Assert
                .Throws<LinkageException>(() =>
                    JointSample.Draw(1, [Shapes.Sibs(2)], new double[11]).Prepare()
                )
                .ErrorId
        );
    }
}
