using System.Runtime.CompilerServices;
using LinkageSig.Numerics;

namespace LinkageSig.Significance.Multiplier;

/// <summary>Small genome-wide p-values for one degree of freedom, by importance sampling.</summary>
/// <remarks>
/// Choose a position in proportion to its own tail, and draw the multipliers given that it reaches
/// the level. If N positions then reach it, μ/N is unbiased for the p-value, where μ is the sum of
/// the tails. Its relative error is bounded at any level.
/// </remarks>
/// <param name="replicates">
/// Null draws until the relative standard error is <see cref="WantedError"/>.
/// </param>
internal sealed class TailSampler(ScoreProcess process, int seed, int? replicates)
{
    private const double WantedError = 0.02;
    private const int Round = 16 * MultiplierBatch.Size;
    private const int MostDraws = 200 * Round;

    private readonly StripSite[] sites = [.. process.Strips.SelectMany(strip => strip.Sites)];
    private readonly (float[] Columns, int Offset)[] columns =
    [
        .. process.Strips.SelectMany(strip =>
            strip.Sites.Select((_, offset) => (strip.Columns[0], offset))
        ),
    ];

    public Estimate PValue(double chiSquare, Work work)
    {
        double[] cumulative = CumulativeTails(chiSquare);
        if (cumulative[^1] <= Tails.Smallest)
        {
            return new Estimate(Tails.Smallest);
        }

        Estimate share = MeanReciprocalCount(Math.Sqrt(chiSquare), cumulative, work);
        return new Estimate(
            Math.Clamp(cumulative[^1] * share.Value, Tails.Smallest, 1),
            cumulative[^1] * share.StandardError
        );
    }

    /// <summary>
    /// Solves μ(x) E[1/N] = alpha. The second factor changes slowly with x, so a few substitutions
    /// settle it.
    /// </summary>
    public Estimate Threshold(double alpha, Work work)
    {
        const int Substitutions = 3;
        const double Nudge = 0.01;
        double level = Tails.Invert(SumOfTails, alpha);
        Estimate share = new(1);
        for (int i = 0; i < Substitutions && level > 0; i++)
        {
            share = MeanReciprocalCount(Math.Sqrt(level), CumulativeTails(level), work);
            level = Tails.Invert(SumOfTails, alpha / share.Value);
        }

        double logSlope =
            Math.Log(SumOfTails(level) / SumOfTails(level * (1 + Nudge))) / (level * Nudge);
        return new Estimate(level, logSlope > 0 ? share.StandardError / share.Value / logSlope : 0);
    }

    /// <summary>
    /// Robert's sampler for a standard normal, given that it is above a bound of at least 0.
    /// </summary>
    private static double NormalAbove(double bound, RandomStream random)
    {
        double rate = (bound + Math.Sqrt(bound * bound + 4)) / 2;
        while (true)
        {
            double x = bound + random.NextExponential() / rate;
            if (2 * random.NextExponential() >= (x - rate) * (x - rate))
            {
                return x;
            }
        }
    }

    private double SumOfTails(double chiSquare) => CumulativeTails(chiSquare)[^1];

    private double[] CumulativeTails(double chiSquare)
    {
        var cumulative = new double[sites.Length];
        double sum = 0;
        for (int i = 0; i < sites.Length; i++)
        {
            if (sites[i].Deviation > 0)
            {
                int sides = sites[i].IsTwoSided ? 2 : 1;
                sum += sides * Tails.Normal(Math.Sqrt(chiSquare) / sites[i].Deviation);
            }
            cumulative[i] = sum;
        }

        return cumulative;
    }

    private Estimate MeanReciprocalCount(double z, double[] cumulative, Work work)
    {
        int most = replicates is int given ? Math.Clamp(given, Round, MostDraws) : MostDraws;
        double sum = 0;
        double squares = 0;
        for (int drawn = 0; ; )
        {
            int[] counts = CountExceeding(
                z,
                cumulative,
                drawn,
                replicates is null ? Round : most,
                work
            );
            foreach (int count in counts)
            {
                // Rounding can leave the chosen position itself just short of the level.
                double weight = 1.0 / Math.Max(1, count);
                sum = sum + weight;
                squares = squares + weight * weight;
            }

            drawn += counts.Length;
            double mean = sum / drawn;
            double error = Math.Sqrt(Math.Max(0, squares / drawn - mean * mean) / (drawn - 1));
            if (drawn >= most || error <= WantedError * mean)
            {
                return new Estimate(mean, error);
            }
        }
    }

    private int[] CountExceeding(double z, double[] cumulative, int first, int count, Work work)
    {
        var counts = new int[count];
        process.ForBatches(count, "Sampling the far tail", work, (batch, start, size) =>
        {
            for (int i = 0; i < size; i++)
            {
                // Negative numbers keep these draws apart from the plain replicates.
                RandomStream random = ScoreProcess.Multipliers(seed, -1L - first - start - i);
                Span<float> normals = batch.DrawNormals(random);
                int site = Choose(cumulative, random.NextDouble() * cumulative[^1]);
                Condition(normals, site, NormalAbove(z / sites[site].Deviation, random));
                batch.Set(i, normals);
            }

            batch.CountExceeding((float)z, counts.AsSpan(start, size), work);
        });
        return counts;
    }

    /// <summary>
    /// The first site whose running sum reaches the target, which is never one with no tail.
    /// </summary>
    private static int Choose(double[] cumulative, double target)
    {
        int low = 0;
        int high = cumulative.Length - 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = cumulative[middle] >= target ? (low, middle) : (middle + 1, high);
        }

        return low;
    }

    /// <summary>
    /// Sets the multipliers' coordinate along one site's column, and leaves the rest as drawn.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Condition(Span<float> normals, int site, double coordinate)
    {
        (float[] strip, int offset) = columns[site];
        double length = sites[site].Deviation;
        double product = 0;
        for (int cluster = 0; cluster < normals.Length; cluster++)
        {
            product += normals[cluster] * strip[cluster * ScoreStrip.Width + offset];
        }

        float shift = (float)((coordinate - product / length) / length);
        for (int cluster = 0; cluster < normals.Length; cluster++)
        {
            normals[cluster] += shift * strip[cluster * ScoreStrip.Width + offset];
        }
    }
}
