using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Scans.Quantitative;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace LinkageSig.Tests.Scans.Quantitative;

public class LikelihoodTests
{
    private delegate (Matrix<double> Omega, double Nu) Covariance(DenseFamily family, double[] x);

    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 2)]
    public void The_likelihood_ratio_and_Wald_tests_equal_the_dense_formulas(int seed, int position)
    {
        TraitSample sample = TraitSample
            .Of(seed, 40, random => Shapes.Random(random, 2 + random.Next(4)), locus: 0.8)
            .InClustersOf(seed);
        DenseFamily[] families = Dense(sample, position);
        Covariance full = (family, x) =>
            (
                x[1] * x[1] * family.Identity
                    + x[2] * x[2] * family.Kinship
                    + x[3] * x[3] * family.Sharing,
                double.PositiveInfinity
            );
        (double best, double[] at) = Maximise(families, full, 4);
        double ratio =
            2 * (best - Maximise(families, (family, x) => full(family, [.. x, 0]), 3).Value);
        double effect = at[3] * at[3];

        (Matrix<double> Information, Vector<double> Score, string Cluster)[] parts =
        [
            .. families.Select(family =>
            {
                Matrix<double> omega = full(family, at).Omega;
                Matrix<double> d = family.D(
                    family.Sharing - family.Kinship,
                    family.Kinship,
                    family.Identity
                );
                Matrix<double> weighted = family.Working(omega).Solve(d).Transpose();
                return (
                    weighted * d,
                    weighted * family.S(family.Residuals(at), omega),
                    family.Family.Cluster
                );
            }),
        ];
        Vector<double> row = parts
            .Select(part => part.Information)
            .Aggregate((a, b) => a + b)
            .Inverse()
            .Row(0);
        double sandwich = parts
            .GroupBy(part => part.Cluster)
            .Sum(cluster => Math.Pow(cluster.Sum(part => row * part.Score), 2));

        Assert.True(ratio > 1);
        ScanPoint point = sample.Scan(Statistic.VarianceComponents).Points[position];
        Assert.Equal(ratio, point.ChiSquare, 1e-4);
        Assert.Equal(effect / at[1..].Sum(x => x * x), point.Effect!.Value, 1e-3);
        Assert.Equal(
            1,
            sample.Scan(Statistic.Wald).Points[position].ChiSquare / (effect * effect / row[0]),
            2e-3
        );
        Assert.Equal(
            1,
            sample.Scan(Statistic.RobustWald).Points[position].ChiSquare
                / (effect * effect / sandwich),
            2e-3
        );
        Assert.Equal(
            1,
            sample.Scan(Statistic.RobustLrt).Points[position].ChiSquare
                / (ratio * row[0] / sandwich),
            2e-3
        );
    }

    [Theory]
    [InlineData("student")]
    [InlineData("dominance")]
    [InlineData("shared")]
    [InlineData("heritability")]
    public void Each_model_reaches_the_maximum_of_its_plain_likelihood(string model)
    {
        const double Normal = double.PositiveInfinity;
        TraitSample sample = TraitSample.Of(
            12,
            40,
            random => Shapes.Sibs(2 + random.Next(3)),
            skew: 0.6,
            locus: 0.9
        );
        (
            QuantitativeOptions Options,
            int Nuisance,
            int Tested,
            Func<DenseFamily, double[], (Matrix<double>, double)> OfSquares
        ) plan = model switch
        {
            "student" => (new(), 4, 1, (f, v) =>
                (
                    v[1] * f.Identity + v[2] * f.Kinship + v[4] * f.Sharing,
                    Math.Min(1000, 1 + 1 / v[3])
                )
            ),
            "dominance" => (new() { Dominance = true }, 3, 2, (f, v) =>
                (
                    v[1] * f.Identity
                        + v[2] * f.Kinship
                        + v[3] * f.Sharing
                        + v[4] * (f.Both - f.Fraternity + f.Identity),
                    Normal
                )
            ),
            "shared" => (
                new() { SharedEnvironment = true, PolygenicDominance = true },
                5,
                1,
                (f, v) =>
                    (
                        v[1] * f.Identity
                            + v[2] * f.Kinship
                            + v[3] * f.Fraternity
                            + v[4] * f.Ones
                            + v[5] * f.Sharing,
                        Normal
                    )
            ),
            _ => (new() { Heritabilities = [0.6] }, 2, 1, (f, v) =>
                (
                    v[1] * (0.4 * f.Identity + 0.6 * (f.Kinship + v[2] * f.Sharing) / (1 + v[2])),
                    Normal
                )
            ),
        };
        DenseFamily[] families = Dense(sample, 1);
        Covariance covariance = (family, x) =>
            plan.OfSquares(family, [.. x.Select(root => root * root), 0, 0]);
        double ratio =
            2
            * (
                Maximise(families, covariance, plan.Nuisance + plan.Tested).Value
                - Maximise(families, covariance, plan.Nuisance).Value
            );

        ChromosomeScan scan = sample.Scan(
            model == "student" ? Statistic.StudentT : Statistic.VarianceComponents,
            plan.Options
        );
        Assert.True(ratio > 1);
        Assert.Equal(ratio, scan.Points[1].ChiSquare, 2e-4);
        Assert.All(scan.Points, point => Assert.True(point.Converged));
    }

    [Fact]
    public void Families_of_unlike_sizes_in_one_batch_keep_their_dense_likelihood_and_derivatives()
    {
        int made = 0;
        TraitSample sample = TraitSample.Of(5, 7, random =>
            ++made == 3 ? Shapes.Sibs(20) : Shapes.Random(random, 1 + made)
        );
        NullFit fit = ((QuantitativeAnalysis)sample.Prepare(Statistic.VarianceComponents)).Fit;
        double[] at = [0.1, 0.4, 0.2, 0.3];
        double value = 0;
        Vector<double> gradient = CreateVector.Dense<double>(3);
        Matrix<double> expected = CreateMatrix.Dense<double>(3, 3);
        Matrix<double> average = CreateMatrix.Dense<double>(3, 3);
        foreach (DenseFamily family in Dense(sample, 4))
        {
            Matrix<double>[] terms = [family.Identity, family.Kinship, family.Sharing];
            Matrix<double> omega = at[1] * terms[0] + at[2] * terms[1] + at[3] * terms[2];
            Matrix<double> inverse = omega.Inverse();
            Vector<double> weighted = inverse * family.Residuals(at);
            value += family.LogLikelihood(family.Residuals(at), omega);
            gradient += CreateVector.Dense(3, a =>
                (weighted * terms[a] * weighted - (inverse * terms[a]).Trace()) / 2
            );
            expected += CreateMatrix.Dense<double>(3, 3, (a, b) =>
                (inverse * terms[a] * inverse * terms[b]).Trace() / 2
            );
            average += CreateMatrix.Dense<double>(3, 3, (a, b) =>
                weighted * terms[a] * inverse * terms[b] * weighted / 2
            );
        }

        Likelihood likelihood = LikelihoodAt(sample, fit, 4);
        foreach (
            (Curvature curvature, Matrix<double> information) in new[]
            {
                (Curvature.Expected, expected),
                (Curvature.Average, average),
            }
        )
        {
            likelihood.Evaluate(at, curvature);
            Assert.Equal(value, likelihood.Value, 1e-9);
            Assert.Equal(
                0,
                (gradient - CreateVector.Dense(likelihood.Gradient[1..])).L2Norm(),
                1e-9
            );
            Assert.Equal(
                0,
                (
                    information
                    - CreateMatrix.Dense(4, 4, likelihood.Information).SubMatrix(1, 3, 1, 3)
                ).FrobeniusNorm(),
                1e-9
            );
        }
    }

    [Fact]
    public void The_t_information_is_the_variance_of_its_gradient()
    {
        const int Families = 3000;
        var analysis = (QuantitativeAnalysis)
            TraitSample
                .Of(3, Families, _ => Shapes.Sibs(2), skew: 1, missing: 0)
                .Prepare(Statistic.StudentT);
        NullFit refit = NullFit.Of(analysis.Fit.Draw(new RandomStream(1)), Work.Default);
        int count = refit.Parameters.Length;
        for (int i = 0; i < count; i++)
        {
            double[] squares =
            [
                .. refit.Influence.Select(influence => influence[i] * influence[i]),
            ];
            double error = Math.Sqrt(squares.Sum(square => square * square));
            double variance = refit.Covariance[i * count + i];
            Assert.Equal(variance, squares.Sum(), 4 * error);
            Assert.Equal(analysis.Fit.Parameters[i], refit.Parameters[i], 4 * Math.Sqrt(variance));
        }
    }

    [Theory]
    [InlineData(Statistic.StudentT)]
    [InlineData(Statistic.VarianceComponents)]
    public void The_efficient_information_is_that_of_the_full_model_at_the_null_fit(
        Statistic statistic
    )
    {
        TraitSample sample = TraitSample.Of(8, 30, random => Shapes.Random(random, 4), skew: 0.6);
        var analysis = (QuantitativeAnalysis)sample.Prepare(statistic);
        Likelihood likelihood = LikelihoodAt(sample, analysis.Fit, 3);
        likelihood.Evaluate([.. analysis.Fit.Parameters, 0], Curvature.Expected);
        int count = analysis.Fit.Model.NullCount + 1;
        double[] gradient = likelihood.Gradient;
        double[] information = likelihood.Information;

        FamilyScores scores = analysis.Evaluate(sample.Data, ScanDetail.Full, Work.Default).Scores!;
        Assert.Equal(1 / Cholesky.Inverse(information, count)![^1], scores.Variance![3][0], 1e-6);
        Assert.Equal(gradient[^1] - gradient[^2], scores.Values.Sum(row => (double)row[3]), 1e-4);
    }

    [Fact]
    public void Fully_informative_sibships_mix_in_0_098_and_have_the_critical_value_3_417()
    {
        // Sib trios, once for each way that the second and third can inherit.
        TraitSample sample = TraitSample.Of(1, 16, _ => Shapes.Sibs(3), missing: 0);
        int Inherited(int family, int child) => new[] { 0, family % 4, family / 4 }[child - 2];
        float Shared(int family, (int First, int Second) pair) =>
            1 - int.PopCount(Inherited(family, pair.First) ^ Inherited(family, pair.Second)) / 2f;
        float[] Row(float value) => [.. Enumerable.Repeat(value, TraitSample.Positions)];
        sample = sample with
        {
            Ibd = new([
                .. sample.Ibd.Families.Select(
                    (ibd, family) =>
                        ibd with
                        {
                            Sharing = [.. ibd.Pairs.Select(pair => Row(Shared(family, pair)))],
                            Both =
                            [
                                .. ibd.Pairs.Select(pair => Row(Shared(family, pair) == 1 ? 1 : 0)),
                            ],
                        }
                ),
            ]),
        };

        ScanPoint point = sample
            .Scan(Statistic.VarianceComponents, new() { Dominance = true })
            .Points[0];
        double mixing = point.Extras.Single(extra => extra.Name == "MixingProportion").Value;
        double Tail(double x) => Tails.ChiBarSquare(x, 0.5 - mixing, 0.5, mixing);
        Assert.Equal(0.098, mixing, 5e-4);
        Assert.Equal(3.417, Tails.Invert(Tail, 0.05), 5e-4);
        Assert.Equal(Tail(point.ChiSquare), point.PValue);
    }

    [Fact]
    public void A_likelihood_with_no_maximum_is_marked_and_warned_of()
    {
        // Identical twins with equal values drive the residual variance to 0 and the likelihood to
        // infinity.
        Pedigree twins = new([.. Shapes.Sibs(2).People, new Person("5", 0, 1, Sex.Male, Twin: 3)]);
        TraitSample sample = TraitSample
            .Of(1, 20, _ => twins, missing: 0)
            .With(0, (family, person) => family.Values[0][Math.Min(person, 3)]);
        List<string> warnings = [];
        Analysis analysis = sample.Prepare(
            Statistic.VarianceComponents,
            work: new Work { Warn = warnings.Add }
        );
        Assert.Contains(warnings, warning =>
            warning.Contains("did not converge", StringComparison.Ordinal)
        );
        Assert.All(analysis.Evaluate(sample.Data, ScanDetail.Full, Work.Default).Points, point =>
            Assert.True(!point.Converged && double.IsFinite(point.ChiSquare))
        );
    }

    private static Likelihood LikelihoodAt(TraitSample sample, NullFit fit, int position)
    {
        PairRow[][] pairs =
        [
            .. fit.Model.Families.Zip(fit.Model.Phenotypes.Families, (people, family) =>
                people.Rows(sample.Ibd.Families[family.Index], false)
            ),
        ];
        Likelihood likelihood = new(fit.Model, fit.Batches, 1, pairs, default);
        likelihood.MoveTo(position);
        return likelihood;
    }

    private static DenseFamily[] Dense(TraitSample sample, int position) =>
        [
            .. Phenotypes
                .Of(sample.Study, 0, new(), Work.Default)
                .Families.Select(family => new DenseFamily(sample, family, position)),
        ];

    /// <summary>
    /// By the simplex method, over the mean and the square roots of the other parameters.
    /// </summary>
    private static (double Value, double[] At) Maximise(
        DenseFamily[] families,
        Covariance covariance,
        int count
    )
    {
        IObjectiveFunction objective = ObjectiveFunction.Value(x =>
            -families.Sum(family =>
            {
                (Matrix<double> omega, double nu) = covariance(family, x.ToArray());
                return family.LogLikelihood(family.Residuals(x), omega, nu);
            })
        );
        Vector<double> start = CreateVector.Dense(count, i => i == 0 ? 0 : 0.5);
        MinimizationResult result = NelderMeadSimplex.Minimum(
            objective,
            start,
            CreateVector.Dense(count, 0.1),
            1e-11,
            5000
        );
        objective.EvaluateAt(result.MinimizingPoint);
        return (-objective.Value, result.MinimizingPoint.ToArray());
    }
}
