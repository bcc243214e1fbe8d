using LinkageSig.Numerics;
using LinkageSig.Significance;
using LinkageSig.Significance.Tilting;

namespace LinkageSig.Reports;

/// <summary>
/// A scan's thresholds, as chi-squares on the distribution's scale, and its peaks, best first.
/// </summary>
internal sealed record Assessment(
    GenomewideNull Distribution,
    double Alpha,
    Estimate Significant,
    Estimate Suggestive,
    IReadOnlyList<Peak> Peaks
)
{
    /// <summary>Whether even the highest possible result would not be significant.</summary>
    public bool IsOutOfReach { get; private init; }

    public ShownScale Scale => new(Distribution.Scale);

    /// <summary>
    /// What a significant peak must pass, as shown. A parametric LOD's threshold can be negative,
    /// but its peak may not.
    /// </summary>
    public double SignificantHeight => Math.Max(0, Scale.Of(Significant.Value));

    /// <summary>
    /// Null where any positive peak is suggestive, so that a line would say nothing.
    /// </summary>
    public double? SuggestiveHeight => Suggestive.Value > 0 ? Scale.Of(Suggestive.Value) : null;

    /// <summary>"Multiplier method, 10,000 replicates, seed 1".</summary>
    public string Source
    {
        get
        {
            string method = $"{Distribution.Method} method";
            if (Distribution is not { Replicates: int replicates, Seed: int seed })
            {
                return method;
            }

            string count = Phrases.Count(replicates, Unit);
            return FormattableString.Invariant($"{method}, {count}, seed {seed}");
        }
    }

    /// <summary>What the distribution's replicates count.</summary>
    public string Unit => Distribution is TiltedNull ? "tilted chromosome" : "replicate";

    public static Assessment Of(
        IReadOnlyList<Curve> curves,
        GenomewideNull distribution,
        double alpha,
        Work work
    ) =>
        new(
            distribution,
            alpha,
            distribution.Threshold(alpha, work),
            distribution.Threshold(GenomewideNull.SuggestiveAlpha, work),
            Significance.Peaks.Find(curves, distribution, alpha, all: false, work)
        )
        {
            IsOutOfReach = distribution.OutOfReach(alpha, work) is not null,
        };

    /// <summary>"p = 0.03", or "p ≤ 0.001" for a bound.</summary>
    public string Describe(Peak peak)
    {
        double p = peak.GenomewidePValue.Value;
        return $"p {(Distribution.IsBound(p) ? "≤" : "=")} {Digits.Probability(p)}";
    }

    /// <summary>"0.03", or "≤ 0.001" for a bound.</summary>
    public string Probability(double p) =>
        (Distribution.IsBound(p) ? "≤ " : "") + Digits.Probability(p);

    /// <summary>
    /// The genome-wide p-value of any level, which is 0 where the families are known to fall
    /// short of it.
    /// </summary>
    public double ChanceOfReaching(double chiSquare, Work work)
    {
        try
        {
            return Distribution.Ceiling.IsBelow(chiSquare)
                ? 0
                : Distribution.PValue(chiSquare, work).Value;
        }
        catch (LinkageException fault) when (fault.ErrorId == "ScoreBeyondMaximum")
        {
            return 0;
        }
    }
}
