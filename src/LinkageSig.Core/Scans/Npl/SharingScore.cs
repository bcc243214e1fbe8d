using LinkageSig.Inheritance;

namespace LinkageSig.Scans.Npl;

/// <summary>
/// Whittemore and Halpern's scores of allele sharing, from the founder alleles that the affected
/// carry.
/// </summary>
/// <remarks>
/// The alleles are any non-negative labels, two for each affected person in turn.
/// </remarks>
internal static class SharingScore
{
    /// <summary>With more, the square of the highest S_all overflows.</summary>
    public const int MostAffectedForAll = 100;

    public static DescentScore Of(Statistic statistic) =>
        (descent, people) => For(statistic, descent.SlotCount, people.Length);

    /// <summary>
    /// The score of this many people, whose labels are below alleleCount. For one thread.
    /// </summary>
    public static StrandScorer For(Statistic statistic, int alleleCount, int people) =>
        statistic == Statistic.NplPairs ? Pairs : new AlleleGraph(alleleCount, people).Score;

    /// <summary>
    /// The number of pairs of alleles that are identical by descent. An inbred person's own pair
    /// counts twice, as in MERLIN.
    /// </summary>
    private static double Pairs(ReadOnlySpan<int> alleles)
    {
        int pairs = 0;
        for (int i = 0; i < alleles.Length; i++)
        {
            pairs += alleles[..(i & ~1)].Count(alleles[i]) + (alleles[i] == alleles[i ^ 1] ? 1 : 0);
        }

        return pairs;
    }
}
