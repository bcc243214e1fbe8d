namespace LinkageSig.Significance.Analytic;

/// <summary>
/// The highest NPL score that some families can give; infinite where it is not known.
/// </summary>
internal readonly record struct ScoreCeiling(double Z)
{
    // A maximum that was copied from printed output is rounded.
    private const double Slack = 1e-4;

    public static ScoreCeiling None => new(double.PositiveInfinity);

    /// <summary>
    /// The level itself, or the maximum for one that was rounded up from it. A higher one is an
    /// error.
    /// </summary>
    public double Limit(double chiSquare) =>
        Math.Sqrt(chiSquare) > Z * (1 + Slack)
            ? throw new LinkageException(
                "ScoreBeyondMaximum",
                $"These families cannot give an NPL score above {Z:0.####}, so Z = "
                    + $"{Math.Sqrt(chiSquare):0.####} cannot have come from them."
            )
            : Math.Min(chiSquare, Z * Z);

    public void WarnIfOutOfReach(double chiSquare, double alpha, Work work)
    {
        if (Math.Sqrt(chiSquare) > Z * (1 - Slack))
        {
            work.Warn(
                $"These families cannot give an NPL score above {Z:0.####}, so no result "
                    + $"can pass the threshold for alpha = {alpha:0.####}. More families are "
                    + "needed."
            );
        }
    }
}
