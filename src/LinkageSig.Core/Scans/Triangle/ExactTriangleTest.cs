using LinkageSig.Numerics;
using MathNet.Numerics;

namespace LinkageSig.Scans.Triangle;

/// <summary>
/// The finite-sample p-value of the triangle statistic, from the multinomial (¼, ½, ¼).
/// </summary>
internal static class ExactTriangleTest
{
    public const int MaxPairs = 1_000_000;

    private const double TieTolerance = 1e-9;

    /// <summary>Why these counts have no exact p-value, or null.</summary>
    public static string? Fault(SharingCounts counts)
    {
        if (
            !double.IsInteger(counts.N0)
            || !double.IsInteger(counts.N1)
            || !double.IsInteger(counts.N2)
        )
        {
            return "-Exact needs whole counts. Leave it out for fractional ones";
        }

        return counts.Total > MaxPairs
            ? "-Exact takes at most a million pairs. Leave it out: the large-sample p-value "
                + "is accurate at this size"
            : null;
    }

    /// <remarks>
    /// Given N1, the statistic rises with N2, which is binomial. So each N1 needs one cut-off and
    /// one tail.
    /// </remarks>
    public static double PValue(SharingCounts counts)
    {
        double observed = counts.Fit().ChiSquare;
        if (observed == 0)
        {
            return 1;
        }

        int total = (int)counts.Total;
        double level = observed * (1 - TieTolerance);
        double sum = 0;
        for (int n1 = 0; n1 <= total; n1++)
        {
            double chance = FairBinomial(total, n1);
            if (chance > 0)
            {
                sum += chance * FairBinomialTail(total - n1, LeastReaching(level, n1, total - n1));
            }
        }

        return Math.Clamp(sum, Tails.Smallest, 1);
    }

    /// <summary>The least N2 whose statistic reaches the level, or rest + 1.</summary>
    private static int LeastReaching(double level, int n1, int rest)
    {
        int low = 0;
        int high = rest + 1;
        while (low < high)
        {
            int n2 = (low + high) / 2;
            (low, high) =
                new SharingCounts(rest - n2, n1, n2).Fit().ChiSquare >= level
                    ? (low, n2)
                    : (n2 + 1, high);
        }

        return low;
    }

    private static double FairBinomial(int trials, int count) =>
        Math.Exp(SpecialFunctions.BinomialLn(trials, count) - trials * Constants.Ln2);

    private static double FairBinomialTail(int trials, int least)
    {
        if (2 * least <= trials)
        {
            return 1 - FairBinomialTail(trials, trials - least + 1);
        }

        double sum = 0;
        double term = least > trials ? 0 : FairBinomial(trials, least);
        for (int count = least; term > 1e-17 * sum; count++)
        {
            sum += term;
            term *= (trials - count) / (count + 1.0);
        }

        return sum;
    }
}
