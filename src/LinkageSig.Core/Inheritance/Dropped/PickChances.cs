using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LinkageSig.Inheritance.Sampled;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Dropped;

/// <summary>
/// Each meiosis's chance of passing on the second slot, along a grid. Meioses are independent.
/// </summary>
internal sealed class PickChances(Descent descent, int count)
{
    // The padding lets a whole register be read from the last position.
    private readonly float[] chances = new float[
        descent.SlotCount * count + Vector512<float>.Count
    ];

    /// <summary>[position].</summary>
    public Span<float> this[int slot] => chances.AsSpan(slot * count, count);

    /// <summary>The mean chance that a draw has another pick than the truth, in some meioses.</summary>
    public double Doubt(int[] meioses)
    {
        double sum = 0;
        foreach (int slot in meioses)
        {
            foreach (float chance in this[slot])
            {
                sum += 2 * chance * (1 - chance);
            }
        }

        return sum / Math.Max(1, meioses.Length * count);
    }

    /// <summary>
    /// Inheritance vectors at every position, as a Latin hypercube. A draw keeps its place in each
    /// meiosis's order all along, so its noise is smooth and adds no peaks.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PickRows[] Draw(int draws, RandomStream random)
    {
        PickRows[] rows =
        [
            .. Enumerable.Range(0, draws).Select(_ => new PickRows(count, descent.SlotCount)),
        ];
        PickRows[] order = [.. rows];

        // A row first holds only how it differs from the one before.
        foreach (int slot in descent.Meioses)
        {
            random.Shuffle<PickRows>(order);
            double offset = random.NextDouble();
            Span<float> own = this[slot];
            for (int point = 0, before = 0; point < count; point++)
            {
                int seconds = Math.Min(draws, (int)((double)own[point] * draws + offset));
                for (int i = Math.Min(before, seconds); i < Math.Max(before, seconds); i++)
                {
                    PickRows.Set(order[i][point], slot, 1);
                }

                before = seconds;
            }
        }

        foreach (PickRows draw in rows)
        {
            for (int point = 1; point < count; point++)
            {
                for (int word = 0; word < draw.Words; word++)
                {
                    draw[point][word] ^= draw[point - 1][word];
                }
            }
        }

        return rows;
    }

    /// <summary>[position]: a trait's likelihood ratio, summed over the meioses by peeling.</summary>
    /// <param name="eldest">The picks of the meioses that loops make too dear to peel.</param>
    public double[] Ratios(TraitPeeler trait, TraitLikelihood likelihood, PickRows eldest)
    {
        ulong[] drawn = PickRows.Mask(descent.SlotCount, descent.Meioses.Take(trait.DrawnOften));
        var ratios = new double[count];
        for (int first = 0, point = 0; first < count; first = point)
        {
            foreach (int slot in descent.Meioses)
            {
                likelihood.Chances[slot] = Vector512.Create(chances, slot * count + first);
            }

            Vector512<float> peeled = likelihood.Compute(eldest[first], trait.DrawnOften, [])[0];
            int end = Math.Min(count, first + Vector512<float>.Count);
            for (; point < end && eldest.Agree(first, point, drawn); point++)
            {
                ratios[point] = likelihood.Ratio(peeled, point - first);
            }
        }

        return ratios;
    }
}
