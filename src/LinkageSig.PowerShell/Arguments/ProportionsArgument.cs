using LinkageSig.Scans.Triangle;
using static System.FormattableString;

namespace LinkageSig.Commands;

/// <summary>Tells counts of sib pairs from proportions, which need the number of pairs.</summary>
internal static class ProportionsArgument
{
    // A table's own number of pairs may include a few whose sharing is not known.
    private const double MostUncounted = 0.1;

    /// <param name="ownPairs">From a column of the row.</param>
    /// <param name="pairCount">From -PairCount.</param>
    public static SharingCounts ToCounts(
        SharingCounts read,
        double? ownPairs,
        int? pairCount,
        bool wantsWhole,
        Func<string, LinkageException> fault
    )
    {
        if (read.Fault() is string cause)
        {
            throw fault(cause);
        }

        string sum = Invariant($"the three values sum to {read.Total:0.###}");
        if (read.SumTo(1))
        {
            // A Total column of proportions says nothing of the pairs.
            return (ownPairs > 1.5 ? ownPairs : pairCount) switch
            {
                double pairs => read.Among(pairs, wantsWhole),
                null when read.AreWhole => read,
                null => throw fault(
                    "N0, N1 and N2 are proportions, and the test needs the number of pairs. Give "
                        + "-PairCount, or a column named Pairs"
                ),
            };
        }

        if (read.Total < 1)
        {
            throw fault($"N0, N1 and N2 are neither counts nor proportions: {sum}");
        }

        if (pairCount is int given && read.Total != given)
        {
            return read.SumTo(100) ? read.Among(given, wantsWhole)
                : read.SumTo(given) ? read
                : throw fault($"-PairCount is {given}, but {sum}. Leave it out for counts");
        }

        return read.SumTo(100) && ownPairs is double own && Math.Abs(own / 100 - 1) > MostUncounted
            ? throw fault(
                Invariant($"the row has {own} pairs, but {sum}. If they are percentages, put % in ")
                    + "their columns' names. If they are counts, leave out the column of pairs"
            )
            : read;
    }
}
