using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// Element-wise passes over arrays of registers. Sums are taken in blocks, so that single precision
/// holds for 2²⁴ terms.
/// </summary>
internal static unsafe class LaneKernels
{
    private const int Block = 512;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Copy(Floats* from, Floats* to, nint length)
    {
        for (nint i = 0; i < length; i++)
        {
            to[i] = from[i];
        }
    }

    /// <summary>x ← x × y, and the sums of the product and of y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Floats Multiply(Floats* x, Floats* y, nint length, out Floats sumOfY)
    {
        Floats total = Floats.Zero,
            totalY = Floats.Zero;
        for (nint i = 0; i < length; )
        {
            Floats sum = Floats.Zero,
                sumY = Floats.Zero;
            for (nint end = Math.Min(length, i + Block); i < end; i++)
            {
                Floats factor = y[i],
                    product = x[i] * factor;
                x[i] = product;
                sum += product;
                sumY += factor;
            }

            total += sum;
            totalY += sumY;
        }

        sumOfY = totalY;
        return total;
    }

    /// <summary>x ← x × scale + floor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Rescale(Floats* x, nint length, Floats scale, Floats floor)
    {
        for (nint i = 0; i < length; i++)
        {
            x[i] = Vector256.MultiplyAddEstimate(x[i], scale, floor);
        }
    }

    /// <summary>
    /// Σ x × table, where the table has an entry for each register, or else for each float.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Floats Dot(Floats* x, float* table, nint length, bool entryPerRegister)
    {
        Floats total = Floats.Zero;
        for (nint i = 0; i < length; )
        {
            Floats sum = Floats.Zero;
            for (nint end = Math.Min(length, i + Block); i < end; i++)
            {
                sum +=
                    x[i]
                    * (
                        entryPerRegister
                            ? Vector256.Create(table[i])
                            : Vector256.Load(table + 8 * i)
                    );
            }

            total += sum;
        }

        return total;
    }

    /// <summary>Σ p log₂ p for p = x × scale.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats NegativeEntropy(Floats* x, nint length, Floats scale) =>
        Vector512.IsHardwareAccelerated && length % 2 == 0
            ? NegativeEntropy<Vector512<float>, Bits512>((Vector512<float>*)x, length / 2, scale)
            : NegativeEntropy<Floats, Bits256>(x, length, scale);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Floats NegativeEntropy<T, TWidth>(T* x, nint length, Floats laneScale)
        where T : unmanaged
        where TWidth : struct, IWidth<T>
    {
        // The lower limit keeps the product clear of denormal numbers, which are slow.
        T least = TWidth.Repeat(1e-20f),
            scale = TWidth.Repeat(laneScale),
            total = default;
        for (nint i = 0; i < length; )
        {
            T sum = default;
            for (nint end = Math.Min(length, i + Block); i < end; i++)
            {
                T p = TWidth.Multiply(TWidth.Max(x[i], least), scale);
                sum = TWidth.Add(sum, TWidth.Multiply(p, Log2<T, TWidth>(p)));
            }

            total = TWidth.Add(total, sum);
        }

        return TWidth.Fold(total);
    }

    // The exponent, plus a minimax polynomial in the mantissa. The error is under 2e-5.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Log2<T, TWidth>(T x)
        where T : unmanaged
        where TWidth : struct, IWidth<T>
    {
        T t = TWidth.Fraction(x);
        T sum = TWidth.MultiplyAdd(t, TWidth.Repeat(0.04638648f), TWidth.Repeat(-0.19627202f));
        sum = TWidth.MultiplyAdd(t, sum, TWidth.Repeat(0.41759749f));
        sum = TWidth.MultiplyAdd(t, sum, TWidth.Repeat(-0.70966328f));
        sum = TWidth.MultiplyAdd(t, sum, TWidth.Repeat(1.44196565f));
        return TWidth.MultiplyAdd(t, sum, TWidth.Exponent(x));
    }
}
