using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// A partition of the inheritance vectors, arranged for adding up a distribution by class.
/// </summary>
internal sealed unsafe class VectorClasses(int[] classOf, int count)
{
    // For one family, runs of vectors with the same classes are of one kind, and add as wholes.
    private const int Run = 16;

    // [part][kind]: where its runs start. Whichever thread first needs a part works it out.
    private readonly int[][]?[] kinds = new int[
        Math.Max(1, classOf.Length / Posterior.PartLength)
    ][][];

    public int Count => count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddUpLanes(Floats* values, Floats scale, Span<float> rows)
    {
        Span<Floats> totals = MemoryMarshal.Cast<float, Floats>(rows)[..Count];
        foreach (ref Floats total in totals)
        {
            total = Floats.Zero;
        }

        int[] classes = classOf;
        for (int vector = 0; vector < classes.Length; vector++)
        {
            ref Floats total = ref totals[classes[vector]];
            total = Vector256.MultiplyAddEstimate(values[vector], scale, total);
        }
    }

    /// <param name="values">Of the vectors from <paramref name="first"/> on, in whole parts.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddUpSingle(float* values, int first, int length, float scale, Span<float> rows)
    {
        rows[..Count].Clear();
        float* sums = stackalloc float[Run];
        values -= first;
        for (int start = first; start < first + length; start += Posterior.PartLength)
        {
            foreach (int[] runs in kinds[start / Posterior.PartLength] ??= Sort(start))
            {
                (Floats lower, Floats upper) = (Floats.Zero, Floats.Zero);
                foreach (int run in runs)
                {
                    lower += Vector256.Load(values + run);
                    upper += Vector256.Load(values + run + 8);
                }

                (lower * scale).Store(sums);
                (upper * scale).Store(sums + 8);
                ReadOnlySpan<int> classes = classOf.AsSpan(runs[0], Run);
                for (int i = 0; i < Run; i++)
                {
                    rows[classes[i]] += sums[i];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[][] Sort(int start)
    {
        Dictionary<int, List<int>> alike = new(new RunComparer(classOf));
        int end = Math.Min(classOf.Length, start + Posterior.PartLength);
        for (int run = start; run < end; run += Run)
        {
            (CollectionsMarshal.GetValueRefOrAddDefault(alike, run, out _) ??= []).Add(run);
        }

        return [.. alike.Values.Select(runs => runs.ToArray())];
    }

    private sealed class RunComparer(int[] classOf) : IEqualityComparer<int>
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public bool Equals(int x, int y) =>
            classOf.AsSpan(x, Run).SequenceEqual(classOf.AsSpan(y, Run));

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public int GetHashCode(int obj)
        {
            int hash = 0;
            foreach (int each in classOf.AsSpan(obj, Run))
            {
                hash = 31 * hash + each;
            }

            return hash;
        }
    }
}
