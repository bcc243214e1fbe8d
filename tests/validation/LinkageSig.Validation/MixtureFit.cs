using LinkageSig.Significance.Analytic;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;
using MathNet.Numerics.RootFinding;

namespace LinkageSig.Validation;

/// <summary>
/// The maximum of Feng, Chen and Thompson's pseudo-likelihood for (8), by their EM algorithm and by
/// a general optimiser.
/// </summary>
internal sealed class MixtureFit
{
    private const int MostRounds = 20_000;
    private const double Tolerance = 1e-9;

    // The likelihood depends on a maximum only through its log, which is pooled in bins.
    private const double BinWidth = 0.02;

    private readonly (double Length, (double X, double Count)[] Bins)[] samples;

    public MixtureFit(IEnumerable<KeyValuePair<int, double[]>> maximaByLength) =>
        samples = [.. maximaByLength.Select(sample => ((double)sample.Key, Bin(sample.Value)))];

    public MixtureSlopes ByEm()
    {
        MixtureSlopes slopes = MixtureSlopes.Printed;
        for (int round = 0; round < MostRounds; round++)
        {
            Expected[] expected = Array.ConvertAll(samples, sample =>
                Expect(new(sample.Length) { Slopes = slopes }, sample.Bins)
            );
            Vector<double> logit = ToVector(slopes).SubVector(0, 2) + LogisticStep(expected);
            MixtureSlopes next = new(
                logit[0],
                logit[1],
                DegreesSlope(1, [.. expected.Select(each => each.First)]),
                DegreesSlope(2, [.. expected.Select(each => each.Second)])
            );
            if ((ToVector(next) - ToVector(slopes)).InfinityNorm() < Tolerance)
            {
                return next;
            }

            slopes = next;
        }

        throw new InvalidOperationException("The EM algorithm did not converge.");
    }

    public MixtureSlopes BySimplex(MixtureSlopes start)
    {
        static MixtureSlopes ToSlopes(Vector<double> x) =>
            new(x[0], x[1], Math.Abs(x[2]), Math.Abs(x[3]));
        IObjectiveFunction loss = ObjectiveFunction.Value(x => -LogLikelihood(ToSlopes(x)));
        return ToSlopes(
            NelderMeadSimplex.Minimum(loss, ToVector(start), 1e-12, MostRounds).MinimizingPoint
        );
    }

    public double LogLikelihood(MixtureSlopes slopes) =>
        samples.Sum(sample =>
        {
            TriangleMixture mixture = new(sample.Length) { Slopes = slopes };
            return sample.Bins.Sum(bin =>
                bin.Count
                * Math.Log(
                    mixture.FirstWeight * ChiSquared.PDF(mixture.FirstDegrees, bin.X)
                        + (1 - mixture.FirstWeight) * ChiSquared.PDF(mixture.SecondDegrees, bin.X)
                )
            );
        });

    private static Vector<double> ToVector(MixtureSlopes slopes) =>
        CreateVector.Dense([slopes.A2, slopes.A3, slopes.B2, slopes.C2]);

    private static (double, double)[] Bin(double[] maxima) =>
        [
            .. maxima
                .Where(maximum => maximum > 0)
                .Select(maximum => Math.Log(maximum))
                .GroupBy(log => Math.Floor(log / BinWidth))
                .Select(bin => (Math.Exp(bin.Average()), (double)bin.Count())),
        ];

    private static Expected Expect(TriangleMixture mixture, (double X, double Count)[] bins)
    {
        // The log odds of the second component are linear in ln(x/2).
        double slope = (mixture.SecondDegrees - mixture.FirstDegrees) / 2;
        double intercept =
            Math.Log(1 / mixture.FirstWeight - 1)
            + SpecialFunctions.GammaLn(mixture.FirstDegrees / 2)
            - SpecialFunctions.GammaLn(mixture.SecondDegrees / 2);
        Component first = new(mixture.Length);
        Component second = new(mixture.Length);
        foreach ((double x, double count) in bins)
        {
            double log = Math.Log(x / 2);
            double share = SpecialFunctions.Logistic(intercept + slope * log);
            first = first.With(count * (1 - share), log);
            second = second.With(count * share, log);
        }

        return new Expected(mixture, first, second);
    }

    /// <summary>
    /// One Newton step for a₂ and a₃, which has the fixed point of a full M-step.
    /// </summary>
    private static Vector<double> LogisticStep(Expected[] expected)
    {
        Vector<double> score = CreateVector.Dense<double>(2);
        Matrix<double> information = CreateMatrix.Dense<double>(2, 2);
        foreach ((TriangleMixture mixture, Component first, Component second) in expected)
        {
            Vector<double> x = CreateVector.Dense([Math.Sqrt(mixture.Length), mixture.Length]);
            double count = first.Count + second.Count;
            double p = mixture.FirstWeight;
            score += (first.Count - count * p) * x;
            information += count * p * (1 - p) * x.OuterProduct(x);
        }

        return information.Solve(score);
    }

    private static double DegreesSlope(double atZero, Component[] parts)
    {
        double Score(double slope) =>
            parts.Sum(part =>
                part.Length
                * (
                    part.Logs
                    - part.Count * SpecialFunctions.DiGamma((atZero + slope * part.Length) / 2)
                )
            );
        return Brent.FindRoot(Score, -0.99 * atZero / parts.Max(part => part.Length), 1, 1e-6);
    }

    /// <summary>The expected number of one component's maxima, and their sum of ln(x/2).</summary>
    private readonly record struct Component(double Length, double Count = 0, double Logs = 0)
    {
        public Component With(double count, double log) =>
            new(Length, Count + count, Logs + count * log);
    }

    private sealed record Expected(TriangleMixture Mixture, Component First, Component Second);
}
