using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// A partition of the inheritance vectors, arranged for adding up a distribution by class.
/// </summary>
internal sealed unsafe class VectorClasses
{
    private readonly int[] classOf;

    // For one family a register holds eight vectors. Registers with the same eight classes are of
    // one kind, and add as wholes.
    private readonly int[] kindOf;
    private readonly int[] classesOfKind;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public VectorClasses(int[] classOf, int count)
    {
        (this.classOf, Count) = (classOf, count);
        kindOf = new int[classOf.Length / 8];
        Dictionary<(long, long, long, long), int> kinds = [];
        List<int> classes = [];
        for (int register = 0; register < kindOf.Length; register++)
        {
            ReadOnlySpan<int> eight = classOf.AsSpan(8 * register, 8);
            ReadOnlySpan<long> key = MemoryMarshal.Cast<int, long>(eight);
            ref int kind = ref CollectionsMarshal.GetValueRefOrAddDefault(
                kinds,
                (key[0], key[1], key[2], key[3]),
                out bool known
            );
            if (!known)
            {
                kind = kinds.Count - 1;
                classes.AddRange(eight);
            }

            kindOf[register] = kind;
        }

        classesOfKind = [.. classes];
    }

    public int Count { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddUpLanes(Floats* values, Floats scale, Span<float> rows)
    {
        Span<Floats> totals = MemoryMarshal.Cast<float, Floats>(rows)[..Count];
        totals.Clear();
        int[] classes = classOf;
        for (int vector = 0; vector < classes.Length; vector++)
        {
            ref Floats total = ref totals[classes[vector]];
            total = Vector256.MultiplyAddEstimate(values[vector], scale, total);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddUpSingle(Floats* values, float scale, Span<float> rows)
    {
        float[] rented = ArrayPool<float>.Shared.Rent(classesOfKind.Length);
        Span<float> sums = rented.AsSpan(0, classesOfKind.Length);
        Span<Floats> registers = MemoryMarshal.Cast<float, Floats>(sums);
        rows[..Count].Clear();

        // The sums are emptied now and then, before they outgrow the precision of their terms.
        int[] kinds = kindOf;
        for (int register = 0; register < kinds.Length; )
        {
            sums.Clear();
            for (
                int end = Math.Min(kinds.Length, register + Math.Max(4096, 4 * sums.Length));
                register < end;
                register++
            )
            {
                registers[kinds[register]] += values[register];
            }

            for (int i = 0; i < sums.Length; i++)
            {
                rows[classesOfKind[i]] += sums[i] * scale;
            }
        }

        ArrayPool<float>.Shared.Return(rented);
    }
}
