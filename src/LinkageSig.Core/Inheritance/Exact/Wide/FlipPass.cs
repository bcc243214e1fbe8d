using System.Numerics;
using System.Runtime.CompilerServices;

namespace LinkageSig.Inheritance.Exact;

/// <summary>A crossover, which changes v to v XOR Mask. The default does nothing.</summary>
/// <param name="Maternal">How many meioses at the female rate have the mask.</param>
/// <param name="Paternal">The same at the male rate.</param>
internal readonly record struct Flip(int Mask, int Maternal = 0, int Paternal = 0)
{
    /// <summary>θ / (1 − θ), for the chance θ of an odd number of crossovers.</summary>
    public float Odds(StepRates rates)
    {
        float rate = 0;
        for (int meiosis = 0; meiosis < Maternal + Paternal; meiosis++)
        {
            rate += (1 - 2 * rate) * (meiosis < Maternal ? rates.Female : rates.Male);
        }

        return rate / (1 - rate);
    }
}

internal enum PassKind
{
    /// <summary>Three flips that pick a register, and no place within it.</summary>
    Across,

    /// <summary>The same, but two may also pick a place. Then four within registers.</summary>
    Mixed,

    /// <summary>The exchange of a couple.</summary>
    Swap,
}

/// <summary>The flips that one pass over memory applies.</summary>
/// <param name="Pivots">Indexes that are clear in these bits name each group of partners once.</param>
/// <param name="Span">The size of the blocks that the pass does not cross, in floats.</param>
/// <param name="Pairs">As in <see cref="CoupleSwap"/>.</param>
internal sealed record FlipPass(PassKind Kind, Flip[] Flips, int Pivots, int Span, int Pairs = 0)
{
    public const int MostFlips = 7;

    /// <summary>The passes of one step along the chromosome, from the widest span down.</summary>
    /// <param name="width">The floats in a register. A distribution has more than 64 registers.</param>
    public static FlipPass[] Plan(InheritanceSpace space, int width)
    {
        List<Flip> flips = [];
        foreach (Meiosis meiosis in space.Meioses)
        {
            int same = flips.FindIndex(flip => flip.Mask == meiosis.Mask);
            Flip own = same < 0 ? new Flip(meiosis.Mask) : flips[same];
            flips.Remove(own);
            flips.Add(
                space.Descent.IsMaternal(meiosis.Slot)
                    ? own with
                    {
                        Maternal = own.Maternal + 1,
                    }
                    : own with
                    {
                        Paternal = own.Paternal + 1,
                    }
            );
        }

        flips.RemoveAll(flip => flip.Mask == 0);
        flips.Sort((a, b) => a.Mask - b.Mask);
        List<Flip> within = flips.FindAll(flip => flip.Mask < width);
        List<Flip> mixed = flips.FindAll(flip => flip.Mask >= width && flip.Mask % width != 0);
        List<Flip> across = flips.FindAll(flip => flip.Mask % width == 0);
        List<FlipPass> passes = [];
        while (mixed.Count + within.Count > 0)
        {
            FlipPass pass = Take(PassKind.Mixed, width, mixed, across);
            int count = Math.Min(4, within.Count);
            within.CopyTo(0, pass.Flips, 3, count);
            within.RemoveRange(0, count);
            passes.Add(pass);
        }

        // From the top, so that any pass with room to spare stays in the cache.
        across.Reverse();
        while (across.Count > 0)
        {
            passes.Add(Take(PassKind.Across, width, [], across));
        }

        // Couples are exchanged only where both sexes have one rate.
        IEnumerable<FlipPass> swaps = space.Swaps.Select(swap => new FlipPass(
            PassKind.Swap,
            [new Flip(swap.Flips, 1)],
            0,
            space.Count,
            swap.Pairs
        ));
        passes = [.. swaps, .. passes.OrderByDescending(pass => pass.Span)];

        // The first pass rescales, which a mixed one has no registers for.
        int first = passes.FindIndex(pass => pass.Kind != PassKind.Mixed);
        FlipPass scaling = passes[first] with { Span = space.Count };
        passes.RemoveAt(first);
        return [scaling, .. passes];
    }

    /// <summary>The first of the groups of partners that belong to the floats from a place on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public nint FirstGroup(nint start)
    {
        // The group's number, with a 0 put in at each pivot.
        nint index = start >> BitOperations.PopCount((uint)Pivots);
        for (int rest = Pivots; rest != 0; rest &= rest - 1)
        {
            index += index & -(nint)(rest & -rest);
        }

        return index;
    }

    /// <summary>
    /// Takes three flips that pick independent registers, as elimination on their top bits shows. Flips
    /// that never happen make up the number.
    /// </summary>
    private static FlipPass Take(PassKind kind, int width, List<Flip> mixed, List<Flip> across)
    {
        var taken = new Flip[MostFlips];
        List<int> basis = [];
        int pivots = 0;
        mixed.RemoveAll(flip => basis.Count < 2 && TryTake(flip));
        across.RemoveAll(TryTake);

        for (int mask = width; basis.Count < 3; mask *= 2)
        {
            TryTake(new Flip(mask));
        }

        return new FlipPass(kind, taken, pivots, 2 << BitOperations.Log2((uint)pivots));

        bool TryTake(Flip flip)
        {
            int reduced = flip.Mask & -width;
            foreach (int row in basis)
            {
                reduced = Math.Min(reduced, reduced ^ row);
            }

            if (reduced == 0 || basis.Count == 3)
            {
                return false;
            }

            taken[basis.Count] = flip;
            basis.Add(reduced);
            pivots |= 1 << BitOperations.Log2((uint)reduced);
            return true;
        }
    }
}
