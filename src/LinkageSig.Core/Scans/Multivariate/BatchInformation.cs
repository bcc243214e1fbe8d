using System.Runtime.CompilerServices;
using LinkageSig.Numerics;
using LinkageSig.Scans.Multivariate.RankOne;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace LinkageSig.Scans.Multivariate;

/// <summary>
/// Han and Chang's equation (5), ½ tr(W ∂Σ W ∂Σ), for a batch of families at fixed parameters.
/// </summary>
/// <remarks>
/// Each ∂Σ is a matrix P among people times one element among traits, so the trace is a sum of
/// terms tr(Wₛₚ P W_qr P′) over blocks of W.
/// </remarks>
internal sealed class BatchInformation
{
    private readonly JointLayout layout;
    private readonly JointBatch batch;
    private readonly Lanes[] precision;
    private readonly Lanes[] heritable;
    private readonly Lanes[] environmental;

    public BatchInformation(JointLayout layout, JointBatch batch, Lanes[] precision)
    {
        this.layout = layout;
        this.batch = batch;
        this.precision = precision;
        heritable = new Lanes[batch.Rows * batch.Rows];
        environmental = new Lanes[batch.Rows * batch.Rows];
        var unused = new Lanes[heritable.Length];
        Multiply(batch.Relationship, batch.Size, heritable, unused);
        Multiply(Identity(), batch.Size, environmental, unused);
    }

    /// <summary>Adds the rows of A, to a matrix with a column for each of θ.</summary>
    /// <param name="scratch">Twice the size of W.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddLocus(ReadOnlySpan<Lanes> excess, Span<Lanes> information, Span<Lanes> scratch)
    {
        Span<Lanes> product = scratch[..heritable.Length];
        Span<Lanes> transposed = scratch[heritable.Length..];
        Multiply(excess, batch.Varying, product, transposed);
        AddTraces(transposed, batch.Varying, product, information);
        AddTraces(transposed, batch.Varying, heritable, information[layout.Heritable..]);
        AddTraces(transposed, batch.Varying, environmental, information[layout.Environmental..]);
    }

    /// <summary>
    /// Adds the rows of H, E and the means, which do not depend on the position. A's columns are
    /// left alone.
    /// </summary>
    public void AddNuisance(Span<Lanes> information)
    {
        Lanes[] product = new Lanes[heritable.Length];
        Lanes[] transposed = new Lanes[heritable.Length];
        foreach (
            (int first, Lanes[] people) in new[]
            {
                (layout.Heritable, batch.Relationship),
                (layout.Environmental, Identity()),
            }
        )
        {
            Multiply(people, batch.Size, product, transposed);
            AddTraces(
                transposed,
                batch.Size,
                heritable,
                information[(first * layout.Count + layout.Heritable)..]
            );
            AddTraces(
                transposed,
                batch.Size,
                environmental,
                information[(first * layout.Count + layout.Environmental)..]
            );
        }

        int n = batch.Size;
        for (int a = 0; a < layout.Coefficients; a++)
        {
            for (int b = 0; b < layout.Coefficients; b++)
            {
                for (int i = 0; i < n; i++)
                {
                    ReadOnlySpan<Lanes> row = precision.AsSpan(
                        (batch.TraitOfCoefficient[a] * n + i) * batch.Rows
                            + batch.TraitOfCoefficient[b] * n,
                        n
                    );
                    information[(layout.Means + a) * layout.Count + layout.Means + b] +=
                        batch.Design[a * n + i] * DoubleLanes.Dot(row, batch.Design.AsSpan(b * n));
                }
            }
        }
    }

    private Lanes[] Identity() =>
        [
            .. Enumerable
                .Range(0, batch.Size * batch.Size)
                .Select(i => i % (batch.Size + 1) == 0 ? Lanes.One : default),
        ];

    /// <summary>
    /// Writes each Wₛₚ P as a contiguous block, and likewise its transpose, so that a trace is a
    /// dot product.
    /// </summary>
    /// <param name="seats">
    /// P is zero beyond these. The transpose's later rows are not written, since no trace reads
    /// them.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply(
        ReadOnlySpan<Lanes> people,
        int seats,
        Span<Lanes> product,
        Span<Lanes> transposed
    )
    {
        int n = batch.Size;
        for (int s = 0, block = 0; s < layout.Traits; s++)
        {
            for (int p = 0; p < layout.Traits; p++, block += n * n)
            {
                for (int i = 0; i < n; i++)
                {
                    ReadOnlySpan<Lanes> row = precision.AsSpan(
                        (s * n + i) * batch.Rows + p * n,
                        seats
                    );
                    for (int j = 0; j < seats; j++)
                    {
                        product[block + i * n + j] = transposed[block + j * n + i] =
                            DoubleLanes.Dot(row, people[(j * n)..]);
                    }

                    for (int j = seats; j < n; j++)
                    {
                        product[block + i * n + j] = default;
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTraces(
        ReadOnlySpan<Lanes> transposed,
        int seats,
        ReadOnlySpan<Lanes> product,
        Span<Lanes> information
    )
    {
        int k = layout.Traits;
        int size = batch.Size * batch.Size;
        int used = seats * batch.Size;
        for (int p = 0, row = 0; p < k; p++)
        {
            for (int q = 0; q <= p; q++, row += layout.Count)
            {
                for (int r = 0, column = row; r < k; r++)
                {
                    for (int s = 0; s <= r; s++, column++)
                    {
                        // Exchanging p with q, and r with s, transposes the product and leaves its
                        // trace. So two of the four terms suffice.
                        Lanes trace = DoubleLanes.Dot(
                            transposed.Slice((s * k + p) * size, used),
                            product[((q * k + r) * size)..]
                        );
                        if (p != q && r != s)
                        {
                            trace += DoubleLanes.Dot(
                                transposed.Slice((r * k + p) * size, used),
                                product[((q * k + s) * size)..]
                            );
                        }

                        information[column] += p == q && r == s ? trace * 0.5 : trace;
                    }
                }
            }
        }
    }
}
