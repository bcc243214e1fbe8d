using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LinkageSig.Inheritance.Dropped;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using Counts = System.Runtime.Intrinsics.Vector256<ushort>;

namespace LinkageSig.Inheritance.Sampled;

/// <summary>Counts the strands that pairs of people share, sixteen positions at a time.</summary>
internal sealed class SharingTally : ITally<SharingTally>
{
    // Error in π, as a share of the spread of π about what the pedigree predicts.
    private const double Tolerance = 0.1;

    // Draws are thinned to keep at most this many for a variance.
    private const int MostKept = 32;

    private readonly Descent descent;
    private readonly GridBridge bridge;
    private readonly (int First, int Second)[] pairs;
    private readonly IbdDetail detail;
    private readonly int stride;
    private readonly PickRows atGrid;

    // [pair × stride + position]. A pair has four couples of slots, and each that matches counts.
    private readonly ushort[] matches;
    private readonly ushort[] both;
    private readonly ushort[] none;
    private int keptEvery = 1;

    public SharingTally(
        Descent descent,
        GridBridge bridge,
        (int First, int Second)[] pairs,
        IbdDetail detail
    )
    {
        (this.descent, this.bridge, this.pairs, this.detail) = (descent, bridge, pairs, detail);
        stride = (bridge.Count + Counts.Count - 1) / Counts.Count * Counts.Count;
        atGrid = new PickRows(bridge.Count, descent.SlotCount);
        matches = new ushort[pairs.Length * stride];
        both = new ushort[detail.HasFlag(IbdDetail.Both) ? matches.Length : 0];
        none = new ushort[detail.HasFlag(IbdDetail.None) ? matches.Length : 0];
    }

    public int Draws { get; private set; }

    /// <summary>Evenly spaced draws, when a covariance is wanted.</summary>
    public List<GridStrands> Kept { get; } = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Disagreement(SharingTally[] chains)
    {
        SharingTally any = chains[0];
        (double noise, double signal) = (0, 0);
        for (int pair = 0; pair < any.pairs.Length; pair++)
        {
            (int first, int second) = any.pairs[pair];
            double expected = 2 * any.descent.Kind.Kinship(any.descent.Pedigree, first, second);

            // Neighbouring positions say much the same.
            for (int point = pair % 4; point < Math.Max(4, any.bridge.Count); point += 4)
            {
                int cell = pair * any.stride + point % any.bridge.Count;
                (double sum, double squares) = (0, 0);
                foreach (SharingTally chain in chains)
                {
                    double excess = chain.matches[cell] / (2.0 * any.Draws) - expected;
                    (sum, squares) = (sum + excess, squares + excess * excess);
                }

                noise += (squares - sum * sum / chains.Length) / (chains.Length - 1);
                signal += sum * sum / chains.Length;
            }
        }

        return signal == 0 ? 0 : Math.Sqrt(Math.Max(0, noise) / signal) / Tolerance;
    }

    /// <summary>The mean of some chains: π, and where wanted P(two shared) and P(none).</summary>
    public static FamilyIbd Pool(SharingTally[] chains, IReadOnlyList<(int, int)> inFamily) =>
        new(inFamily, Rows(chains, chain => chain.matches, 0.5f)!)
        {
            Both = chains[0].detail.HasFlag(IbdDetail.Both) ? Rows(chains, c => c.both, 1) : null,
            None = chains[0].detail.HasFlag(IbdDetail.None) ? Rows(chains, c => c.none, 1) : null,
        };

    public void Record(PickRows path, RandomStream random)
    {
        bridge.Draw(path, random, atGrid, ..);
        Add(atGrid);
    }

    public void Record(PickChances chances, int draws, RandomStream random) =>
        Array.ForEach(chances.Draw(draws, random), Add);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(PickRows vectors)
    {
        // Each draw adds up to four.
        if (Draws == ushort.MaxValue / 4)
        {
            return;
        }

        GridStrands strands = new(descent, vectors);
        for (int pair = 0; pair < pairs.Length; pair++)
        {
            (int first, int second) = pairs[pair];
            for (int point = 0; point < stride; point += Counts.Count)
            {
                (Counts pp, Counts pm, Counts mp, Counts mm) = strands.Match(first, second, point);
                int cell = pair * stride + point;
                Count(matches, cell, pp + pm + mp + mm);
                Count(both, cell, (pp & mm) | (pm & mp));
                Count(none, cell, ~(pp | pm | mp | mm));
            }
        }

        if (detail.HasFlag(IbdDetail.Covariance) && Draws % keptEvery == 0)
        {
            Keep(strands);
        }

        Draws++;
    }

    // A comparison gives −1 where it holds.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Count(ushort[] counts, int cell, Counts holding)
    {
        if (counts.Length > 0)
        {
            (Vector256.LoadUnsafe(ref counts[cell]) - holding).StoreUnsafe(ref counts[cell]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float[][] Rows(
        SharingTally[] chains,
        Func<SharingTally, ushort[]> countsOf,
        float unit
    )
    {
        SharingTally any = chains[0];
        ushort[][] counts = Array.ConvertAll(chains, chain => countsOf(chain));
        float scale = unit / chains.Sum(chain => chain.Draws);
        var rows = new float[any.pairs.Length][];
        var sums = new float[any.stride];
        for (int pair = 0; pair < rows.Length; pair++)
        {
            for (int point = 0; point < any.stride; point += Counts.Count)
            {
                (Vector256<uint> lower, Vector256<uint> upper) = (default, default);
                foreach (ushort[] chain in counts)
                {
                    Counts own = Vector256.LoadUnsafe(ref chain[pair * any.stride + point]);
                    lower += Vector256.WidenLower(own);
                    upper += Vector256.WidenUpper(own);
                }

                (Vector256.ConvertToSingle(lower.AsInt32()) * scale).StoreUnsafe(ref sums[point]);
                (Vector256.ConvertToSingle(upper.AsInt32()) * scale).StoreUnsafe(
                    ref sums[point + 8]
                );
            }

            rows[pair] = sums[..any.bridge.Count];
        }

        return rows;
    }

    private void Keep(GridStrands strands)
    {
        Kept.Add(strands);
        if (Kept.Count > MostKept)
        {
            int index = 0;
            Kept.RemoveAll(_ => index++ % 2 == 1);
            keptEvery *= 2;
        }
    }
}
