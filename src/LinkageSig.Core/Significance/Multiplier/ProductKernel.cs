using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace LinkageSig.Significance.Multiplier;

/// <summary>Multiplies a batch of replicates by six columns of scores, in registers.</summary>
/// <remarks>
/// Each lane is one replicate and adds its terms in cluster order, so a result does not depend on
/// the batch or the vector width. Twelve sums hide the latency of a multiply-add, and fit the
/// sixteen registers of AVX2.
/// </remarks>
internal abstract class ProductKernel
{
    public const int Columns = 6;
    public const int Batch = 64;

    // A genome's scores outgrow the cache, and the processor's own prefetch stops at the end of
    // each page.
    private const int PrefetchedScores = 1024;

    public static ProductKernel Wide { get; } = new Kernel<Lanes512, Vector512<float>>();

    /// <summary>AVX2 or NEON.</summary>
    public static ProductKernel Portable { get; } = new Kernel<PlatformLanes, Vector<float>>();

    public static ProductKernel Scalar { get; } = new Kernel<OneLane, float>();

    public static ProductKernel Fastest { get; } =
        Vector512.IsHardwareAccelerated ? Wide
        : Vector.IsHardwareAccelerated ? Portable
        : Scalar;

    internal interface ILanes<T>
    {
        static abstract T Broadcast(float value);

        static abstract T MultiplyAdd(T left, T right, T addend);
    }

    /// <summary>
    /// The replicates that are multiplied at once. Multipliers are laid out
    /// [panel][cluster][replicate in the panel].
    /// </summary>
    public abstract int PanelWidth { get; }

    /// <param name="scores">[cluster × Columns + column]</param>
    /// <param name="products">Receives [column × Batch + replicate].</param>
    public void Multiply(
        ReadOnlySpan<float> multipliers,
        ReadOnlySpan<float> scores,
        Span<float> products
    ) => Multiply(multipliers, scores.Length / Columns, PanelWidth, scores, products);

    /// <summary>The same, with earlier products in the place of the multipliers.</summary>
    public void Combine(
        ReadOnlySpan<float> earlier,
        ReadOnlySpan<float> loadings,
        Span<float> products
    ) => Multiply(earlier, 1, Batch, loadings, products);

    /// <summary>
    /// The panel that starts with replicate r starts at r × <paramref name="spread"/>, and its rows
    /// lie <paramref name="step"/> apart.
    /// </summary>
    protected abstract void Multiply(
        ReadOnlySpan<float> rows,
        int spread,
        int step,
        ReadOnlySpan<float> scores,
        Span<float> products
    );

    private sealed unsafe class Kernel<TLanes, T> : ProductKernel
        where TLanes : struct, ILanes<T>
        where T : unmanaged
    {
        public override int PanelWidth => 2 * sizeof(T) / sizeof(float);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        protected override void Multiply(
            ReadOnlySpan<float> rows,
            int spread,
            int step,
            ReadOnlySpan<float> scores,
            Span<float> products
        )
        {
            int clusters = scores.Length / Columns;
            fixed (
                float* panels = rows[..(clusters * Batch)],
                    columns = scores,
                    output = products[..(Columns * Batch)]
            )
            {
                for (int first = 0; first < Batch; first += PanelWidth)
                {
                    MultiplyPanel(
                        panels + first * spread,
                        step,
                        columns,
                        columns + clusters * Columns,
                        output + first
                    );
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        private static void MultiplyPanel(
            float* panel,
            nint step,
            float* scores,
            float* end,
            float* output
        )
        {
            T a0 = default;
            T a1 = default;
            T a2 = default;
            T a3 = default;
            T a4 = default;
            T a5 = default;
            T b0 = default;
            T b1 = default;
            T b2 = default;
            T b3 = default;
            T b4 = default;
            T b5 = default;
            for (; scores < end; scores += Columns, panel += step)
            {
                if (Sse.IsSupported)
                {
                    Sse.Prefetch0(scores + PrefetchedScores);
                }

                T a = ((T*)panel)[0];
                T b = ((T*)panel)[1];
                T score = TLanes.Broadcast(scores[0]);
                a0 = TLanes.MultiplyAdd(a, score, a0);
                b0 = TLanes.MultiplyAdd(b, score, b0);
                score = TLanes.Broadcast(scores[1]);
                a1 = TLanes.MultiplyAdd(a, score, a1);
                b1 = TLanes.MultiplyAdd(b, score, b1);
                score = TLanes.Broadcast(scores[2]);
                a2 = TLanes.MultiplyAdd(a, score, a2);
                b2 = TLanes.MultiplyAdd(b, score, b2);
                score = TLanes.Broadcast(scores[3]);
                a3 = TLanes.MultiplyAdd(a, score, a3);
                b3 = TLanes.MultiplyAdd(b, score, b3);
                score = TLanes.Broadcast(scores[4]);
                a4 = TLanes.MultiplyAdd(a, score, a4);
                b4 = TLanes.MultiplyAdd(b, score, b4);
                score = TLanes.Broadcast(scores[5]);
                a5 = TLanes.MultiplyAdd(a, score, a5);
                b5 = TLanes.MultiplyAdd(b, score, b5);
            }

            Store(output, a0, b0);
            Store(output + Batch, a1, b1);
            Store(output + 2 * Batch, a2, b2);
            Store(output + 3 * Batch, a3, b3);
            Store(output + 4 * Batch, a4, b4);
            Store(output + 5 * Batch, a5, b5);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Store(float* output, T first, T second)
        {
            Unsafe.WriteUnaligned(output, first);
            Unsafe.WriteUnaligned((T*)output + 1, second);
        }
    }

    internal readonly struct Lanes512 : ILanes<Vector512<float>>
    {
        public static Vector512<float> Broadcast(float value) => Vector512.Create(value);

        public static Vector512<float> MultiplyAdd(
            Vector512<float> left,
            Vector512<float> right,
            Vector512<float> addend
        ) => Vector512.MultiplyAddEstimate(left, right, addend);
    }

    internal readonly struct PlatformLanes : ILanes<Vector<float>>
    {
        public static Vector<float> Broadcast(float value) => new(value);

        public static Vector<float> MultiplyAdd(
            Vector<float> left,
            Vector<float> right,
            Vector<float> addend
        ) => Vector.MultiplyAddEstimate(left, right, addend);
    }

    private readonly struct OneLane : ILanes<float>
    {
        public static float Broadcast(float value) => value;

        public static float MultiplyAdd(float left, float right, float addend) =>
            left * right + addend;
    }
}
