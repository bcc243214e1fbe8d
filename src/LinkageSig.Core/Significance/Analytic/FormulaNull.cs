using LinkageSig.Numerics;

namespace LinkageSig.Significance.Analytic;

/// <summary>
/// A null distribution of the form p = 1 − exp(−μ), where μ is the expected number of peaks above a
/// level.
/// </summary>
/// <param name="expectedPeaks">μ, from a chi-square.</param>
/// <param name="sampling">Set when some families were too large to enumerate.</param>
internal sealed class FormulaNull(
    NullMethod method,
    StatisticScale scale,
    Func<double, double> expectedPeaks,
    ScoreCeiling ceiling,
    IReadOnlyList<(string Name, double Value)> settings,
    LawOptions? sampling
) : GenomewideNull
{
    // Below Z = 2, the formulas for a Gaussian score count too few peaks.
    private const double LowestSoundLevel = 4;

    private (string Name, double Value)[]? extras;

    public override NullMethod Method => method;

    public override StatisticScale Scale => scale;

    public override int? Replicates => sampling?.Vectors;

    public override int? Seed => sampling?.Seed;

    public override IReadOnlyList<(string Name, double Value)> Extras =>
        extras ??= [.. settings, .. Suggestive(Tails.Invert(Tail, SuggestiveAlpha))];

    public override Estimate PValue(double chiSquare, Work work)
    {
        double p = Tail(ceiling.Limit(chiSquare));
        WarnIfLow(chiSquare, p, work);
        return new Estimate(p);
    }

    public override Estimate Threshold(double alpha, Work work)
    {
        AlphaLevel.Check(alpha);
        double level = Tails.Invert(Tail, alpha);
        ceiling.WarnIfOutOfReach(level, alpha, work);
        WarnIfLow(level, alpha, work);
        return new Estimate(level);
    }

    private static (string, double)[] Suggestive(double chiSquare) =>
        [("SuggestiveLod", LodScale.ToLod(chiSquare)), ("SuggestiveZ", Math.Sqrt(chiSquare))];

    /// <summary>Only a short region gives a low level a p-value that anyone would act on.</summary>
    private void WarnIfLow(double chiSquare, double p, Work work)
    {
        if (
            method != NullMethod.ChiSquareMixture
            && chiSquare < LowestSoundLevel
            && p <= SuggestiveAlpha
        )
        {
            work.Warn(
                $"{method} is a formula for high levels. Below Z = 2 (LOD 0.87) it can "
                    + "overstate significance, and on a region this short it calls such levels "
                    + "suggestive. Multiplier, GeneDrop and FullInformation hold at any level."
            );
        }
    }

    private double Tail(double chiSquare)
    {
        // With t = tanh(μ/2), 1 − exp(−μ) is 2t/(1 + t), which loses no digits for a small μ.
        double t = chiSquare switch
        {
            <= 0 => 1,
            double.PositiveInfinity => 0,
            _ => Math.Tanh(expectedPeaks(chiSquare) / 2),
        };
        return Math.Max(Tails.Smallest, 2 * t / (1 + t));
    }
}
