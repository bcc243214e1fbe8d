namespace LinkageSig.Commands;

/// <summary>Checks a genome-wide -Alpha.</summary>
internal static class AlphaArgument
{
    public const double Default = 0.05;

    private const double SmallestAlpha = 1e-250;

    public static void Check(double alpha)
    {
        if (alpha is not (>= SmallestAlpha and < 1))
        {
            throw new LinkageException(
                "InvalidAlpha",
                FormattableString.Invariant(
                    $"-Alpha is {alpha}, but it must be above 0 and below 1, such as 0.05."
                )
            );
        }
    }
}
