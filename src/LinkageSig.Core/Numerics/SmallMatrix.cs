namespace LinkageSig.Numerics;

/// <summary>Products of small row-major square matrices.</summary>
internal static class SmallMatrix
{
    /// <summary>ABA, for symmetric matrices.</summary>
    public static double[] Sandwich(double[] outer, double[] inner, int n)
    {
        double[] result = new double[n * n],
            row = new double[n];
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
            {
                row[j] = Cholesky.Dot(outer.AsSpan(i * n, n), inner.AsSpan(j * n));
            }

            for (int j = 0; j <= i; j++)
            {
                result[i * n + j] = result[j * n + i] = Cholesky.Dot(row, outer.AsSpan(j * n));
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
            product[i] = Cholesky.Dot(vector, matrix.AsSpan(i * product.Length));
        }

        return product;
    }
}
