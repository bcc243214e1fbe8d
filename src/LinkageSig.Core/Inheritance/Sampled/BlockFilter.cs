using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using Lanes = System.Runtime.Intrinsics.Vector256<float>;

namespace LinkageSig.Inheritance.Sampled;

/// <summary>The weights of a step's four ways to keep or change a renaming: [from, to].</summary>
internal readonly record struct RenamingStep(float Plain, float Begin, float End, float Renamed)
{
    public float From(int from, int to) =>
        (from, to) switch
        {
            (0, 0) => Plain,
            (0, _) => Begin,
            (_, 0) => End,
            _ => Renamed,
        };
}

/// <summary>
/// Filters one block's states forward along a run of stops, and draws a path backward: the
/// multiple meiosis sampler of Tong and Thompson (2008). For one thread.
/// </summary>
internal sealed class BlockFilter(Descent descent)
{
    // No state is quite impossible, so that a poor start can still be left.
    private const float LeastLikelihood = 1e-18f;

    // [stop × states + state]: its likelihood, and then its weight given the stops so far.
    private float[] weights = [];

    // The same, given only the stops before it.
    private float[] predicted = [];
    private float[] scratch = [];
    private Odds[] steps = [];
    private RenamingStep[] renamingSteps = [];
    private int[] path = [];
    private Block block = new([]);
    private bool[] isMaternal = [];
    private int stops;
    private int states;

    /// <summary>[stop]: from the one before. The caller fills it.</summary>
    public Span<Odds> Steps => steps.AsSpan(0, stops);

    /// <summary>The same, when the block has a renaming.</summary>
    public Span<RenamingStep> RenamingSteps => renamingSteps.AsSpan(0, stops);

    public void Begin(Block next, int stopCount)
    {
        (block, stops, states) = (next, stopCount, next.States);
        isMaternal = Array.ConvertAll(block.Slots, descent.IsMaternal);
        Reserve(ref weights, stops * states);
        Reserve(ref predicted, stops * states);
        Reserve(ref scratch, states);
        Reserve(ref steps, stops);
        Reserve(ref renamingSteps, stops);
        Reserve(ref path, stops);
    }

    /// <summary>[state], for the caller to fill. The largest should be near 1.</summary>
    public Span<float> Likelihoods(int stop) => weights.AsSpan(stop * states, states);

    /// <param name="sums">Whether to sum over the paths to a state, or to keep the likeliest.</param>
    /// <returns>The log of the weight of all paths, which only sums give.</returns>
    public double Forward(bool sums) => sums ? Forward<Total>() : Forward<Largest>();

    /// <summary>[stop]: its state, on a path that is drawn, or else on the likeliest.</summary>
    public ReadOnlySpan<int> Back(RandomStream? random)
    {
        path[stops - 1] = Choose(Likelihoods(stops - 1), random);
        for (int stop = stops - 1; stop > 0; stop--)
        {
            path[stop - 1] = StepBack(stop, path[stop], random);
        }

        return path.AsSpan(0, stops);
    }

    private static void Reserve<T>(ref T[] array, int length)
    {
        if (array.Length < length)
        {
            array = GC.AllocateUninitializedArray<T>(length);
        }
    }

    private static int Choose(ReadOnlySpan<float> chances, RandomStream? random) =>
        random is null ? TensorPrimitives.IndexOfMax(chances) : Roulette.Spin(chances, random);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Forward<TJoin>()
        where TJoin : IJoin
    {
        (double log, double product) = (0, 1);
        int vectors = states / Lanes.Count;
        ref Lanes now = ref Unsafe.As<float, Lanes>(ref weights[0]);
        ref Lanes prediction = ref Unsafe.As<float, Lanes>(ref predicted[0]);
        predicted.AsSpan(0, states).Fill(1);
        for (int stop = 0; stop < stops; stop++)
        {
            if (stop > 0)
            {
                Move<TJoin>(stop, ref Unsafe.Subtract(ref now, vectors), ref prediction);
            }

            Lanes sum = Lanes.Zero;
            for (int i = 0; i < vectors; i++)
            {
                ref Lanes weight = ref Unsafe.Add(ref now, i);
                weight = Vector256.MaxNative(weight, Vector256.Create(LeastLikelihood));
                weight *= Unsafe.Add(ref prediction, i);
                sum += weight;
            }

            float total = Vector256.Sum(sum);
            product *= total;
            if (product is < 1e-200 or > 1e200)
            {
                (log, product) = (log + Math.Log(product), 1);
            }

            Lanes scale = Vector256.Create(1 / total);
            for (int i = 0; i < vectors; i++)
            {
                Unsafe.Add(ref now, i) *= scale;
            }

            now = ref Unsafe.Add(ref now, vectors);
            prediction = ref Unsafe.Add(ref prediction, vectors);
        }

        return log + Math.Log(product);
    }

    /// <summary>Lets each meiosis in turn cross over. The three lowest are within a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Move<TJoin>(int stop, ref Lanes from, ref Lanes to)
        where TJoin : IJoin
    {
        int vectors = states / Lanes.Count;
        Odds step = steps[stop];
        Lanes odds0 = Vector256.Create(step.In(isMaternal[0]));
        Lanes odds1 = Vector256.Create(step.In(isMaternal[1]));
        Lanes odds2 = Vector256.Create(step.In(isMaternal[2]));
        for (int i = 0; i < vectors; i++)
        {
            Lanes x = Unsafe.Add(ref from, i);
            x = TJoin.Of(x, odds0, Vector256.Shuffle(x, Vector256.Create(1, 0, 3, 2, 5, 4, 7, 6)));
            x = TJoin.Of(x, odds1, Vector256.Shuffle(x, Vector256.Create(2, 3, 0, 1, 6, 7, 4, 5)));
            x = TJoin.Of(x, odds2, Vector256.Shuffle(x, Vector256.Create(4, 5, 6, 7, 0, 1, 2, 3)));
            Unsafe.Add(ref to, i) = x;
        }

        int apart = 1;
        for (int bit = 3; bit < isMaternal.Length; bit++, apart *= 2)
        {
            Lanes odds = Vector256.Create(step.In(isMaternal[bit]));
            for (int i = 0; i < vectors; i = ((i | apart) + 1) & ~apart)
            {
                ref Lanes clear = ref Unsafe.Add(ref to, i);
                ref Lanes set = ref Unsafe.Add(ref clear, apart);
                (clear, set) = (TJoin.Of(clear, odds, set), TJoin.Of(set, odds, clear));
            }
        }

        RenamingStep renaming = renamingSteps[stop];
        for (int i = 0; apart < vectors && i < apart; i++)
        {
            ref Lanes plain = ref Unsafe.Add(ref to, i);
            ref Lanes renamed = ref Unsafe.Add(ref plain, apart);
            (plain, renamed) = (
                TJoin.Of(plain * renaming.Plain, Vector256.Create(renaming.End), renamed),
                TJoin.Of(renamed * renaming.Renamed, Vector256.Create(renaming.Begin), plain)
            );
        }
    }

    /// <summary>The state at the stop before. Mostly it is the same, which is quick to find.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int StepBack(int stop, int state, RandomStream? random)
    {
        const double NearlyAll = 1 - 1e-6;
        ReadOnlySpan<float> before = Likelihoods(stop - 1);
        int choices = block.Choices;
        int side = state >= choices ? 1 : 0;
        RenamingStep renaming = block.Renaming is null ? new(1, 0, 0, 0) : renamingSteps[stop];
        float staying = before[state] * renaming.From(side, side);
        if (staying >= predicted[stop * states + state] * (random?.NextDouble() ?? NearlyAll))
        {
            return state;
        }

        // [bits that change]: the product of their odds.
        Span<float> chances = scratch.AsSpan(0, states);
        chances[0] = 1;
        for (int bit = 0; bit < isMaternal.Length; bit++)
        {
            float odds = steps[stop].In(isMaternal[bit]);
            for (int lower = 0; lower < 1 << bit; lower++)
            {
                chances[lower + (1 << bit)] = chances[lower] * odds;
            }
        }

        for (int change = states - 1; change >= 0; change--)
        {
            int from = state ^ change;
            float step = renaming.From(from >= choices ? 1 : 0, side);
            chances[change] = chances[change & (choices - 1)] * step * before[from];
        }

        chances[0] = random is null ? chances[0] : 0;
        return state ^ Choose(chances, random);
    }

    private interface IJoin
    {
        static abstract Lanes Of(Lanes staying, Lanes odds, Lanes crossing);
    }

    private readonly struct Total : IJoin
    {
        public static Lanes Of(Lanes staying, Lanes odds, Lanes crossing) =>
            Vector256.MultiplyAddEstimate(odds, crossing, staying);
    }

    private readonly struct Largest : IJoin
    {
        public static Lanes Of(Lanes staying, Lanes odds, Lanes crossing) =>
            Vector256.MaxNative(staying, odds * crossing);
    }
}
