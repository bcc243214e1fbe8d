using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LinkageSig.Significance.Multiplier;

namespace LinkageSig.Benchmarks;

/// <summary>
/// The fastest that one thread can do single-precision arithmetic: multiply-adds from its widest
/// registers.
/// </summary>
internal static class Peak
{
    private const int OperationsPerLane = 2 * 12;

    public static float Run(double operations) =>
        Vector512.IsHardwareAccelerated
            ? Chains<ProductKernel.Lanes512, Vector512<float>>(
                (long)(operations / OperationsPerLane / Vector512<float>.Count)
            )[0]
            : Chains<ProductKernel.PlatformLanes, Vector<float>>(
                (long)(operations / OperationsPerLane / Vector<float>.Count)
            )[0];

    /// <summary>Twelve independent chains, which keep every multiply-add unit busy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static T Chains<TLanes, T>(long steps)
        where TLanes : struct, ProductKernel.ILanes<T>
    {
        T x = TLanes.Broadcast(1f / steps),
            y = TLanes.Broadcast(steps);
        T a = TLanes.Broadcast(1),
            b = TLanes.Broadcast(2),
            c = TLanes.Broadcast(3),
            d = TLanes.Broadcast(4),
            e = TLanes.Broadcast(5),
            f = TLanes.Broadcast(6);
        T g = TLanes.Broadcast(7),
            h = TLanes.Broadcast(8),
            i = TLanes.Broadcast(9),
            j = TLanes.Broadcast(10),
            k = TLanes.Broadcast(11),
            l = TLanes.Broadcast(12);
        for (long step = 0; step < steps; step++)
        {
            (a, b, c, d) = (
                TLanes.MultiplyAdd(x, y, a),
                TLanes.MultiplyAdd(x, y, b),
                TLanes.MultiplyAdd(x, y, c),
                TLanes.MultiplyAdd(x, y, d)
            );
            (e, f, g, h) = (
                TLanes.MultiplyAdd(x, y, e),
                TLanes.MultiplyAdd(x, y, f),
                TLanes.MultiplyAdd(x, y, g),
                TLanes.MultiplyAdd(x, y, h)
            );
            (i, j, k, l) = (
                TLanes.MultiplyAdd(x, y, i),
                TLanes.MultiplyAdd(x, y, j),
                TLanes.MultiplyAdd(x, y, k),
                TLanes.MultiplyAdd(x, y, l)
            );
        }

        return TLanes.MultiplyAdd(
            TLanes.MultiplyAdd(TLanes.MultiplyAdd(a, b, c), d, e),
            TLanes.MultiplyAdd(TLanes.MultiplyAdd(f, g, h), i, j),
            TLanes.MultiplyAdd(k, l, x)
        );
    }
}
