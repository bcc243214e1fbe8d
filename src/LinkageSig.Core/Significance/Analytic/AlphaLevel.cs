using LinkageSig.Numerics;

namespace LinkageSig.Significance.Analytic;

internal static class AlphaLevel
{
    public static void Check(double alpha)
    {
        if (alpha is not (> Tails.Smallest and < 1))
        {
            throw new LinkageException(
                "InvalidAlpha",
                FormattableString.Invariant(
                    $"Alpha is {alpha}, but it must lie between 0 and 1. For 5%, give -Alpha 0.05."
                )
            );
        }
    }
}
