using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Scans.Quantitative;
using MathNet.Numerics.LinearAlgebra;

namespace LinkageSig.Tests.Scans.Quantitative;

public class ScoreTests
{
    private static readonly QuantitativeOptions WithAge = new() { Covariates = ["age"] };

    [Theory]
    [InlineData(Statistic.Score)]
    [InlineData(Statistic.RobustScore)]
    [InlineData(Statistic.Regression)]
    [InlineData(Statistic.SibshipScore)]
    [InlineData(Statistic.HigherMoment)]
    [InlineData(Statistic.RobustHigherMoment)]
    public void Equals_the_dense_formula_on_random_pedigrees(Statistic statistic)
    {
        foreach ((int seed, int position) in new[] { (1, 0), (2, 4), (3, 9) })
        {
            TraitSample sample = TraitSample
                .Of(seed, 30, random =>
                    statistic == Statistic.SibshipScore
                        ? Shapes.Sibs(2 + random.Next(4))
                        : Shapes.Random(random, 2 + random.Next(4))
                )
                .InClustersOf(seed);
            var analysis = (QuantitativeAnalysis)sample.Prepare(statistic, WithAge);
            Terms[] terms = DenseTerms(sample, analysis, position);
            double variance = statistic switch
            {
                Statistic.Score or Statistic.HigherMoment => terms.Sum(term =>
                    term.Family.Linkage * term.Inverse * term.Family.Linkage
                ),
                Statistic.RobustScore => terms
                    .GroupBy(term => term.Family.Family.Cluster)
                    .Sum(cluster => Math.Pow(cluster.Sum(term => term.Score), 2)),
                Statistic.SibshipScore => terms.Sum(term =>
                    term.Family.Linkage * term.Family.Linkage
                )
                    / terms.Sum(term => term.Family.VaryingPairs)
                    * terms.Sum(term =>
                        term.Weights * term.Family.SharingCovariance(identity: true) * term.Weights
                    ),
                _ => terms.Sum(term =>
                    term.Weights * term.Family.SharingCovariance(identity: false) * term.Weights
                ),
            };

            ChromosomeScan scan = analysis.Evaluate(sample.Data, ScanDetail.Full, Work.Default);
            double z = terms.Sum(term => term.Score) / Math.Sqrt(variance);
            Assert.Equal(z, scan.Points[position].Z, 1e-9);
            Assert.Equal(z > 0 ? z * z : 0, scan.Points[position].ChiSquare, 1e-8);
            Assert.Equal(z > 0 ? Tails.Normal(z) : 1, scan.Points[position].PValue!.Value, 1e-9);
            Assert.Equal(variance, scan.Scores!.Variance![position][0], 1e-8);
        }
    }

    [Theory]
    [InlineData(Statistic.Score)]
    [InlineData(Statistic.HigherMoment)]
    public void Family_scores_have_the_null_parameters_projected_out(Statistic statistic)
    {
        TraitSample sample = TraitSample.Of(
            4,
            40,
            random => Shapes.Cousins(1 + random.Next(2), 2),
            missing: 0
        );
        var analysis = (QuantitativeAnalysis)sample.Prepare(statistic, WithAge);
        Terms[] terms = DenseTerms(sample, analysis, 2);
        Matrix<double> D(Terms term) => term.Family.D(term.Family.Identity, term.Family.Kinship);
        Matrix<double> nuisance = terms
            .Select(term => D(term).Transpose() * term.GaussianInverse * D(term))
            .Aggregate((a, b) => a + b);
        Vector<double> shared = terms
            .Select(term => term.Family.Linkage * term.Inverse * D(term))
            .Aggregate((a, b) => a + b);

        float[][] scores = analysis
            .Evaluate(sample.Data, ScanDetail.Full, Work.Default)
            .Scores!.Values;
        Assert.All(terms, (term, i) =>
            Assert.Equal(
                term.Score
                    - shared * nuisance.Solve(D(term).Transpose() * term.GaussianInverse * term.S),
                scores[i][2],
                1e-5
            )
        );
    }

    [Fact]
    public void A_very_skewed_trait_shrinks_the_moments_until_the_working_covariance_is_valid()
    {
        TraitSample sample = TraitSample
            .Of(5, 80, _ => Shapes.Sibs(4), skew: 0, locus: 2)
            .With(0, (family, person) => family.Values[1][person] > 116 ? 1 : 0);
        List<string> warnings = [];
        var analysis = (QuantitativeAnalysis)
            sample.Prepare(Statistic.RobustHigherMoment, work: new Work { Warn = warnings.Add });
        Assert.Contains("do not give a valid working covariance", Assert.Single(warnings));

        (_, double skewness, double kurtosis) = analysis.Fit.Model.Phenotypes.Moments();
        double variance = analysis.Fit.TotalVariance;
        HigherMoments used = ScoreAnalysis.UsableMoments(analysis.Fit, Work.Default);
        DenseFamily family = new(sample, analysis.Fit.Model.Phenotypes.Families[0], 0);
        Matrix<double> omega =
            analysis.Fit.Parameters[1] * family.Identity
            + analysis.Fit.Parameters[2] * family.Kinship;
        double Least(double third, double fourth) =>
            family.Working(omega, third, fourth).Evd().EigenValues.Min(value => value.Real);
        Assert.True(Least(skewness * Math.Pow(variance, 1.5), kurtosis * variance * variance) < 0);
        Assert.True(Least(used.Third, used.Fourth) > 0);
    }

    [Fact]
    public void The_pairs_that_can_vary_are_those_that_do_when_genes_are_dropped()
    {
        RandomStream random = new(6);
        for (int trial = 0; trial < 40; trial++)
        {
            var pedigree = Shapes.Random(random, 2 + random.Next(5));
            int[] people = [.. Enumerable.Range(0, pedigree.Count)];
            int[][][] drops =
            [
                .. Enumerable.Range(0, 300).Select(_ => TraitSample.Drop(pedigree, random)),
            ];
            (int, int)[] varying =
            [
                .. people
                    .SelectMany(second => people.Take(second + 1).Select(first => (first, second)))
                    .Where(pair =>
                        drops.Any(drop =>
                            TraitSample.Sharing(drop, pair.first, pair.second)
                            != 2 * pedigree.Kinship(pair.first, pair.second)
                        )
                    ),
            ];
            Assert.Equal(
                varying,
                new Relatives(new("", pedigree, [], Genotypes.None), people).VaryingPairs
            );
        }
    }

    private static Terms[] DenseTerms(
        TraitSample sample,
        QuantitativeAnalysis analysis,
        int position
    )
    {
        NullFit fit = analysis.Fit;
        DenseFamily[] families =
        [
            .. fit.Model.Phenotypes.Families.Select(family => new DenseFamily(
                sample,
                family,
                position
            )),
        ];
        double third = 0;
        double fourth = 0;
        if (analysis.Statistic is Statistic.HigherMoment or Statistic.RobustHigherMoment)
        {
            Matrix<double> design = families
                .Select(family => family.Design)
                .Aggregate((a, b) => a.Stack(b));
            Vector<double> values = CreateVector.DenseOfEnumerable(
                fit.Model.Phenotypes.Families.SelectMany(family => family.Values)
            );
            Vector<double> residuals = values - design * design.QR().Solve(values);
            double Moment(int power) =>
                residuals.Average(r => Math.Pow(r, power))
                / Math.Pow(residuals.Average(r => r * r), power / 2.0);
            third = Moment(3) * Math.Pow(fit.TotalVariance, 1.5);
            fourth = (Moment(4) - 3) * Math.Pow(fit.TotalVariance, 2);
        }

        return
        [
            .. families.Select(family =>
            {
                Matrix<double> omega =
                    fit.Parameters[^2] * family.Identity + fit.Parameters[^1] * family.Kinship;
                return new Terms(
                    family,
                    family.S(family.Residuals(fit.Parameters), omega),
                    family.Working(omega, third, fourth).Inverse(),
                    family.Working(omega).Inverse()
                );
            }),
        ];
    }

    private sealed record Terms(
        DenseFamily Family,
        Vector<double> S,
        Matrix<double> Inverse,
        Matrix<double> GaussianInverse
    )
    {
        public Vector<double> Weights => Inverse * S;

        public double Score => Family.Linkage * Weights;
    }
}
