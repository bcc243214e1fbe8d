namespace LinkageSig;

/// <summary>
/// Estimates the time that an activity has left, so that a user can choose between waiting and a
/// cluster.
/// </summary>
internal sealed class TimeLeftEstimator
{
    // A rate from less than this is mostly start-up.
    private const double SecondsToSettle = 2;

    private (string Activity, double Fraction, double Seconds) start = ("", 0, 0);

    /// <summary>Null until the activity has been seen to advance for a while.</summary>
    public int? SecondsLeft(string activity, double fraction, double seconds)
    {
        if (activity != start.Activity || fraction < start.Fraction)
        {
            start = (activity, fraction, seconds);
        }

        double elapsed = seconds - start.Seconds;
        double gained = fraction - start.Fraction;
        return elapsed >= SecondsToSettle && gained > 0
            ? (int)Math.Ceiling(elapsed * Math.Max(0, 1 - fraction) / gained)
            : null;
    }
}
