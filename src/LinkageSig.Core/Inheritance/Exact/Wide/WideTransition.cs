using System.Numerics;
using System.Runtime.CompilerServices;

namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// Moves a large family's distribution along the chromosome, on any number of threads. The passes
/// that span most go first, so that each part of the result is finished while it is in the cache.
/// </summary>
internal sealed unsafe class WideTransition(InheritanceSpace space, WideKernels kernels)
{
    // 16 kB, half of a small first-level cache.
    private const int LongestLeaf = 4096;
    private const int SharesPerThread = 4;

    private readonly FlipPass[] passes = FlipPass.Plan(space, kernels.Width);
    private readonly int count = space.Count;

    public WideKernels Kernels => kernels;

    /// <summary>The floats in a part. It never depends on the threads, so neither do sums.</summary>
    public int PartLength => Math.Min(count, Posterior.PartLength);

    public int LeafLength => Math.Min(count, LongestLeaf);

    /// <param name="to">It may be where the distribution already lies.</param>
    /// <param name="finish">
    /// Called with the start of each finished leaf. Those of one part come in order, on one thread.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Unscaled from, float* to, StepRates rates, Action<int> finish, Work work)
    {
        // With the odds in place of θ and 1 − θ, a flip takes one multiply-add for each entry.
        float* odds = stackalloc float[FlipPass.MostFlips * passes.Length];
        double growth = 1;
        for (int p = 0; p < passes.Length; p++)
        {
            Flip[] flips = passes[p].Flips;
            for (int f = 0; f < flips.Length; f++)
            {
                growth *= 1.0 + (odds[FlipPass.MostFlips * p + f] = flips[f].Odds(rates));
            }
        }

        Unscaled shrunk = new(
            from.Values,
            (float)(from.Scale / growth),
            (float)(from.Floor / growth)
        );
        Step step = new(this, odds, shrunk, to, finish);
        int shares = (int)BitOperations.RoundUpToPowerOf2((uint)(SharesPerThread * work.Threads));
        if (work.Threads == 1 || count == PartLength)
        {
            step.Descend(0, 0, count);
        }
        else
        {
            Share(step, Math.Max(PartLength, count / shares), work);
        }
    }

    private void Share(Step step, int length, Work work)
    {
        int pass = 0;
        for (; pass < passes.Length && passes[pass].Span > length; pass++)
        {
            work.For(count / length, share => step.Run(pass, share * length, length));
        }

        work.For(count / length, share => step.Descend(pass, share * length, length));
    }

    private sealed class Step(
        WideTransition owner,
        float* odds,
        Unscaled from,
        float* to,
        Action<int> finish
    )
    {
        /// <summary>Runs the passes from one on, over a block that none of them crosses.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Descend(int pass, int start, int length)
        {
            FlipPass[] passes = owner.passes;
            for (
                ;
                pass < passes.Length && (passes[pass].Span == length || length <= LongestLeaf);
                pass++
            )
            {
                Run(pass, start, length);
            }

            if (length <= LongestLeaf)
            {
                finish(start);
                return;
            }

            Descend(pass, start, length / 2);
            Descend(pass, start + length / 2, length / 2);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Run(int pass, int start, int length) =>
            owner.Kernels.Flip(
                owner.passes[pass],
                odds + FlipPass.MostFlips * pass,
                pass == 0 ? from : default,
                to,
                start,
                length
            );
    }
}
