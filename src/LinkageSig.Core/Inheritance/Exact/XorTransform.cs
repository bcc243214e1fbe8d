using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// Applies one butterfly for each of some XOR masks, three masks to a pass over memory, and in
/// cache-sized blocks.
/// </summary>
/// <remarks>
/// A mask's low three bits pick a place within a register, and the rest pick the register.
/// </remarks>
internal sealed unsafe class XorTransform<TButterfly>
    where TButterfly : struct, IButterfly
{
    // 16 kB, half of a small first-level cache.
    private const int BlockRegisters = 512;

    private readonly Pass[] passes;
    private readonly int registers;

    /// <param name="masks">
    /// Over the indexes of floats. One that is listed twice is applied once, at the rate of two
    /// meioses.
    /// </param>
    /// <param name="paternal">Those of the masks that take the male rate.</param>
    public XorTransform(IEnumerable<int> masks, int floats, IReadOnlySet<int>? paternal = null)
    {
        registers = floats / 8;
        List<Stage> stages =
        [
            .. masks
                .Where(mask => mask != 0)
                .CountBy(mask => mask)
                .Select(entry => new Stage(
                    entry.Key,
                    entry.Value > 1,
                    paternal?.Contains(entry.Key) == true
                ))
                .OrderBy(stage => stage.Mask),
        ];
        List<Pass> planned = [];
        while (stages.Count > 0)
        {
            planned.Add(TakePass(stages));
        }

        passes = [.. planned.OrderBy(pass => pass.Span)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Floats* x, StepRates rates)
    {
        if (registers > BlockRegisters)
        {
            ApplyInBlocks(x, registers, passes.Length, rates);
            return;
        }

        foreach (Pass pass in passes)
        {
            Run(pass, x, registers, rates);
        }
    }

    private static Pass TakePass(List<Stage> stages)
    {
        Stage first = stages[0];
        List<Stage> taken = [];
        List<int> basis = [];
        foreach (Stage stage in stages)
        {
            // Masks share a pass only if they are independent, which elimination on their top bits
            // shows.
            int reduced = basis.Aggregate(stage.Far, (mask, row) => Math.Min(mask, mask ^ row));
            bool fits =
                first.Far == 0 ? stage.Far == 0
                : first.Near != 0 ? taken.Count == 0
                : stage.Near == 0 && reduced != 0;
            if (fits && taken.Count < 3)
            {
                taken.Add(stage);
                basis.Add(reduced);
            }
        }

        stages.RemoveAll(taken.Contains);
        int pivots = basis.Where(row => row != 0).Sum(row => 1 << BitOperations.Log2((uint)row));
        return new Pass(
            taken.Count,
            first,
            taken.ElementAtOrDefault(1),
            taken.ElementAtOrDefault(2),
            pivots,
            (int)BitOperations.RoundUpToPowerOf2((uint)pivots + 1)
        );
    }

    private void ApplyInBlocks(Floats* x, int length, int passCount, StepRates rates)
    {
        if (length <= BlockRegisters || passCount == 0)
        {
            for (int p = 0; p < passCount; p++)
            {
                Run(passes[p], x, length, rates);
            }

            return;
        }

        Pass last = passes[passCount - 1];
        int block = Math.Max(last.Span, BlockRegisters);
        for (int start = 0; start < length; start += block)
        {
            ApplyInBlocks(x + start, block, passCount - 1, rates);
            Run(last, x + start, block, rates);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Run(Pass pass, Floats* x, int length, StepRates rates)
    {
        if (pass.A.Near != 0)
        {
            WithinRegisters(pass, x, length, rates);
        }
        else if (pass.Count == 3)
        {
            ThreeMasks(pass, x, length, rates);
        }
        else
        {
            FewerMasks(pass, x, length, rates);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ThreeMasks(Pass pass, Floats* x, nint length, StepRates rates)
    {
        nint a = pass.A.Far,
            b = pass.B.Far,
            c = pass.C.Far,
            pivots = pass.Pivots;
        Floats ra = pass.A.Rate(rates),
            rb = pass.B.Rate(rates),
            rc = pass.C.Rate(rates);
        for (nint i = 0; i < length; i = ((i | pivots) + 1) & ~pivots)
        {
            Floats* p0 = x + i,
                p1 = x + (i ^ a),
                p2 = x + (i ^ b),
                p3 = x + (i ^ a ^ b);
            Floats* p4 = x + (i ^ c),
                p5 = x + (i ^ c ^ a),
                p6 = x + (i ^ c ^ b),
                p7 = x + (i ^ c ^ a ^ b);
            Floats x0 = *p0,
                x1 = *p1,
                x2 = *p2,
                x3 = *p3,
                x4 = *p4,
                x5 = *p5,
                x6 = *p6,
                x7 = *p7;
            Square(ref x0, ref x1, ref x2, ref x3, ra, rb);
            Square(ref x4, ref x5, ref x6, ref x7, ra, rb);
            TButterfly.Apply(ref x0, ref x4, rc);
            TButterfly.Apply(ref x1, ref x5, rc);
            TButterfly.Apply(ref x2, ref x6, rc);
            TButterfly.Apply(ref x3, ref x7, rc);
            (*p0, *p1, *p2, *p3) = (x0, x1, x2, x3);
            (*p4, *p5, *p6, *p7) = (x4, x5, x6, x7);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FewerMasks(Pass pass, Floats* x, nint length, StepRates rates)
    {
        nint a = pass.A.Far,
            b = pass.B.Far,
            pivots = pass.Pivots;
        Floats ra = pass.A.Rate(rates),
            rb = pass.B.Rate(rates);
        for (nint i = 0; i < length; i = ((i | pivots) + 1) & ~pivots)
        {
            Floats x0 = x[i],
                x1 = x[i ^ a];
            if (b == 0)
            {
                TButterfly.Apply(ref x0, ref x1, ra);
            }
            else
            {
                Floats x2 = x[i ^ b],
                    x3 = x[i ^ a ^ b];
                Square(ref x0, ref x1, ref x2, ref x3, ra, rb);
                (x[i ^ b], x[i ^ a ^ b]) = (x2, x3);
            }

            (x[i], x[i ^ a]) = (x0, x1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void WithinRegisters(Pass pass, Floats* x, nint length, StepRates rates)
    {
        Vector256<int> pa = pass.A.Partners,
            pb = pass.B.Partners,
            pc = pass.C.Partners;
        Floats ra = pass.A.Rate(rates),
            rb = pass.B.Rate(rates),
            rc = pass.C.Rate(rates),
            sa = pass.A.Signs,
            sb = pass.B.Signs,
            sc = pass.C.Signs;
        nint far = pass.A.Far,
            pivots = pass.Pivots;
        if (far != 0)
        {
            for (nint i = 0; i < length; i = ((i | pivots) + 1) & ~pivots)
            {
                Floats near = x[i],
                    partner = Vector256.ShuffleNative(x[i ^ far], pa);
                TButterfly.Apply(ref near, ref partner, ra);
                (x[i], x[i ^ far]) = (near, Vector256.ShuffleNative(partner, pa));
            }

            return;
        }

        int count = pass.Count;
        for (nint i = 0; i < length; i++)
        {
            Floats value = TButterfly.Apply(x[i], Vector256.ShuffleNative(x[i], pa), ra, sa);
            value =
                count > 1
                    ? TButterfly.Apply(value, Vector256.ShuffleNative(value, pb), rb, sb)
                    : value;
            x[i] =
                count > 2
                    ? TButterfly.Apply(value, Vector256.ShuffleNative(value, pc), rc, sc)
                    : value;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Square(
        ref Floats x0,
        ref Floats x1,
        ref Floats x2,
        ref Floats x3,
        Floats ra,
        Floats rb
    )
    {
        TButterfly.Apply(ref x0, ref x1, ra);
        TButterfly.Apply(ref x2, ref x3, ra);
        TButterfly.Apply(ref x0, ref x2, rb);
        TButterfly.Apply(ref x1, ref x3, rb);
    }

    private readonly record struct Stage(int Mask, bool Twice, bool IsPaternal)
    {
        public int Far => Mask >> 3;

        public int Near => Mask & 7;

        public Vector256<int> Partners => Vector256<int>.Indices ^ Vector256.Create(Near);

        public Floats Signs =>
            Vector256.ConditionalSelect(
                Vector256.LessThan(Partners, Vector256<int>.Indices).AsSingle(),
                -Floats.One,
                Floats.One
            );

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Floats Rate(StepRates rates)
        {
            float rate = IsPaternal ? rates.Male : rates.Female;
            return Vector256.Create(Twice ? 2 * rate * (1 - rate) : rate);
        }
    }

    /// <param name="Pivots">
    /// Register indexes that are clear in these bits name each group of partners once.
    /// </param>
    /// <param name="Span">The size of the blocks that the pass does not cross.</param>
    private sealed record Pass(int Count, Stage A, Stage B, Stage C, int Pivots, int Span);
}
