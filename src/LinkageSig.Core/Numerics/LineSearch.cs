using System.Runtime.CompilerServices;

namespace LinkageSig.Numerics;

/// <summary>A log-likelihood in one parameter, with its first two derivatives.</summary>
internal interface ILikelihoodCurve
{
    (double Value, double Slope, double Curvature) At(double x);
}

/// <summary>Newton's method, kept inside a bracket.</summary>
internal static class LineSearch
{
    // The last Newton step is trusted, not taken, once it promises less than this. Its error is of
    // a higher order.
    private const double TrustedGain = 2e-5;

    /// <summary>
    /// The maximum between 0 and <paramref name="limit"/>, for a curve that is 0 at 0 and rises
    /// from there towards the limit.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double X, double Value) Maximise(
        ILikelihoodCurve curve,
        double start,
        double limit
    )
    {
        // In t = |x|, the slope is positive at low, and negative at high once high has been tried.
        double sign = Math.Sign(limit);
        double low = 0;
        double high = Math.Abs(limit);
        double t = Math.Clamp(Math.Abs(start), 0, 0.9 * high);
        bool highTried = false;
        (double X, double Value) best = (0, 0);
        for (int iteration = 0; iteration < 100 && high - low > 1e-9 * Math.Abs(limit); iteration++)
        {
            (double value, double slope, double curvature) = curve.At(sign * t);
            slope *= sign;
            best = value >= best.Value ? (sign * t, value) : best;
            if (slope > 0)
            {
                low = t;
            }
            else
            {
                high = t;
                highTried = true;
            }

            double step = curvature < 0 ? -slope / curvature : double.PositiveInfinity;
            double next = t + step;
            double gain = slope * step / 2;
            if (next >= low && next <= high && gain < TrustedGain && Math.Abs(step) < 0.05)
            {
                return value + gain >= best.Value ? (sign * next, value + gain) : best;
            }

            double fallback = highTried ? (low + high) / 2 : high;
            t = next > low && next < high ? next : fallback;
        }

        return best;
    }
}
