using System.Runtime.CompilerServices;

namespace LinkageSig.Numerics;

/// <summary>
/// A = LL′ for small symmetric matrices, in place and without allocation. Matrices are row-major, n
/// × n.
/// </summary>
internal static class Cholesky
{
    /// <summary>
    /// Replaces A by L, reading only the lower triangle. False when A is not positive definite.
    /// </summary>
    public static bool TryFactor(Span<double> matrix, int n) => FactorLeading(matrix, n, 0) == n;

    /// <summary>
    /// Factors up to the first column that those before it explain, and returns its index, or n
    /// when there is none.
    /// </summary>
    /// <param name="tolerance">
    /// The share of a diagonal element that must be left unexplained.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int FactorLeading(Span<double> matrix, int n, double tolerance)
    {
        for (int i = 0; i < n; i++)
        {
            Span<double> row = matrix.Slice(i * n, n);
            SolveLower(matrix, n, row[..i]);
            double pivot = row[i] - SmallMatrix.Dot(row[..i], row);
            if (!(pivot > tolerance * Math.Abs(row[i])))
            {
                return i;
            }

            row[i] = Math.Sqrt(pivot);
            row[(i + 1)..].Clear();
        }

        return n;
    }

    /// <summary>Replaces b by L⁻¹b. A b shorter than n uses the leading block of L.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SolveLower(ReadOnlySpan<double> factor, int n, Span<double> vector)
    {
        for (int i = 0; i < vector.Length; i++)
        {
            vector[i] =
                (vector[i] - SmallMatrix.Dot(vector[..i], factor[(i * n)..])) / factor[i * n + i];
        }
    }

    /// <summary>Replaces b by A⁻¹b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Solve(ReadOnlySpan<double> factor, int n, Span<double> vector)
    {
        SolveLower(factor, n, vector);
        for (int i = n - 1; i >= 0; i--)
        {
            double solved = vector[i] / factor[i * n + i];
            vector[i] = solved;
            for (int j = 0; j < i; j++)
            {
                vector[j] -= factor[i * n + j] * solved;
            }
        }
    }

    /// <summary>Writes the whole of A⁻¹, which must not overlap L.</summary>
    public static void Invert(ReadOnlySpan<double> factor, int n, Span<double> inverse)
    {
        inverse[..(n * n)].Clear();
        for (int i = 0; i < n; i++)
        {
            inverse[i * n + i] = 1;
            Solve(factor, n, inverse.Slice(i * n, n));
        }
    }

    /// <summary>A⁻¹ as a new matrix, or null when A is not positive definite.</summary>
    public static double[]? Inverse(ReadOnlySpan<double> matrix, int n)
    {
        double[] factor = matrix.ToArray();
        if (!TryFactor(factor, n))
        {
            return null;
        }

        var inverse = new double[n * n];
        Invert(factor, n, inverse);
        return inverse;
    }

    /// <summary>ln |A|.</summary>
    public static double LogDeterminant(ReadOnlySpan<double> factor, int n)
    {
        double sum = 0;
        for (int i = 0; i < n; i++)
        {
            sum += Math.Log(factor[i * n + i]);
        }

        return 2 * sum;
    }
}
