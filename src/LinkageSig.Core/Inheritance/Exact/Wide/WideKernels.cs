using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace LinkageSig.Inheritance.Exact;

/// <summary>A distribution whose entries are still to become x × Scale + Floor.</summary>
internal readonly unsafe struct Unscaled(float* values, float scale, float floor)
{
    public float* Values { get; } = values;

    public float Scale { get; } = scale;

    public float Floor { get; } = floor;
}

/// <summary>
/// A number for each vector, in blocks of 2^Shift, at least 32. Equal blocks may be stored once.
/// </summary>
/// <param name="stored">[block]: which of the stored blocks it is.</param>
internal readonly unsafe struct BlockedValues(float* values, int* stored, int shift)
{
    /// <summary>Values that simply follow each other.</summary>
    public BlockedValues(float* values)
        : this(values, null, 0) { }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float* At(nint vector) =>
        stored is null
            ? values + vector
            : values + ((nint)stored[vector >> shift] << shift) + (vector & ((1 << shift) - 1));
}

/// <summary>The inner loops of a large family's passes.</summary>
internal abstract unsafe class WideKernels
{
    private static readonly WideKernels Widest = Vector512.IsHardwareAccelerated
        ? new WideKernels<Vector512<float>, Bits512>()
        : new WideKernels<Vector256<float>, Bits256>();

    /// <summary>The floats in a register.</summary>
    public abstract int Width { get; }

    /// <summary>The widest whose registers hold none of the bits that a couple swaps.</summary>
    public static WideKernels For(InheritanceSpace space) =>
        Array.TrueForAll(space.Swaps, swap => swap.Pairs % Widest.Width == 0)
            ? Widest
            : new WideKernels<Vector256<float>, Bits256>();

    /// <summary>
    /// For each flip, adds odds × its partner to every entry: the transition, over a factor.
    /// </summary>
    /// <param name="from">It is scaled as it is read. A mixed pass, and any given no values, works in place.</param>
    /// <param name="start">With the length, the share of the pass to do, in floats.</param>
    public abstract void Flip(
        FlipPass pass,
        float* odds,
        in Unscaled from,
        float* to,
        int start,
        int length
    );

    /// <summary>Multiplies part of x by some evidence, and sums the product and the evidence.</summary>
    public abstract (double Product, double Evidence) Weigh(
        in Unscaled x,
        in BlockedValues evidence,
        int start,
        int length
    );
}

internal sealed unsafe class WideKernels<T, TWidth> : WideKernels
    where T : unmanaged
    where TWidth : struct, IWidth<T>
{
    // Sums are taken in runs of so many floats, so that single precision holds.
    private const int SumLength = 2048;

    public override int Width => sizeof(T) / sizeof(float);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Flip(
        FlipPass pass,
        float* odds,
        in Unscaled from,
        float* to,
        int start,
        int length
    )
    {
        switch (pass.Kind)
        {
            case PassKind.Across when from.Values is null:
                Across(pass, odds, to, start, length);
                break;
            case PassKind.Across:
                AcrossFrom(pass, odds, from, to, start, length);
                break;
            case PassKind.Mixed:
                Mixed(pass, odds, to, start, length);
                break;
            default:
                Swap(
                    pass,
                    *odds,
                    from.Values is null ? new Unscaled(to, 1, 0) : from,
                    to,
                    start,
                    length
                );
                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override (double Product, double Evidence) Weigh(
        in Unscaled x,
        in BlockedValues evidence,
        int start,
        int length
    )
    {
        const int Run = 32;
        T scale = TWidth.Repeat(x.Scale);
        T floor = TWidth.Repeat(x.Floor);
        BlockedValues factors = evidence;
        float* values = x.Values;
        (double product, double total) = (0, 0);
        for (nint i = start, last = i + length; i < last; )
        {
            T sum0 = default,
                sum1 = default,
                factorSum = default;
            for (nint end = Math.Min(last, i + SumLength); i < end; i += Run)
            {
                T* own = (T*)(values + i),
                    factor = (T*)factors.At(i);
                for (int k = 0; k < Run * sizeof(float) / sizeof(T); k += 2)
                {
                    T factor0 = factor[k],
                        factor1 = factor[k + 1];
                    T x0 = TWidth.Multiply(TWidth.MultiplyAdd(own[k], scale, floor), factor0);
                    T x1 = TWidth.Multiply(TWidth.MultiplyAdd(own[k + 1], scale, floor), factor1);
                    own[k] = x0;
                    own[k + 1] = x1;
                    sum0 = TWidth.Add(sum0, x0);
                    sum1 = TWidth.Add(sum1, x1);
                    factorSum = TWidth.Add(factorSum, TWidth.Add(factor0, factor1));
                }
            }

            product += Vector256.Sum(TWidth.Fold(TWidth.Add(sum0, sum1)));
            total += Vector256.Sum(TWidth.Fold(factorSum));
        }

        return (product, total);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Across(FlipPass pass, float* odds, float* x, nint start, nint length)
    {
        nint a = pass.Flips[0].Mask,
            b = pass.Flips[1].Mask,
            c = pass.Flips[2].Mask;
        nint pivots = pass.Pivots,
            skipped = pivots | (sizeof(T) / sizeof(float) - 1);
        T ta = TWidth.Repeat(odds[0]),
            tb = TWidth.Repeat(odds[1]),
            tc = TWidth.Repeat(odds[2]);
        for (
            nint i = pass.FirstGroup(start), end = pass.FirstGroup(start + length);
            i < end;
            i = ((i | skipped) + 1) & ~pivots
        )
        {
            nint i1 = i ^ a,
                i2 = i ^ b,
                i3 = i1 ^ b,
                i4 = i ^ c,
                i5 = i1 ^ c,
                i6 = i2 ^ c,
                i7 = i3 ^ c;
            T x0 = At(x, i),
                x1 = At(x, i1),
                x2 = At(x, i2),
                x3 = At(x, i3);
            T x4 = At(x, i4),
                x5 = At(x, i5),
                x6 = At(x, i6),
                x7 = At(x, i7);
            Square(ref x0, ref x1, ref x2, ref x3, ta, tb);
            Square(ref x4, ref x5, ref x6, ref x7, ta, tb);
            Store(x, i, i4, x0, x4, tc);
            Store(x, i1, i5, x1, x5, tc);
            Store(x, i2, i6, x2, x6, tc);
            Store(x, i3, i7, x3, x7, tc);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void AcrossFrom(
        FlipPass pass,
        float* odds,
        in Unscaled from,
        float* to,
        nint start,
        nint length
    )
    {
        nint a = pass.Flips[0].Mask,
            b = pass.Flips[1].Mask,
            c = pass.Flips[2].Mask;
        nint pivots = pass.Pivots,
            skipped = pivots | (sizeof(T) / sizeof(float) - 1);
        T ta = TWidth.Repeat(odds[0]),
            tb = TWidth.Repeat(odds[1]),
            tc = TWidth.Repeat(odds[2]);
        T scale = TWidth.Repeat(from.Scale),
            floor = TWidth.Repeat(from.Floor);
        float* x = from.Values;
        for (
            nint i = pass.FirstGroup(start), end = pass.FirstGroup(start + length);
            i < end;
            i = ((i | skipped) + 1) & ~pivots
        )
        {
            nint i1 = i ^ a,
                i2 = i ^ b,
                i3 = i1 ^ b,
                i4 = i ^ c,
                i5 = i1 ^ c,
                i6 = i2 ^ c,
                i7 = i3 ^ c;
            T x0 = At(x, i, scale, floor),
                x1 = At(x, i1, scale, floor),
                x2 = At(x, i2, scale, floor),
                x3 = At(x, i3, scale, floor);
            T x4 = At(x, i4, scale, floor),
                x5 = At(x, i5, scale, floor),
                x6 = At(x, i6, scale, floor),
                x7 = At(x, i7, scale, floor);
            Square(ref x0, ref x1, ref x2, ref x3, ta, tb);
            Square(ref x4, ref x5, ref x6, ref x7, ta, tb);
            Store(to, i, i4, x0, x4, tc);
            Store(to, i1, i5, x1, x5, tc);
            Store(to, i2, i6, x2, x6, tc);
            Store(to, i3, i7, x3, x7, tc);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Mixed(FlipPass pass, float* odds, float* x, nint start, nint length)
    {
        int place = sizeof(T) / sizeof(float) - 1;
        Flip[] flips = pass.Flips;
        nint a = flips[0].Mask & ~place,
            b = flips[1].Mask & ~place,
            c = flips[2].Mask,
            pivots = pass.Pivots;
        T pa = TWidth.Partners(flips[0].Mask & place),
            pb = TWidth.Partners(flips[1].Mask & place);
        T p3 = TWidth.Partners(flips[3].Mask),
            p4 = TWidth.Partners(flips[4].Mask),
            p5 = TWidth.Partners(flips[5].Mask),
            p6 = TWidth.Partners(flips[6].Mask);
        T ta = TWidth.Repeat(odds[0]),
            tb = TWidth.Repeat(odds[1]),
            tc = TWidth.Repeat(odds[2]);
        T t3 = TWidth.Repeat(odds[3]),
            t4 = TWidth.Repeat(odds[4]),
            t5 = TWidth.Repeat(odds[5]),
            t6 = TWidth.Repeat(odds[6]);
        for (
            nint i = pass.FirstGroup(start), end = pass.FirstGroup(start + length);
            i < end;
            i = ((i | pivots | place) + 1) & ~pivots
        )
        {
            nint i1 = i ^ a,
                i2 = i ^ b,
                i3 = i1 ^ b,
                i4 = i ^ c,
                i5 = i1 ^ c,
                i6 = i2 ^ c,
                i7 = i3 ^ c;
            T x0 = At(x, i),
                x1 = At(x, i1),
                x2 = At(x, i2),
                x3 = At(x, i3);
            T x4 = At(x, i4),
                x5 = At(x, i5),
                x6 = At(x, i6),
                x7 = At(x, i7);
            MixPairs(ref x0, ref x1, ref x2, ref x3, pa, ta);
            MixPairs(ref x4, ref x5, ref x6, ref x7, pa, ta);
            MixPairs(ref x0, ref x2, ref x1, ref x3, pb, tb);
            MixPairs(ref x4, ref x6, ref x5, ref x7, pb, tb);
            MixWithin(ref x0, ref x1, ref x2, ref x3, p3, t3);
            MixWithin(ref x4, ref x5, ref x6, ref x7, p3, t3);
            MixWithin(ref x0, ref x1, ref x2, ref x3, p4, t4);
            MixWithin(ref x4, ref x5, ref x6, ref x7, p4, t4);
            MixWithin(ref x0, ref x1, ref x2, ref x3, p5, t5);
            MixWithin(ref x4, ref x5, ref x6, ref x7, p5, t5);
            MixWithin(ref x0, ref x1, ref x2, ref x3, p6, t6);
            MixWithin(ref x4, ref x5, ref x6, ref x7, p6, t6);
            Store(x, i, i4, x0, x4, tc);
            Store(x, i1, i5, x1, x5, tc);
            Store(x, i2, i6, x2, x6, tc);
            Store(x, i3, i7, x3, x7, tc);
        }
    }

    // Bits that swap pick the register, never a place within it. A register may be its own partner.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Swap(
        FlipPass pass,
        float odds,
        in Unscaled from,
        float* to,
        nint start,
        nint length
    )
    {
        int width = sizeof(T) / sizeof(float);
        nint pairs = pass.Pairs,
            far = pass.Flips[0].Mask & -width;
        T places = TWidth.Partners(pass.Flips[0].Mask % width),
            t = TWidth.Repeat(odds);
        T scale = TWidth.Repeat(from.Scale),
            floor = TWidth.Repeat(from.Floor);
        float* x = from.Values;
        for (nint i = start; i < start + length; i += width)
        {
            // Swapping two neighbouring bits flips both if they differ, and else does nothing.
            // The lower bit of each pair that differs, times binary 11, is that flip.
            nint partner = i ^ far ^ (3 * ((i ^ (i >> 1)) & pairs));
            if (partner >= i)
            {
                T own = At(x, i, scale, floor),
                    other = At(x, partner, scale, floor);
                *(T*)(to + partner) = Mix(other, own, places, t);
                *(T*)(to + i) = Mix(own, other, places, t);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T At(float* x, nint i) => *(T*)(x + i);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T At(float* x, nint i, T scale, T floor) =>
        TWidth.MultiplyAdd(*(T*)(x + i), scale, floor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Mix(T own, T partner, T places, T odds) =>
        TWidth.MultiplyAdd(TWidth.Shuffle(partner, places), odds, own);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void MixPairs(ref T x0, ref T x1, ref T x2, ref T x3, T places, T odds)
    {
        T y0 = Mix(x0, x1, places, odds),
            y2 = Mix(x2, x3, places, odds);
        x1 = Mix(x1, x0, places, odds);
        x3 = Mix(x3, x2, places, odds);
        x0 = y0;
        x2 = y2;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void MixWithin(ref T x0, ref T x1, ref T x2, ref T x3, T places, T odds)
    {
        x0 = Mix(x0, x0, places, odds);
        x1 = Mix(x1, x1, places, odds);
        x2 = Mix(x2, x2, places, odds);
        x3 = Mix(x3, x3, places, odds);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Square(ref T x0, ref T x1, ref T x2, ref T x3, T ta, T tb)
    {
        T y0 = TWidth.MultiplyAdd(x1, ta, x0),
            y1 = TWidth.MultiplyAdd(x0, ta, x1);
        T y2 = TWidth.MultiplyAdd(x3, ta, x2),
            y3 = TWidth.MultiplyAdd(x2, ta, x3);
        x0 = TWidth.MultiplyAdd(y2, tb, y0);
        x1 = TWidth.MultiplyAdd(y3, tb, y1);
        x2 = TWidth.MultiplyAdd(y0, tb, y2);
        x3 = TWidth.MultiplyAdd(y1, tb, y3);
    }

    /// <summary>Applies a last flip to two partners, and writes them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(float* to, nint i, nint j, T x, T y, T odds)
    {
        *(T*)(to + i) = TWidth.MultiplyAdd(y, odds, x);
        *(T*)(to + j) = TWidth.MultiplyAdd(x, odds, y);
    }
}
