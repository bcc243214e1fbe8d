using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// Adds cubes into an array over all inheritance vectors, a block of the low bits at a time.
/// </summary>
internal sealed unsafe class DenseEmission : ICubeSink
{
    private const int BlockMask = 63;

    private readonly DescentSearch search;
    private readonly CubeAxes low;
    private readonly CubeAxes high;
    private readonly float[] block;
    private float* target;
    private double unit;

    public DenseEmission(InheritanceSpace space)
    {
        search = new DescentSearch(space);
        low = new CubeAxes(
            space,
            [.. space.BitOrder.Where(person => space.BitsOf(person) <= BlockMask)]
        );
        high = new CubeAxes(
            space,
            [.. space.BitOrder.Where(person => space.BitsOf(person) > BlockMask)]
        );
        block = new float[low.Size];
    }

    /// <summary>Adds P(genotypes | vector), over a factor, to zeroed memory.</summary>
    /// <returns>The factor, or 0 when no vector explains the genotypes.</returns>
    public double Fill(
        int[] genotypes,
        double[] frequencies,
        float* emission,
        CancellationToken stop
    )
    {
        target = emission;
        unit = 0;
        search.Run(genotypes, frequencies, this, stop);
        return unit;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<byte> allowed, double weight, ulong powers)
    {
        // Weights are taken relative to the first, since a product of many frequencies underflows a
        // float.
        unit = unit > 0 ? unit : weight;
        float value = (float)Math.Clamp(weight / unit, 1e-18, 1e18);
        ReadOnlySpan<int> offsets = low.Expand(allowed),
            starts = high.Expand(allowed);
        float* emission = target;
        if (block.Length < 8 || 8 * offsets.Length <= block.Length)
        {
            foreach (int start in starts)
            {
                foreach (int offset in offsets)
                {
                    emission[start + offset] += value;
                }
            }

            return;
        }

        Array.Clear(block);
        foreach (int offset in offsets)
        {
            block[offset] = value;
        }

        int size = block.Length;
        fixed (float* pattern = block)
        {
            foreach (int start in starts)
            {
                for (int i = 0; i < size; i += 8)
                {
                    (Vector256.Load(emission + start + i) + Vector256.Load(pattern + i)).Store(
                        emission + start + i
                    );
                }
            }
        }
    }
}
