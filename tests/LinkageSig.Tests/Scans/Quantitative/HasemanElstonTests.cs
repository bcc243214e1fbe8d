using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using MathNet.Numerics.LinearAlgebra;

namespace LinkageSig.Tests.Scans.Quantitative;

public class HasemanElstonTests
{
    [Theory]
    [InlineData(Statistic.HasemanElston, false, false)]
    [InlineData(Statistic.HasemanElstonOriginal, false, false)]
    [InlineData(Statistic.HasemanElston, true, false)]
    [InlineData(Statistic.HasemanElston, false, true)]
    [InlineData(Statistic.HasemanElstonOriginal, true, true)]
    [InlineData(Statistic.HasemanElston, false, false, true)]
    [InlineData(Statistic.HasemanElstonOriginal, false, true, true)]
    [InlineData(Statistic.HasemanElston, true, false, true)]
    public void Equals_the_regression_written_out_pair_by_pair(
        Statistic statistic,
        bool dominance,
        bool joint,
        bool allRelatives = false
    )
    {
        TraitSample sample = TraitSample
            .Of(7, 120, random => Shapes.Random(random, 5, loops: !dominance), locus: 0.9)
            .InClustersOf(2);
        Analysis analysis = sample.Prepare(
            statistic,
            new() { Dominance = dominance, AllRelatives = allRelatives },
            joint
        );
        ChromosomeScan scan = analysis.Evaluate(sample.Data, ScanDetail.Full, Work.Default);
        int predictors = dominance ? 2 : 1;
        int k = analysis.Components.Count;
        Assert.Equal(predictors * (joint ? 2 : 1), k);
        foreach (int position in new[] { 0, 6, 10 })
        {
            Matrix<double> scores = CreateMatrix.Dense<double>(sample.Study.Families.Count, k);
            Matrix<double> slope = CreateMatrix.Dense<double>(k, k);
            for (int trait = 0; trait < k / predictors; trait++)
            {
                // Each kind of pair has its own intercept.
                ILookup<string, Pair> kinds = Pairs(
                        sample,
                        trait,
                        position,
                        statistic,
                        allRelatives
                    )
                    .ToLookup(pair => pair.Kind);
                Assert.Equal(allRelatives, kinds.Count > 1);
                Dictionary<string, (double Y, Vector<double> X)> means = kinds.ToDictionary(
                    kind => kind.Key,
                    kind =>
                        (
                            kind.Average(pair => pair.Y),
                            kind.Select(pair => pair.X).Aggregate((a, b) => a + b) / kind.Count()
                        )
                );
                foreach (
                    (int family, string kind, double y, Vector<double> x) in kinds.SelectMany(
                        pairs => pairs
                    )
                )
                {
                    (double meanY, Vector<double> meanX) = means[kind];
                    for (int a = 0; a < predictors; a++)
                    {
                        scores[family, trait * predictors + a] += (y - meanY) * (x - meanX)[a];
                        for (int b = 0; b < predictors; b++)
                        {
                            slope[trait * predictors + a, trait * predictors + b] +=
                                (x - meanX)[a] * (x - meanX)[b];
                        }
                    }
                }
            }

            Matrix<double> clusters = CreateMatrix.Dense<double>(scores.RowCount / 2, k, (i, c) =>
                scores[2 * i, c] + scores[2 * i + 1, c]
            );
            (double chiSquare, double[] effects) = Project(
                scores.ColumnSums(),
                clusters.Transpose() * clusters,
                slope
            );
            ScanPoint point = scan.Points[position];
            Assert.Equal(chiSquare, point.ChiSquare, 1e-5);
            double[] reported =
            [
                .. point.Effect is double effect ? [effect] : Array.Empty<double>(),
                .. point.Extras.Select(extra => extra.Value),
            ];
            Assert.Equal(effects, reported, (a, b) => Math.Abs(a - b) < 1e-5);
            Assert.InRange(
                point.PValue!.Value,
                Tails.OneSided(point.ChiSquare) * (1 - 1e-9),
                Tails.ChiSquare(point.ChiSquare, k)
            );
            Assert.All(analysis.Families, (family, i) =>
                Assert.Equal(
                    scores[family, k - 1],
                    scan.Scores!.Values[i * k + k - 1][position],
                    1e-5
                )
            );
        }
    }

    [Fact]
    public void Independent_components_have_binomial_weights()
    {
        double[] identity = CreateMatrix.DenseIdentity<double>(4).ToRowMajorArray();
        Assert.Equal(
            [1 / 16.0, 4 / 16.0, 6 / 16.0, 4 / 16.0, 1 / 16.0],
            OrthantWeights.Of(identity, identity, 4)
        );
    }

    [Theory]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(6)]
    public void Orthant_weights_are_how_often_that_many_estimates_are_positive(int k)
    {
        const int Draws = 20_000;
        RandomStream random = new(k);
        Matrix<double> root = CreateMatrix.Dense<double>(k, k + 2, (_, _) =>
            0.5 + random.NextNormal()
        );
        Matrix<double> precision = root * root.Transpose();
        double[] curvature = precision.ToRowMajorArray();
        double[] estimate = new double[k];
        double[] weights = OrthantWeights.Of(precision.Inverse().ToRowMajorArray(), curvature, k);
        double[] counts = new double[k + 1];
        ConstrainedStep step = new(Constraints.NonNegative(k));
        for (int draw = 0; draw < Draws; draw++)
        {
            step.Solve(
                new double[k],
                (root * CreateVector.Dense(k + 2, _ => random.NextNormal())).ToArray(),
                curvature,
                estimate
            );
            counts[estimate.Count(value => value > 0)]++;
        }

        Assert.Equal(1, weights.Sum(), 1e-4);
        Assert.All(weights, (weight, df) =>
            Assert.Equal(
                weight,
                counts[df] / Draws,
                4 * Math.Sqrt(weight * (1 - weight) / Draws) + 1.0 / Draws
            )
        );
    }

    private static IEnumerable<Pair> Pairs(
        TraitSample sample,
        int trait,
        int position,
        Statistic statistic,
        bool allRelatives
    )
    {
        double[] all =
        [
            .. sample
                .Study.Families.SelectMany(family => family.Values[trait])
                .Where(double.IsFinite),
        ];
        double mean = all.Average();
        double variance = all.Average(value => (value - mean) * (value - mean));
        foreach ((int f, Family family) in sample.Study.Families.Index())
        {
            var ibd = sample.Ibd.Families[f];
            double Deviation(int first, int second) =>
                ibd.Pairs.ToList().IndexOf((first, second)) is int pair and >= 0
                    ? ibd.Sharing[pair][position] - 2 * family.Pedigree.Kinship(first, second)
                    : 0;
            foreach ((int pair, (int i, int j)) in ibd.Pairs.Index())
            {
                double a = family.Values[trait][i] - mean;
                double b = family.Values[trait][j] - mean;
                double both = ibd.Both![pair][position] - family.Pedigree.BothShared(i, j);
                Pedigree pedigree = family.Pedigree;
                bool areSibs = pedigree.AreFullSibs(i, j);
                double own = pedigree.Kinship(i, i) + pedigree.Kinship(j, j);
                string kind = allRelatives ? $"{pedigree.Kinship(i, j)} {own} {areSibs}" : "sibs";
                if ((allRelatives ? i != j : areSibs) && double.IsFinite(a + b))
                {
                    yield return statistic == Statistic.HasemanElston
                        ? new Pair(
                            f,
                            kind,
                            a * b / variance,
                            CreateVector.Dense([Deviation(i, j), both])
                        )
                        : new Pair(
                            f,
                            kind,
                            -(a - b) * (a - b) / 2 / variance,
                            CreateVector.Dense([
                                Deviation(i, j) - (Deviation(i, i) + Deviation(j, j)) / 2,
                                both,
                            ])
                        );
                }
            }
        }
    }

    /// <summary>Lin and Zou's (2), by least squares on every face of the orthant.</summary>
    private static (double ChiSquare, double[] Effects) Project(
        Vector<double> score,
        Matrix<double> variance,
        Matrix<double> slope
    )
    {
        int k = score.Count;
        (double ChiSquare, double[] Effects) best = (0, new double[k]);
        for (int face = 1; face < 1 << k; face++)
        {
            Matrix<double> axes = CreateMatrix.DenseIdentity<double>(k);
            axes = CreateMatrix.DenseOfColumnVectors(
                axes.EnumerateColumns().Where((_, c) => (face >> c & 1) == 1)
            );
            Matrix<double> weighted = variance.Solve(slope * axes).Transpose();
            Vector<double> effects = (weighted * slope * axes).Solve(weighted * score);
            double chiSquare = effects * (weighted * score);
            best =
                effects.Minimum() >= 0 && chiSquare > best.ChiSquare
                    ? (chiSquare, (axes * effects).ToArray())
                    : best;
        }

        return best;
    }

    private sealed record Pair(int Family, string Kind, double Y, Vector<double> X);
}
