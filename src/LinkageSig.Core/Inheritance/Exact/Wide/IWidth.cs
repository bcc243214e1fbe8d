using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;
using WideFloats = System.Runtime.Intrinsics.Vector512<float>;

namespace LinkageSig.Inheritance.Exact;

/// <summary>Arithmetic on a register of floats, so that one kernel serves both widths.</summary>
internal interface IWidth<T>
    where T : unmanaged
{
    static abstract T Repeat(float value);

    static abstract T Repeat(Floats lanes);

    /// <summary>Adds the entries that lie eight apart.</summary>
    static abstract Floats Fold(T x);

    static abstract T Add(T x, T y);

    static abstract T Multiply(T x, T y);

    /// <summary>x × y + z.</summary>
    static abstract T MultiplyAdd(T x, T y, T z);

    static abstract T Max(T x, T y);

    /// <summary>Each place XOR a mask, for <see cref="Shuffle"/>.</summary>
    static abstract T Partners(int mask);

    static abstract T Shuffle(T x, T places);

    /// <summary>The whole part of log₂ x.</summary>
    static abstract T Exponent(T x);

    /// <summary>The mantissa less 1, from 0 to 1.</summary>
    static abstract T Fraction(T x);
}

internal readonly struct Bits256 : IWidth<Floats>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Repeat(float value) => Vector256.Create(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Repeat(Floats lanes) => lanes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Fold(Floats x) => x;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Add(Floats x, Floats y) => x + y;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Multiply(Floats x, Floats y) => x * y;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats MultiplyAdd(Floats x, Floats y, Floats z) =>
        Vector256.MultiplyAddEstimate(x, y, z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Max(Floats x, Floats y) => Vector256.MaxNative(x, y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Partners(int mask) =>
        (Vector256<int>.Indices ^ Vector256.Create(mask)).AsSingle();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Shuffle(Floats x, Floats places) =>
        Vector256.ShuffleNative(x, places.AsInt32());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Exponent(Floats x) =>
        Vector256.ConvertToSingle((x.AsInt32() >>> 23) - Vector256.Create(127));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Fraction(Floats x) =>
        ((x & Vector256.Create(0x007FFFFF).AsSingle()) | Floats.One) - Floats.One;
}

internal readonly struct Bits512 : IWidth<WideFloats>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideFloats Repeat(float value) => Vector512.Create(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideFloats Repeat(Floats lanes) => Vector512.Create(lanes, lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Fold(WideFloats x) => x.GetLower() + x.GetUpper();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideFloats Add(WideFloats x, WideFloats y) => x + y;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideFloats Multiply(WideFloats x, WideFloats y) => x * y;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideFloats MultiplyAdd(WideFloats x, WideFloats y, WideFloats z) =>
        Vector512.MultiplyAddEstimate(x, y, z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideFloats Max(WideFloats x, WideFloats y) => Vector512.MaxNative(x, y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideFloats Partners(int mask) =>
        (Vector512<int>.Indices ^ Vector512.Create(mask)).AsSingle();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideFloats Shuffle(WideFloats x, WideFloats places) =>
        Vector512.ShuffleNative(x, places.AsInt32());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideFloats Exponent(WideFloats x) =>
        Vector512.ConvertToSingle((x.AsInt32() >>> 23) - Vector512.Create(127));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideFloats Fraction(WideFloats x) =>
        ((x & Vector512.Create(0x007FFFFF).AsSingle()) | WideFloats.One) - WideFloats.One;
}
