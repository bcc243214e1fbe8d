using LinkageSig.Numerics;

namespace LinkageSig.Significance.Resampling;

/// <summary>
/// Besag and Clifford's rule: stop at the h-th replicate that reaches the observed level. If that
/// is the L-th, p = h/L.
/// </summary>
/// <remarks>
/// A lower level reached its own h-th sooner, so the same replicates give it a valid p-value too.
/// </remarks>
internal sealed class SequentialNull(Resampler source, int enough, double[] maxima)
    : SampledNull(source.Method, source.Scale, source.Seed, maxima)
{
    /// <summary>
    /// The number of exceedances after which a run of this length can no longer give p ≤ alpha.
    /// </summary>
    public static int HopelessAt(double alpha, int replicates) =>
        (int)Math.Floor(alpha * (replicates + 1) + 1e-9);

    public static SampledNull Draw(Resampler source, double level, int enough, int limit, Work work)
    {
        List<double> maxima = [];
        for (int reached = 0; maxima.Count < limit; )
        {
            // The rule cannot be met before the end of so short a batch, so little is drawn in
            // vain.
            int done = maxima.Count,
                wanted = (enough - reached + work.Threads - 1) / work.Threads * work.Threads,
                count = Math.Min(wanted, limit - done);
            Work batch = work with
            {
                Progress = (activity, fraction) =>
                    work.Progress(activity, (done + fraction * count) / limit),
            };
            foreach (double maximum in source.Maxima(done, count, batch))
            {
                maxima.Add(maximum);
                if (Reaches(maximum, level) && ++reached == enough && maxima.Count < limit)
                {
                    work.Explain(
                        $"Stopped after {maxima.Count} of {limit} replicates, since "
                            + $"{enough} had reached the statistic. -Replicates sets a fixed "
                            + "number."
                    );
                    return new SequentialNull(source, enough, [.. maxima]);
                }
            }
        }

        return new SampledNull(source.Method, source.Scale, source.Seed, [.. maxima]);
    }

    public override Estimate PValue(double chiSquare, Work work)
    {
        for (int drawn = 1, reached = 0; drawn <= Maxima.Count; drawn++)
        {
            if (Reaches(Maxima[drawn - 1], Ceiling.Tie(chiSquare)) && ++reached == enough)
            {
                double p = (double)enough / drawn;
                return new Estimate(p, Math.Sqrt(p * (1 - p) / drawn));
            }
        }

        return base.PValue(chiSquare, work);
    }
}
