using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace LinkageSig.Numerics;

/// <summary>Products of short vectors and small row-major square matrices.</summary>
internal static class SmallMatrix
{
    // Up to here a plain loop is faster than the call.
    private const int LongestLoop = 16;

    /// <summary>The inner product over the length of the first vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        if (first.Length > LongestLoop)
        {
            return TensorPrimitives.Dot(first, second[..first.Length]);
        }

        double sum = 0;
        for (int i = 0; i < first.Length; i++)
        {
            sum += first[i] * second[i];
        }

        return sum;
    }

    /// <summary>ABA, for symmetric matrices.</summary>
    public static double[] Sandwich(double[] outer, double[] inner, int n)
    {
        double[] result = new double[n * n];
        double[] row = new double[n];
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
            {
                row[j] = Dot(outer.AsSpan(i * n, n), inner.AsSpan(j * n));
            }

            for (int j = 0; j <= i; j++)
            {
                result[i * n + j] = result[j * n + i] = Dot(row, outer.AsSpan(j * n));
            }
        }

        return result;
    }

    /// <summary>Av.</summary>
    public static double[] Times(double[] matrix, ReadOnlySpan<double> vector)
    {
        var product = new double[vector.Length];
        for (int i = 0; i < product.Length; i++)
        {
            product[i] = Dot(vector, matrix.AsSpan(i * product.Length));
        }

        return product;
    }
}
