using System.Runtime.CompilerServices;

namespace LinkageSig.Numerics;

/// <summary>
/// The eigensystem of a small symmetric matrix, without allocation and to no more accuracy than the
/// caller needs.
/// </summary>
internal static class JacobiEigen
{
    private const int MaxSweeps = 30;

    /// <summary>
    /// Rotates a row-major matrix until its diagonal holds the eigenvalues. Row i of the vectors
    /// belongs to the i-th.
    /// </summary>
    /// <param name="tolerance">
    /// An element is left alone once it is below this share of the largest positive eigenvalue.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Diagonalise(
        Span<double> matrix,
        int n,
        Span<double> vectors,
        double tolerance
    )
    {
        vectors.Clear();
        double largestElement = 0;
        for (int i = 0; i < n; i++)
        {
            vectors[i * n + i] = 1;
            largestElement = Math.Max(largestElement, Math.Abs(matrix[i * n + i]));
        }

        bool rotated = true;
        for (int sweep = 0; rotated && sweep < MaxSweeps; sweep++)
        {
            rotated = false;
            double negligible = Math.Max(
                tolerance * matrix[IndexOfLargest(matrix, n) * (n + 1)],
                1e-16 * largestElement
            );
            for (int p = 1; p < n; p++)
            {
                for (int q = 0; q < p; q++)
                {
                    if (Math.Abs(matrix[p * n + q]) > negligible)
                    {
                        Rotate(matrix, n, vectors, p, q);
                        rotated = true;
                    }
                }
            }
        }
    }

    /// <summary>The row with the largest diagonal element.</summary>
    public static int IndexOfLargest(ReadOnlySpan<double> matrix, int n)
    {
        int largest = 0;
        for (int i = 1; i < n; i++)
        {
            largest = matrix[i * (n + 1)] > matrix[largest * (n + 1)] ? i : largest;
        }

        return largest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Rotate(Span<double> matrix, int n, Span<double> vectors, int p, int q)
    {
        Span<double> rowP = matrix.Slice(p * n, n);
        Span<double> rowQ = matrix.Slice(q * n, n);
        Span<double> vectorP = vectors.Slice(p * n, n);
        Span<double> vectorQ = vectors.Slice(q * n, n);
        double pp = rowP[p];
        double qq = rowQ[q];
        double pq = rowP[q];
        double half = (qq - pp) / 2;
        double radius = Math.CopySign(Math.Sqrt(half * half + pq * pq), half);
        double adjacent = half + radius;
        double shift = radius - half;
        double scale = 1 / Math.Sqrt(2 * radius * adjacent);
        double cosine = adjacent * scale;
        double sine = pq * scale;
        for (int i = 0; i < rowP.Length; i++)
        {
            double x = rowP[i];
            double y = rowQ[i];
            matrix[i * n + p] = rowP[i] = cosine * x - sine * y;
            matrix[i * n + q] = rowQ[i] = sine * x + cosine * y;
            (vectorP[i], vectorQ[i]) = (
                cosine * vectorP[i] - sine * vectorQ[i],
                sine * vectorP[i] + cosine * vectorQ[i]
            );
        }

        rowP[p] = pp - shift;
        rowQ[q] = qq + shift;
        rowP[q] = rowQ[p] = 0;
    }
}
