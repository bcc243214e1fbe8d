using System.Numerics;
using System.Runtime.CompilerServices;
using LinkageSig.Inheritance.Exact;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Sampled;

/// <summary>Inheritance at a grid's positions, given a path at the loci on either side.</summary>
internal sealed class GridBridge
{
    private readonly FamilyLoci loci;
    private readonly bool[] isMaternal;
    private readonly Odds[] fromLeft;
    private readonly Odds[] toRight;

    // [position]: from the position before, where no locus lies between the two.
    private readonly Odds?[] fromNeighbour;

    public GridBridge(FamilyLoci loci, double[] positions)
    {
        (this.loci, Positions) = (loci, positions);
        Descent descent = loci.Descent;
        isMaternal = [.. Enumerable.Range(0, descent.SlotCount).Select(descent.IsMaternal)];
        NextLocus = new int[Count];
        (fromLeft, toRight, fromNeighbour) = (new Odds[Count], new Odds[Count], new Odds?[Count]);
        for (int point = 0, next = 0; point < Count; point++)
        {
            double position = positions[point];
            while (next < loci.Count && loci.Positions[next] <= position + ChainStops.SamePosition)
            {
                next++;
            }

            NextLocus[point] = next;
            fromLeft[point] = next == 0 ? Odds.Unlinked : To(loci.Positions[next - 1]);
            toRight[point] = next == loci.Count ? Odds.Unlinked : To(loci.Positions[next]);
            if (point > 0 && NextLocus[point - 1] == next)
            {
                fromNeighbour[point] = To(positions[point - 1]);
            }

            Odds To(double other) => Odds.Between(loci.Model, position, other);
        }
    }

    public FamilyLoci Loci => loci;

    public double[] Positions { get; }

    public int Count => Positions.Length;

    /// <summary>[position]: the first locus past it, which may be one past the last.</summary>
    public int[] NextLocus { get; }

    /// <summary>The chance that a meiosis passes on the second slot at a position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Chance(PickRows path, int point, int slot)
    {
        float left = fromLeft[point].In(isMaternal[slot]);
        float right = toRight[point].In(isMaternal[slot]);
        int before = PickRows.Pick(Left(path, point), slot);
        int after = PickRows.Pick(Right(path, point), slot);
        float second = (before == 1 ? 1 : left) * (after == 1 ? 1 : right);
        float first = (before == 0 ? 1 : left) * (after == 0 ? 1 : right);
        return second / (first + second);
    }

    /// <summary>Draws the inheritance vector at some positions, one row to each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(PickRows path, RandomStream random, PickRows atGrid, Range points)
    {
        int[] meioses = loci.Descent.Meioses;
        (int first, int count) = points.GetOffsetAndLength(Count);
        for (int point = first; point < first + count; point++)
        {
            bool follows = point > first && fromNeighbour[point] is not null;
            ReadOnlySpan<ulong> before = follows ? atGrid[point - 1] : Left(path, point);
            ReadOnlySpan<ulong> after = Right(path, point);
            Odds left = follows ? fromNeighbour[point]!.Value : fromLeft[point];
            Odds right = toRight[point];
            Span<ulong> row = atGrid[point];
            before.CopyTo(row);

            // Where the two sides agree, a pick differs only by two crossovers. That is rare, so
            // we skip ahead to each meiosis that might, and thin those.
            Odds twice = new(left.Female * right.Female, left.Male * right.Male);
            double most = Share(Math.Max(twice.Female, twice.Male), 1);
            double scale = 1 / Math.Log(1 / (1 - Math.Max(most, 1e-15)));
            for (
                double i = -1;
                (i += 1 + Math.Floor(random.NextExponential() * scale)) < meioses.Length;

            )
            {
                int slot = meioses[(int)i];
                bool agree = PickRows.Pick(before, slot) == PickRows.Pick(after, slot);
                if (agree && random.NextDouble() * most < Share(twice.In(isMaternal[slot]), 1))
                {
                    row[slot >> 6] ^= 1UL << slot;
                }
            }

            for (int word = 0; word < row.Length; word++)
            {
                for (ulong rest = before[word] ^ after[word]; rest != 0; rest &= rest - 1)
                {
                    int slot = 64 * word + BitOperations.TrailingZeroCount(rest);
                    bool sex = isMaternal[slot];
                    if (random.NextDouble() < Share(left.In(sex), right.In(sex)))
                    {
                        row[word] ^= 1UL << slot;
                    }
                }
            }
        }
    }

    private static double Share(double own, double other) => own / (own + other);

    // Past the end there is no locus, but the odds are even, so any row will do.
    private Span<ulong> Left(PickRows path, int point) => path[Math.Max(0, NextLocus[point] - 1)];

    private Span<ulong> Right(PickRows path, int point) =>
        path[Math.Min(loci.Count - 1, NextLocus[point])];
}
