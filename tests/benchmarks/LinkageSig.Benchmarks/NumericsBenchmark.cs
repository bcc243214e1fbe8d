using System.Numerics.Tensors;
using LinkageSig.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Random;
using MathNet.Numerics.RootFinding;

namespace LinkageSig.Benchmarks;

/// <summary>The seconds of one call: first of our routine, and then of the library's.</summary>
internal static class NumericsBenchmark
{
    // Short, so that most rounds are not interrupted.
    private const double RoundSeconds = 2e-4;

    private sealed record Contest(string Name, Func<double> Ours, Func<double> Library);

    /// <param name="arguments">Rounds.</param>
    public static IEnumerable<(string Case, double Seconds)> Run(string[] arguments)
    {
        int rounds = Array.ConvertAll(arguments, int.Parse)[0];
        MathNet.Numerics.Control.UseSingleThread();
        Contest[] contests =
        [
            .. OfMatrices(4),
            .. OfMatrices(12),
            .. OfMatrices(100),
            Eigensystem(3),
            Eigensystem(6),
            Maximum(),
            .. OfDraws(),
        ];
        (string, double)[] Measure() =>
            [
                .. contests.SelectMany(contest =>
                    new[] { contest.Ours, contest.Library }.Select(call =>
                        (contest.Name, Time(call, rounds))
                    )
                ),
            ];

        // The runtime optimises a library's code only after it has run for a while.
        Measure();
        Measure();
        return Measure();
    }

    private static double Time(Func<double> call, int rounds)
    {
        double sink = 0;
        int calls = 1;
        void Round()
        {
            for (int i = 0; i < calls; i++)
            {
                sink += call();
            }
        }

        while (Timing.Median(3, Round) < RoundSeconds)
        {
            calls *= 2;
        }

        return Timing.Median(rounds, Round) / calls;
    }

    private static Matrix<double> Covariance(int n) =>
        CreateMatrix.Dense(n, n, (i, j) => Math.Pow(0.5, Math.Abs(i - j)));

    private static Contest[] OfMatrices(int n)
    {
        Matrix<double> matrix = Covariance(n);
        Vector<double> row = matrix.Row(0);
        double[] cells = matrix.ToRowMajorArray();
        double[] vector = row.ToArray();
        var factor = new double[n * n];
        double Factor()
        {
            cells.CopyTo(factor, 0);
            Cholesky.TryFactor(factor, n);
            return factor[0];
        }

        return
        [
            new($"Cholesky factor: {n}", Factor, () => matrix.Cholesky().Factor[0, 0]),
            new(
                $"Inverse: {n}",
                () => Cholesky.Inverse(cells, n)![0],
                () => matrix.Inverse()[0, 0]
            ),
            new(
                $"Sandwich: {n}",
                () => SmallMatrix.Sandwich(cells, cells, n)[0],
                () => (matrix * matrix * matrix)[0, 0]
            ),
            new(
                $"Matrix by vector: {n}",
                () => SmallMatrix.Times(cells, vector)[0],
                () => (matrix * row)[0]
            ),
            new(
                $"Dot product: {n}",
                () => SmallMatrix.Dot(vector, vector),
                () => TensorPrimitives.Dot<double>(vector, vector)
            ),
        ];
    }

    private static Contest Eigensystem(int n)
    {
        Matrix<double> matrix = Covariance(n);
        double[] cells = matrix.ToRowMajorArray();
        var values = new double[n * n];
        var vectors = new double[n * n];
        double Jacobi()
        {
            cells.CopyTo(values, 0);
            JacobiEigen.Diagonalise(values, n, vectors, 1e-10);
            return values[0];
        }

        return new($"Eigensystem: {n}", Jacobi, () => matrix.Evd(Symmetricity.Symmetric).D[0, 0]);
    }

    private static Contest Maximum()
    {
        Admixture curve = new();
        return new(
            "Line search: 100 families",
            () => LineSearch.Maximise(curve, 0.3, 1).Value,
            () => curve.At(Brent.FindRoot(x => curve.At(x).Slope, 0, 1, 1e-4)).Value
        );
    }

    private static Contest[] OfDraws()
    {
        RandomStream ours = new(1);
        Xoshiro256StarStar theirs = new(1, threadSafe: false);
        BinomialSampler binomial = new(0.1);
        float[] weights = [.. Enumerable.Range(1, 64).Select(weight => (float)weight)];
        double[] masses = Array.ConvertAll(weights, weight => (double)weight);
        return
        [
            new("Uniform draw", ours.NextDouble, theirs.NextDouble),
            new("Normal draw", ours.NextNormal, () => Normal.Sample(theirs, 0, 1)),
            new(
                "Chi-square draw",
                () => ours.NextChiSquare(5),
                () => Gamma.Sample(theirs, 2.5, 0.5)
            ),
            new(
                "Binomial draw: 200 trials",
                () => binomial.Next(ours, 200),
                () => Binomial.Sample(theirs, 0.1, 200)
            ),
            new(
                "Poisson draw: mean 50",
                () => BinomialSampler.NextPoisson(ours, 50),
                () => Poisson.Sample(theirs, 50)
            ),
            new(
                "Weighted draw: 64",
                () => Roulette.Spin(weights, ours),
                () => Categorical.Sample(theirs, masses)
            ),
        ];
    }

    /// <summary>The log-likelihood of the share of linked families.</summary>
    private sealed class Admixture : ILikelihoodCurve
    {
        private readonly double[] excesses =
        [
            .. Enumerable.Range(0, 100).Select(family => family % 3 == 0 ? 3 : -0.8),
        ];

        public (double Value, double Slope, double Curvature) At(double x)
        {
            (double value, double slope, double curvature) = (0, 0, 0);
            foreach (double excess in excesses)
            {
                double rate = excess / (1 + x * excess);
                value += Math.Log(1 + x * excess);
                slope += rate;
                curvature -= rate * rate;
            }

            return (value, slope, curvature);
        }
    }
}
