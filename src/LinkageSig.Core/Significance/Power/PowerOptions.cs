using LinkageSig.Scans;

namespace LinkageSig.Significance.Power;

/// <summary>How each simulated study is scanned and judged.</summary>
internal sealed record PowerOptions
{
    public ScanOptions Scan { get; init; } = new();

    /// <summary>
    /// Null stands for the scan's own pointwise p-value, at the position nearest the trait locus.
    /// </summary>
    public IReadOnlyList<NullMethod?> Methods { get; init; } = [NullMethod.Auto];

    public IReadOnlyList<double> Alphas { get; init; } = [0.05];

    public StatisticScale? Scale { get; init; }

    /// <summary>
    /// For each study. Null gives 999 at an alpha of 0.05, and more for a smaller one.
    /// </summary>
    public int? MultiplierReplicates { get; init; }

    /// <summary>
    /// For each study. Null gives 199 at an alpha of 0.05, and more for a smaller one.
    /// </summary>
    public int? ResamplingReplicates { get; init; }

    /// <summary>
    /// The defaults make alpha × (replicates + 1) whole, where a Monte Carlo test has exactly the
    /// size alpha.
    /// </summary>
    public int ReplicatesOf(NullMethod method)
    {
        (int? given, int exceedances) =
            method == NullMethod.Multiplier
                ? (MultiplierReplicates, 50)
                : (ResamplingReplicates, 10);
        double alpha = Alphas.Min();
        int count = given
            ?? (int)
                Math.Min(NullRequest.MaxReplicates, Math.Ceiling(exceedances / alpha - 1e-9) - 1);
        return alpha * (count + 1) >= 1 - 1e-9
            ? count
            : throw new LinkageException(
                "TooFewReplicates",
                $"{count} replicates cannot give a p-value of {alpha}. Give -NullReplicates "
                    + $"{Math.Ceiling(10 / alpha) - 1:0}, or a larger -Alpha."
            );
    }
}
