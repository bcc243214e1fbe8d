using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// One batch's summaries along a grid, as [position][row][lane], with the entropy as a last row.
/// </summary>
/// <param name="values">
/// Holds them from <paramref name="start"/> on, and belongs to the caller.
/// </param>
internal sealed class BatchResult(
    FamilyBatch batch,
    int rows,
    int positions,
    bool hasEntropy,
    float[] values,
    int start
)
{
    private readonly int lanes = batch.Lanes;
    private readonly int stride = (rows + (hasEntropy ? 1 : 0)) * batch.Lanes;

    public FamilyBatch Batch => batch;

    public bool HasEntropy => hasEntropy;

    public static int Length(FamilyBatch batch, int rows, int positions) =>
        checked(positions * (rows + 1) * batch.Lanes);

    /// <summary>[row × lanes + lane].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<float> At(int position) => values.AsSpan(start + position * stride, rows * lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<float> Entropy(int position) =>
        values.AsSpan(start + position * stride + rows * lanes, lanes);

    /// <summary>One family's row, over the positions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float[] Row(int row, int lane)
    {
        float[] along = GC.AllocateUninitializedArray<float>(positions),
            from = values;
        for (
            int position = 0, i = start + row * lanes + lane;
            position < along.Length;
            position++, i += stride
        )
        {
            along[position] = from[i];
        }

        return along;
    }

    /// <summary>Adds the families' entropies at each position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddEntropyTo(double[] sums)
    {
        Vector256<float> used = Vector256.LessThan(
            Vector256<float>.Indices,
            Vector256.Create((float)batch.Members.Length)
        );
        for (int position = 0; position < sums.Length; position++)
        {
            Span<float> entropy = Entropy(position);
            sums[position] +=
                lanes == 1 ? entropy[0] : Vector256.Sum(Vector256.Create<float>(entropy) & used);
        }
    }
}
