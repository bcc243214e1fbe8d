using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Scans;

/// <summary>
/// For statistics that estimate their variance from independent pedigrees, of which the pieces of
/// a split one are a cluster.
/// </summary>
internal static class ClusterCheck
{
    // With fewer, a variance that is estimated from their scores is too rough to pass without
    // comment.
    private const int FewClusters = 20;

    /// <summary>[cluster]: its places in <paramref name="families"/>.</summary>
    public static int[][] Group(Study study, IReadOnlyList<int> families) =>
        [
            .. Enumerable
                .Range(0, families.Count)
                .GroupBy(place => study.Families[families[place]].Cluster)
                .Select(pieces => pieces.ToArray()),
        ];

    /// <param name="isSandwich">Otherwise the statistic divides by its own squared scores.</param>
    public static void RequireSeveral(
        string statistic,
        int clusters,
        bool isSandwich,
        string remedy,
        Work work
    )
    {
        string basis =
            $"{statistic} estimates its variance from the differences between "
            + "independent pedigrees";

        // One pedigree's self-normalised Z is ±1 whatever the data, and its sandwich variance is 0.
        if (clusters == 1)
        {
            throw new LinkageException(
                "TooFewFamilies",
                $"{basis}, and there is only one. {remedy}"
            );
        }

        if (clusters < FewClusters)
        {
            string fault = isSandwich
                ? "pointwise p-values may be too small"
                : $"LOD cannot pass {LodScale.ToLod(clusters):0.0#}";
            work.Warn($"{basis}, and there are only {clusters}, so its {fault}. {remedy}");
        }
    }
}
