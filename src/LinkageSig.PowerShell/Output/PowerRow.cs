using LinkageSig.Scans;
using LinkageSig.Significance;
using LinkageSig.Significance.Power;

namespace LinkageSig;

/// <summary>How often one analysis of a design is significant by one method.</summary>
public sealed class PowerRow
{
    internal const string Pointwise = nameof(Pointwise);

    private readonly RejectionRate result;

    internal PowerRow(RejectionRate result, int replicates, int seed) =>
        (this.result, Replicates, Seed) = (result, replicates, seed);

    public string Analysis => result.Analysis;

    public Statistic Statistic => result.Statistic;

    public string Method => result.Method?.ToString() ?? Pointwise;

    public double Alpha => result.Alpha;

    /// <summary>The power, or the size when no locus is linked.</summary>
    public double RejectionRate => result.Rate.Value;

    public double StandardError => result.Rate.StandardError;

    /// <summary>The number of simulated studies.</summary>
    public int Replicates { get; }

    public int Seed { get; }

    /// <summary>For Auto: the methods that it chose, each with its number of studies.</summary>
    public string? Chosen =>
        result.Method == NullMethod.Auto
            ? string.Join(", ", result.Used.Select(use => $"{use.Method} {use.Studies}"))
            : null;
}
