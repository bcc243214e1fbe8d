using LinkageSig.Scans.Multivariate.RankOne;
using LinkageSig.Tests.Scans.Multivariate.RankOne;
using MathNet.Numerics.LinearAlgebra;

namespace LinkageSig.Tests.Scans.Multivariate.Semidefinite;

/// <summary>
/// Lin and Zou's (2) on the semi-definite cone, by a barrier method on dense matrices.
/// </summary>
internal static class SemidefiniteOracle
{
    /// <summary>W, and the packed A that reaches it.</summary>
    public static (double Statistic, Vector<double> Elements) Project(
        int order,
        Vector<double> score,
        Matrix<double> variance,
        Matrix<double> slope
    )
    {
        Matrix<double> precision = variance.Inverse();
        Matrix<double> information = slope.Transpose() * precision * slope;
        Vector<double> gradient = slope.Transpose() * precision * score;
        Matrix<double>[] basis = RankOneOracle.Basis(order);
        Vector<double> b = CreateVector.DenseOfEnumerable(
            Packed.Pairs(order).Select(pair => pair.P == pair.Q ? 1.0 : 0)
        );

        // Damped Newton steps on t (2 g·b − b′Ib) + ln det A stay inside the cone.
        for (double t = 0.01; t < 1e8; t *= 8)
        {
            for (double decrement = 1; decrement > 0.05; )
            {
                Matrix<double> inverse = basis
                    .Zip(b, (unit, element) => unit * element)
                    .Aggregate((sum, term) => sum + term)
                    .Inverse();
                Matrix<double>[] terms = Array.ConvertAll(basis, unit => inverse * unit);
                Vector<double> rise =
                    2 * t * (gradient - information * b)
                    + CreateVector.DenseOfEnumerable(terms.Select(term => term.Trace()));
                Vector<double> step = (
                    2 * t * information + RankOneOracle.TracesOfProducts(terms)
                ).Solve(rise);
                decrement = Math.Sqrt(step * rise);
                b += step / (1 + decrement);
            }
        }

        Vector<double> residual = score - slope * b;
        return (score * precision * score - residual * precision * residual, b);
    }
}
