using System.Runtime.CompilerServices;
using LinkageSig.Numerics;

namespace LinkageSig.Scans.Multivariate.RankOne;

/// <summary>A symmetric matrix as its lower triangle, by rows: 11, 21, 22, 31 and so on.</summary>
/// <remarks>
/// The isometric form multiplies the elements off the diagonal by √2, so that a dot product is the
/// trace of a matrix product.
/// </remarks>
internal static class Packed
{
    private const double Root2 = 1.4142135623730951;

    public static int Length(int order) => order * (order + 1) / 2;

    public static int Index(int p, int q) => p >= q ? Length(p) + q : Length(q) + p;

    public static (int P, int Q)[] Pairs(int order) =>
        [
            .. Enumerable
                .Range(0, order)
                .SelectMany(p => Enumerable.Range(0, p + 1).Select(q => (p, q))),
        ];

    /// <summary>What the isometric form multiplies an element by.</summary>
    public static double Weight(int p, int q) => p == q ? 1 : Root2;

    /// <summary>Writes the row-major matrix of an isometric form.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void UnpackIsometric(ReadOnlySpan<double> packed, int order, Span<double> matrix)
    {
        for (int p = 0, next = 0; p < order; p++)
        {
            for (int q = 0; q < p; q++)
            {
                matrix[p * order + q] = matrix[q * order + p] = packed[next++] * (1 / Root2);
            }

            matrix[p * order + p] = packed[next++];
        }
    }

    /// <summary>
    /// For an isometric form of S. Its eigenvalues are below the limit exactly when limit − S has a
    /// Cholesky factor.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool EigenvaluesAreBelow(ReadOnlySpan<double> packed, int order, double limit)
    {
        Span<double> matrix = stackalloc double[order * order];
        for (int p = 0, next = 0; p < order; p++)
        {
            for (int q = 0; q < p; q++)
            {
                matrix[p * order + q] = packed[next++] * (-1 / Root2);
            }

            matrix[p * order + p] = limit - packed[next++];
        }

        return Cholesky.TryFactor(matrix, order);
    }

    /// <summary>Writes the isometric form of (xy′ + yx′)/2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void IsometricProduct(
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> y,
        Span<double> packed
    )
    {
        for (int p = 0, next = 0; p < x.Length; p++)
        {
            for (int q = 0; q <= p; q++)
            {
                packed[next++] = Weight(p, q) * (x[p] * y[q] + x[q] * y[p]) / 2;
            }
        }
    }
}
