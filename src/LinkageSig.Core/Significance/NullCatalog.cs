using LinkageSig.Significance.Analytic;
using LinkageSig.Significance.Multiplier;
using LinkageSig.Significance.Resampling;

namespace LinkageSig.Significance;

/// <summary>Names the class behind each null method.</summary>
internal static class NullCatalog
{
    public static GenomewideNull Build(NullRequest request, Work work)
    {
        if (request.Method == NullMethod.Auto && request.Scans.Count > 0)
        {
            (NullMethod method, string reason) = AutoRule.ChooseAloud(request, work);
            GenomewideNull chosen = Build(request with { Method = method }, work);
            chosen.Reason = chosen.Reason is null ? reason : $"{reason}; {chosen.Reason}";
            return chosen;
        }

        if (IsAnalytic(request))
        {
            return AnalyticNulls.Build(request, work);
        }

        return request.Method == NullMethod.Multiplier
            ? MultiplierNulls.Build(request, work)
            : ResamplingNulls.Build(request, work);
    }

    /// <summary>Whether the request goes to the methods that need no genotypes.</summary>
    public static bool IsAnalytic(NullRequest request) =>
        request.Method == NullMethod.Auto
            ? request.Scans.Count == 0
            : request.Method != NullMethod.Multiplier && !ResamplingNulls.Covers(request.Method);
}
