using LinkageSig.Inheritance.Sampled;
using LinkageSig.Numerics;

namespace LinkageSig.Inheritance.Dropped;

/// <summary>A function of one inheritance vector.</summary>
internal delegate double Height(ReadOnlySpan<ulong> vector);

/// <summary>Searches for the most that markers could make of a function's expectation.</summary>
internal static class Summit
{
    private const int Starts = 4;

    // Sweeps over the meioses without a gain, before a start is given up.
    private const int Patience = 2;

    // Single-precision peeling parts equal values by this much.
    private const double Rounding = 1e-5;

    /// <summary>Climbs from the pool's best vectors. Level steps cross the plateaus.</summary>
    public static double Search(VectorPool pool, int[] meioses, Func<Height> newHeight, Work work)
    {
        int[] starts =
        [
            .. Enumerable
                .Range(0, pool.Values.Length)
                .OrderByDescending(vector => pool.Values[vector])
                .Take(Starts),
        ];
        var summits = new double[starts.Length];
        work.For(starts.Length, newHeight, (start, heightOf) =>
        {
            RandomStream random = new(0, start);
            int[] order = [.. meioses];
            ulong[] vector = [.. pool.Vectors[starts[start]]];
            double height = heightOf(vector);
            for (int idle = 0; idle < Patience; idle++)
            {
                random.Shuffle<int>(order);
                foreach (int slot in order)
                {
                    work.ThrowIfCancelled();
                    int pick = PickRows.Pick(vector, slot);
                    PickRows.Set(vector, slot, 1 - pick);
                    double gain = heightOf(vector) - height;
                    if (gain > Rounding * Math.Abs(height))
                    {
                        (height, idle) = (height + gain, -1);
                    }
                    else if (gain < -Rounding * Math.Abs(height))
                    {
                        PickRows.Set(vector, slot, pick);
                    }
                }
            }

            summits[start] = height;
        });
        return summits.Max();
    }
}
