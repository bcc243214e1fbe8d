using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LinkageSig.Numerics;

namespace LinkageSig.Significance.Multiplier;

/// <summary>
/// One thread's batch of replicates. It reduces each strip's products while they are in the cache,
/// so none is kept.
/// </summary>
internal sealed class MultiplierBatch
{
    public const int Size = ProductKernel.Batch;

    private const int CacheLine = 64;
    private const int Tile = ScoreStrip.Width * Size;

    private readonly ScoreProcess process;
    private readonly ProductKernel kernel;
    private readonly Memory<float> multipliers;
    private readonly float[] normals;

    // [component][site × Size + replicate]
    private readonly float[] products;

    // [basis column × Size + replicate]
    private readonly float[] coordinates = new float[ScoreBlock.MostSites * Size];

    public MultiplierBatch(ScoreProcess process, ProductKernel kernel)
    {
        this.process = process;
        this.kernel = kernel;
        normals = new float[process.Clusters];
        products = new float[process.MostComponents * Tile];

        // A vector that straddles two cache lines takes two loads.
        float[] storage = GC.AllocateArray<float>(
            process.Clusters * Size + CacheLine,
            pinned: true
        );
        multipliers = storage.AsMemory(
            (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(storage, 0) & (CacheLine - 1))
                / sizeof(float)
        );
    }

    /// <summary>One standard normal for each cluster, in space that the next call reuses.</summary>
    public Span<float> DrawNormals(RandomStream random)
    {
        random.FillNormals(normals);
        return normals;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(int replicate, ReadOnlySpan<float> values)
    {
        int width = kernel.PanelWidth;
        Span<float> lane = multipliers.Span[
            (replicate / width * width * values.Length + replicate % width)..
        ];
        for (int cluster = 0; cluster < values.Length; cluster++)
        {
            lane[cluster * width] = values[cluster];
        }
    }

    /// <summary>The largest W(d) of each of the batch's first replicates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Maxima(Span<double> maxima, Work work)
    {
        Span<Vector<float>> highest = MemoryMarshal.Cast<float, Vector<float>>(
            stackalloc float[Size]
        );
        maxima.Clear();
        foreach (ScoreStrip strip in Multiplied(work))
        {
            if (strip.Columns.Length > 1)
            {
                Project(strip, maxima);
                continue;
            }

            ReadOnlySpan<Vector<float>> z = Standardised(strip);
            for (int i = 0; i < highest.Length; i++)
            {
                Vector<float> most = highest[i];
                for (int at = i; at < z.Length; at += highest.Length)
                {
                    most = Vector.MaxNative(most, z[at]);
                }

                highest[i] = most;
            }
        }

        for (int replicate = 0; replicate < maxima.Length; replicate++)
        {
            double z = MemoryMarshal.Cast<Vector<float>, float>(highest)[replicate];
            maxima[replicate] = Math.Max(maxima[replicate], z * z);
        }
    }

    /// <summary>
    /// For one component: how many positions reach <paramref name="level"/> in each of the batch's
    /// first replicates.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CountExceeding(float level, Span<int> counts, Work work)
    {
        Span<Vector<int>> totals = MemoryMarshal.Cast<int, Vector<int>>(stackalloc int[Size]);
        foreach (ScoreStrip strip in Multiplied(work))
        {
            ReadOnlySpan<Vector<float>> z = Standardised(strip);
            for (int at = 0; at < z.Length; at++)
            {
                // A true comparison is −1.
                totals[at % (Size / Vector<int>.Count)] -= Vector.GreaterThanOrEqual(
                    z[at],
                    new Vector<float>(level)
                );
            }
        }

        MemoryMarshal.Cast<Vector<int>, int>(totals)[..counts.Length].CopyTo(counts);
    }

    /// <summary>Each strip in turn, with its products ready.</summary>
    private IEnumerable<ScoreStrip> Multiplied(Work work)
    {
        foreach (ScoreBlock block in process.Blocks)
        {
            work.ThrowIfCancelled();
            for (int strip = 0; strip < block.Basis.Length; strip++)
            {
                kernel.Multiply(
                    multipliers.Span,
                    block.Basis[strip],
                    coordinates.AsSpan(strip * Tile)
                );
            }

            for (int strip = 0; strip < block.Strips.Length; strip++)
            {
                Multiply(block, strip);
                yield return block.Strips[strip];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply(ScoreBlock block, int strip)
    {
        if (block.Basis.Length > 0)
        {
            kernel.Combine(coordinates, block.Loadings[strip], products);
            return;
        }

        float[][] columns = block.Strips[strip].Columns;
        for (int component = 0; component < columns.Length; component++)
        {
            kernel.Multiply(
                multipliers.Span,
                columns[component],
                products.AsSpan(component * Tile)
            );
        }
    }

    /// <summary>
    /// Each replicate's Z at each site in turn, without its sign where both sides count.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Vector<float>> Standardised(ScoreStrip strip)
    {
        Span<Vector<float>> z = MemoryMarshal.Cast<float, Vector<float>>(
            products.AsSpan(0, strip.Sites.Length * Size)
        );
        for (int at = 0; strip.HasTwoSidedSite && at < z.Length; at++)
        {
            z[at] = strip.Sites[at * Vector<float>.Count / Size].IsTwoSided
                ? Vector.Abs(z[at])
                : z[at];
        }

        return z;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Project(ScoreStrip strip, Span<double> maxima)
    {
        Span<double> score = stackalloc double[strip.Columns.Length];
        for (int site = 0; site < strip.Sites.Length; site++)
        {
            (ConeProjector projector, double[] units, _, _) = strip.Sites[site];
            for (int replicate = 0; replicate < maxima.Length; replicate++)
            {
                for (int component = 0; component < score.Length; component++)
                {
                    score[component] =
                        products[component * Tile + site * Size + replicate] * units[component];
                }

                maxima[replicate] = Math.Max(
                    maxima[replicate],
                    projector.Statistic(score, maxima[replicate])
                );
            }
        }
    }
}
