using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<float>;

namespace LinkageSig.Inheritance.Sampled;

/// <summary>
/// The arithmetic of <see cref="LaneElimination"/>: it keeps the tables' entries, multiplies some
/// tables, and sums one variable out of the product.
/// </summary>
internal sealed unsafe class TableProduct
{
    /// <summary>The place, among a table's strides, of the variable that is summed.</summary>
    public const int Summed = StridesEach - 1;

    private const int StridesEach = 32;

    // A table whose largest entry is this near to 1 is left as it is.
    private const float Slack = 256;

    private float[] storage = [];
    private Lanes* entries;
    private int capacity;
    private int used;
    private int[] strides = new int[8 * StridesEach];
    private int[] offsets = new int[8];
    private int count;
    private int rank;

    /// <summary>The power of two by which all the tables together were divided.</summary>
    public Vector512<int> Exponent { get; private set; }

    public void Reset() => (used, Exponent) = (0, default);

    /// <returns>The start of a new table. Spans of earlier tables may be invalid.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Allocate(int tableRank)
    {
        int start = used;
        if (start + (1 << tableRank) > capacity)
        {
            Grow(start + (1 << tableRank));
        }

        used += 1 << tableRank;
        return start;
    }

    public Span<Lanes> Entries(int start, int length) => new(entries + start, length);

    /// <summary>Starts a product whose result has this many variables.</summary>
    public void Begin(int resultRank) => (count, rank) = (0, resultRank);

    /// <returns>[variable of the result, or Summed]: the table's strides, for the caller to set.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<int> Include(int start)
    {
        if (count == offsets.Length)
        {
            Array.Resize(ref offsets, 2 * count);
            Array.Resize(ref strides, 2 * count * StridesEach);
        }

        offsets[count] = start;
        Span<int> own = strides.AsSpan(StridesEach * count++, StridesEach);
        own.Clear();
        return own;
    }

    /// <summary>Sums the product over the variable, with a weight for each of its values.</summary>
    /// <returns>The start of the result.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Sum(Lanes clear, Lanes set)
    {
        int start = Allocate(rank);
        int size = 1 << rank;
        Lanes* result = entries + start;
        Lanes largest;
        fixed (
            int* steps = strides,
                at = offsets
        )
        {
            // When a counter carries into bit b, a table's index gains that bit's stride and
            // loses those of all the bits below.
            for (int table = 0; table < count; table++)
            {
                int* own = steps + table * StridesEach;
                for (int bit = 0, below = 0; bit < rank; bit++)
                {
                    (own[bit], below) = (own[bit] - below, below + own[bit]);
                }
            }

            largest = count switch
            {
                1 => SumOne(result, size, steps, at, clear, set),
                2 => SumTwo(result, size, steps, at, clear, set),
                _ => SumMany(result, size, steps, at, clear, set),
            };
        }

        if (
            Vector512.LessThanAny(largest, Vector512.Create(1 / Slack))
            || Vector512.GreaterThanAny(largest, Vector512.Create(Slack))
        )
        {
            Lanes scale = TakeExponent(largest);
            for (int i = 0; i < size; i++)
            {
                result[i] *= scale;
            }
        }

        return start;
    }

    /// <summary>Moves each lane's power of two into <see cref="Exponent"/>.</summary>
    public Lanes Rescale(Lanes value) => value * TakeExponent(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes TakeExponent(Lanes value)
    {
        Vector512<int> bias = Vector512.Create(127);
        Vector512<int> exponent = (value.AsInt32() >>> 23) - bias;
        Exponent += exponent;
        return ((bias - exponent) << 23).AsSingle();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes SumOne(Lanes* result, int size, int* steps, int* at, Lanes clear, Lanes set)
    {
        Lanes* first = entries + at[0];
        nint other = steps[Summed];
        Lanes largest = Lanes.Zero;
        for (int i = 0; i < size; i++)
        {
            Lanes sum = clear * first[0] + set * first[other];
            result[i] = sum;
            largest = Vector512.MaxNative(largest, sum);
            first += steps[BitOperations.TrailingZeroCount(i + 1)];
        }

        return largest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes SumTwo(Lanes* result, int size, int* steps, int* at, Lanes clear, Lanes set)
    {
        Lanes* first = entries + at[0];
        Lanes* second = entries + at[1];
        nint firstOther = steps[Summed];
        nint secondOther = steps[StridesEach + Summed];
        Lanes largest = Lanes.Zero;
        for (int i = 0; i < size; i++)
        {
            Lanes sum =
                clear * first[0] * second[0] + set * first[firstOther] * second[secondOther];
            result[i] = sum;
            largest = Vector512.MaxNative(largest, sum);
            int* step = steps + BitOperations.TrailingZeroCount(i + 1);
            first += step[0];
            second += step[StridesEach];
        }

        return largest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes SumMany(Lanes* result, int size, int* steps, int* at, Lanes clear, Lanes set)
    {
        Lanes* all = entries;
        int tables = count;
        Lanes largest = Lanes.Zero;
        for (int i = 0; i < size; i++)
        {
            Lanes ifClear = clear;
            Lanes ifSet = set;
            int carry = BitOperations.TrailingZeroCount(i + 1);
            int* own = steps;
            for (int table = 0; table < tables; table++, own += StridesEach)
            {
                int index = at[table];
                ifClear *= all[index];
                ifSet *= all[index + own[Summed]];
                at[table] = index + own[carry];
            }

            result[i] = ifClear + ifSet;
            largest = Vector512.MaxNative(largest, ifClear + ifSet);
        }

        return largest;
    }

    private void Grow(int needed)
    {
        capacity = Math.Max(1024, needed + needed / 2);
        int floats = (capacity + 1) * LaneElimination.LaneCount;
        float[] larger = GC.AllocateUninitializedArray<float>(floats, pinned: true);
        var aligned = (Lanes*)(((nuint)Unsafe.AsPointer(ref larger[0]) + 63) & ~(nuint)63);
        Entries(0, used).CopyTo(new Span<Lanes>(aligned, used));
        GC.KeepAlive(storage);
        storage = larger;
        entries = aligned;
    }
}
