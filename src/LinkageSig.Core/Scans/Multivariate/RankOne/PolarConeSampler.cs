using System.Runtime.CompilerServices;
using LinkageSig.Numerics;
using MathNet.Numerics;

namespace LinkageSig.Scans.Multivariate.RankOne;

/// <summary>
/// Estimates P(W = 0): the chance that the score matrix is negative definite, which is 1e-4 for
/// five traits and 3e-14 for ten.
/// </summary>
/// <remarks>
/// A Wishart matrix gives a direction inside that cone. Its weight is the ratio of the normal and
/// Wishart densities of directions.
/// </remarks>
internal sealed class PolarConeSampler
{
    private readonly DenseMap standardising;
    private readonly int order;
    private readonly int degrees;
    private readonly double logConstant;

    /// <param name="metric">Of full rank.</param>
    public PolarConeSampler(RankOneMetric metric)
    {
        // One more degree of freedom would give the weights an infinite variance.
        order = metric.Order;
        degrees = metric.Order + 2;
        standardising = new DenseMap(metric.InverseRoot);
        double half = Packed.Length(order) / 2.0;
        double normal =
            SpecialFunctions.GammaLn(half)
            - Math.Log(2)
            - half * Math.Log(Math.PI)
            + Math.Log(Math.Abs(metric.InverseRoot.Determinant()));

        // The multivariate gamma function, with the Jacobian of the isometric form.
        double wishart =
            SpecialFunctions.GammaLn(order * degrees / 2.0)
            - order * (order - 1) / 4.0 * Math.Log(2 * Math.PI)
            - Enumerable.Range(0, order).Sum(p => SpecialFunctions.GammaLn((degrees - p) / 2.0));
        logConstant = normal - wishart;
    }

    /// <summary>One unbiased estimate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Draw(RandomStream random)
    {
        // Bartlett's factor of the Wishart matrix.
        Span<double> factor = stackalloc double[order * order];
        Span<double> matrix = stackalloc double[Packed.Length(order)];
        double trace = 0;
        double rootDeterminant = 1;
        for (int p = 0; p < order; p++)
        {
            for (int q = 0; q <= p; q++)
            {
                factor[p * order + q] =
                    q < p ? random.NextNormal() : Math.Sqrt(random.NextChiSquare(degrees - p));
                matrix[Packed.Index(p, q)] =
                    Packed.Weight(p, q)
                    * SmallMatrix.Dot(factor.Slice(q * order, q + 1), factor[(p * order)..]);
            }

            trace += matrix[Packed.Index(p, p)];
            rootDeterminant *= factor[p * order + p];
        }

        return Math.Exp(
                logConstant
                    - matrix.Length / 2.0 * Math.Log(standardising.SquaredLength(matrix))
                    + order * degrees / 2.0 * Math.Log(trace)
            ) / rootDeterminant;
    }
}
