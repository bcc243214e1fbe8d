using System.Buffers;

namespace LinkageSig.Inheritance.Exact;

/// <summary>Every batch's summaries along a grid, in the order of the engine's batches.</summary>
internal sealed class MultipointResult : IDisposable
{
    // The pool keeps only a few arrays of each size, so small batches share one.
    private const int SlabLength = 1 << 20;

    private readonly List<float[]> slabs = [];
    private readonly int positions;
    private readonly bool hasEntropy;

    /// <param name="summaries">[group].</param>
    public MultipointResult(
        IReadOnlyList<FamilyBatch> batches,
        IReadOnlyList<IPosteriorSummary> summaries,
        int positions,
        bool hasEntropy
    )
    {
        (this.positions, this.hasEntropy) = (positions, hasEntropy);
        Batches = new BatchResult[batches.Count];
        long left = 0;
        foreach (FamilyBatch batch in batches)
        {
            left += BatchResult.Length(batch, summaries[batch.Group].Rows, positions);
        }

        for (int index = 0, used = 0; index < batches.Count; index++)
        {
            int rows = summaries[batches[index].Group].Rows,
                length = BatchResult.Length(batches[index], rows, positions);
            if (index == 0 || length > slabs[^1].Length - used)
            {
                slabs.Add(
                    ArrayPool<float>.Shared.Rent(Math.Max(length, (int)Math.Min(left, SlabLength)))
                );
                used = 0;
            }

            Batches[index] = new BatchResult(
                batches[index],
                rows,
                positions,
                hasEntropy,
                slabs[^1],
                used
            );
            (used, left) = (used + length, left - length);
        }
    }

    public BatchResult[] Batches { get; }

    /// <summary>Null unless it was asked for.</summary>
    public Entropy? Entropy()
    {
        if (!hasEntropy)
        {
            return null;
        }

        var remaining = new double[positions];
        double bits = 0;
        double unknowable = 0;
        foreach (BatchResult result in Batches)
        {
            bits += result.Batch.Members.Length * result.Batch.Kernels.Space.Bits;
            unknowable += result.Batch.UnknowableBits;
            result.AddEntropyTo(remaining);
        }

        return new Entropy(bits, unknowable, remaining);
    }

    public void Dispose() => slabs.ForEach(slab => ArrayPool<float>.Shared.Return(slab));
}
