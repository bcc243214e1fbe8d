using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Lane = System.Runtime.Intrinsics.Vector256<double>;

namespace LinkageSig.Numerics;

/// <summary>
/// Linear algebra on four independent problems at once, one in each lane. Matrices are row-major, n
/// × n.
/// </summary>
/// <remarks>
/// The width is fixed, so that sums have one order on any hardware. Wider vectors are slow where
/// the runtime has to split them.
/// </remarks>
internal static class DoubleLanes
{
    public const int Count = 4;

    /// <summary>The vectors that it takes to hold this many values.</summary>
    public static int Blocks(int values) => (values + Count - 1) / Count;

    /// <summary>
    /// Four values from <paramref name="start"/>; past the end of the row, its last value again.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lane Load(float[] row, int start) =>
        Vector256.WidenLower(
            (
                start + Count <= row.Length ? Vector128.Create(row, start) : LoadTail(row, start)
            ).ToVector256Unsafe()
        );

    /// <summary>Writes the lanes that fit in the row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Lane values, float[] row, int start)
    {
        Vector128<float> narrow = Vector128.Narrow(values.GetLower(), values.GetUpper());
        if (!narrow.TryCopyTo(row.AsSpan(start)))
        {
            for (int lane = 0; start + lane < row.Length; lane++)
            {
                row[start + lane] = narrow[lane];
            }
        }
    }

    /// <summary>One lane of each vector.</summary>
    public static double[] Extract(ReadOnlySpan<Lane> vectors, int lane)
    {
        var values = new double[vectors.Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = vectors[i][lane];
        }

        return values;
    }

    /// <summary>One lane of one vector, to write to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref double At(Lane[] vectors, int index, int lane) =>
        ref MemoryMarshal.Cast<Lane, double>(vectors.AsSpan())[index * Count + lane];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lane Dot(ReadOnlySpan<Lane> first, ReadOnlySpan<Lane> second)
    {
        Lane sum = Lane.Zero;
        second = second[..first.Length];
        for (int i = 0; i < first.Length; i++)
        {
            sum = Vector256.MultiplyAddEstimate(first[i], second[i], sum);
        }

        return sum;
    }

    /// <summary>The inner product with a vector that is the same in every lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lane Dot(ReadOnlySpan<double> first, ReadOnlySpan<Lane> second)
    {
        Lane sum = Lane.Zero;
        for (int i = 0; i < first.Length; i++)
        {
            sum = Vector256.MultiplyAddEstimate(Vector256.Create(first[i]), second[i], sum);
        }

        return sum;
    }

    /// <summary>y += ax, over the length of x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddMultiple(double a, ReadOnlySpan<Lane> x, Span<Lane> y)
    {
        Lane multiple = Vector256.Create(a);
        y = y[..x.Length];
        for (int i = 0; i < x.Length; i++)
        {
            y[i] = Vector256.MultiplyAddEstimate(multiple, x[i], y[i]);
        }
    }

    /// <summary>z += a x∘y, over the length of x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddProducts(
        double a,
        ReadOnlySpan<Lane> x,
        ReadOnlySpan<Lane> y,
        Span<Lane> z
    )
    {
        Lane multiple = Vector256.Create(a);
        y = y[..x.Length];
        z = z[..x.Length];
        for (int i = 0; i < x.Length; i++)
        {
            z[i] = Vector256.MultiplyAddEstimate(multiple * x[i], y[i], z[i]);
        }
    }

    /// <summary>tr(AB).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lane TraceOfProduct(ReadOnlySpan<Lane> first, ReadOnlySpan<Lane> second, int n)
    {
        Lane sum = Lane.Zero;
        for (int i = 0; i < n; i++)
        {
            Lane part = Lane.Zero;
            for (int j = 0; j < n; j++)
            {
                part = Vector256.MultiplyAddEstimate(first[i * n + j], second[j * n + i], part);
            }

            sum += part;
        }

        return sum;
    }

    /// <summary>Av, where n is the length of the product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Times(
        ReadOnlySpan<Lane> matrix,
        ReadOnlySpan<Lane> vector,
        Span<Lane> product
    )
    {
        // Two rows at a time share their loads, and overlap their chains of additions. An odd last
        // row is done twice.
        int n = product.Length;
        ref Lane cells = ref MemoryMarshal.GetReference(matrix[..(n * n)]);
        vector = vector[..n];
        for (int i = 0; i < n; i += 2)
        {
            int next = Math.Min(i + 1, n - 1);
            ref Lane upperRow = ref Unsafe.Add(ref cells, i * n);
            ref Lane lowerRow = ref Unsafe.Add(ref cells, next * n);
            Lane upper = Lane.Zero;
            Lane lower = Lane.Zero;
            for (int j = 0; j < vector.Length; j++)
            {
                upper = Vector256.MultiplyAddEstimate(
                    Unsafe.Add(ref upperRow, j),
                    vector[j],
                    upper
                );
                lower = Vector256.MultiplyAddEstimate(
                    Unsafe.Add(ref lowerRow, j),
                    vector[j],
                    lower
                );
            }

            product[i] = upper;
            product[next] = lower;
        }
    }

    /// <summary>AB for a symmetric B.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(
        ReadOnlySpan<Lane> first,
        ReadOnlySpan<Lane> symmetric,
        int n,
        Span<Lane> product,
        CancellationToken cancellation
    )
    {
        for (int i = 0; i < n; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            Times(symmetric, first.Slice(i * n, n), product.Slice(i * n, n));
        }
    }

    /// <summary>
    /// Replaces a symmetric matrix by its inverse, reading only the lower triangle. Sweeping every
    /// pivot leaves minus the inverse.
    /// </summary>
    /// <param name="column">Scratch, whose length is the order of the matrix.</param>
    /// <returns>
    /// ln |A|, or NaN in a lane where A is not clearly positive definite: a pivot is under 1e-8 of
    /// the first.
    /// </returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Lane Invert(Span<Lane> matrix, Span<Lane> column, CancellationToken cancellation)
    {
        // One logarithm serves many pivots, but not so many that their product leaves the range of
        // a double.
        const int PivotsPerLogarithm = 16;
        int n = column.Length;
        Lane logarithm = Lane.Zero;
        Lane product = Lane.One;
        Lane least = Vector256.Abs(matrix[0]) * 1e-8;
        for (int k = 0; k < n; k++)
        {
            cancellation.ThrowIfCancellationRequested();
            Lane pivot = matrix[k * n + k];
            product *= Vector256.ConditionalSelect(
                Vector256.GreaterThan(pivot, least),
                pivot,
                Vector256.Create(double.NaN)
            );
            if (k == n - 1 || k % PivotsPerLogarithm == PivotsPerLogarithm - 1)
            {
                logarithm += Vector256.Log(product);
                product = Lane.One;
            }

            Sweep(matrix, column, k);
        }

        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                matrix[j * n + i] = matrix[i * n + j] = -matrix[i * n + j];
            }
        }

        return logarithm;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sweep(Span<Lane> matrix, Span<Lane> column, int k)
    {
        int n = column.Length;
        for (int i = 0; i < column.Length; i++)
        {
            ref Lane cell = ref matrix[Math.Max(i, k) * n + Math.Min(i, k)];
            column[i] = cell;
            cell = Lane.Zero;
        }

        // With the pivot's row and column cleared and −1 in its place, one rank-one update writes
        // them too.
        Lane reciprocal = -Lane.One / column[k];
        column[k] = -Lane.One;
        for (int i = 0; i < column.Length; i++)
        {
            Lane factor = column[i] * reciprocal;
            Span<Lane> row = matrix.Slice(i * n, i + 1);
            Span<Lane> part = column[..row.Length];
            for (int j = 0; j < row.Length; j++)
            {
                row[j] = Vector256.MultiplyAddEstimate(factor, part[j], row[j]);
            }
        }
    }

    private static Vector128<float> LoadTail(float[] row, int start)
    {
        Span<float> padded = stackalloc float[Count];
        padded.Fill(row[^1]);
        row.AsSpan(start).CopyTo(padded);
        return Vector128.Create<float>(padded);
    }
}
