using LinkageSig.Numerics;

namespace LinkageSig.Significance;

/// <summary>
/// Which number is maximised. They differ only for NPL, whose score Z is not the root of its
/// Kong–Cox chi-square.
/// </summary>
internal enum StatisticScale
{
    /// <summary>The row's ChiSquare.</summary>
    ChiSquare,

    /// <summary>The square of the positive part of the row's NPL score Z.</summary>
    NplScore,
}

/// <summary>
/// The distribution, without linkage, of the largest statistic in a scan. Levels are chi-squares on
/// <see cref="Scale"/>.
/// </summary>
internal abstract class GenomewideNull
{
    /// <summary>
    /// Peaks arrive as a Poisson process, so one is expected per scan where p = 1 − 1/e.
    /// </summary>
    public const double SuggestiveAlpha = 0.6321205588285577;

    public abstract NullMethod Method { get; }

    public abstract StatisticScale Scale { get; }

    public virtual int? Replicates => null;

    public virtual int? Seed => null;

    /// <summary>Why Auto chose this method, and what was done for sampled families.</summary>
    public string? Reason { get; set; }

    /// <summary>The most that the scans could give, for a method that counts ties with it.</summary>
    public Ceiling Ceiling { get; set; } = Ceiling.Unknown;

    /// <summary>Further columns of this method, by property name, such as CrossoverRate.</summary>
    public virtual IReadOnlyList<(string Name, double Value)> Extras => [];

    /// <summary>P(maximum ≥ level); never 0.</summary>
    public abstract Estimate PValue(double chiSquare, Work work);

    /// <summary>
    /// The p-value of an observed level. A negative parametric LOD speaks against linkage, however
    /// much lower chance would put it, so it counts as 0.
    /// </summary>
    public Estimate PValueOfObserved(double chiSquare, Work work) =>
        chiSquare > 0 ? PValue(chiSquare, work) : new Estimate(1);

    /// <summary>
    /// Whether no replicate reached the level of this p-value, which is then only a bound set by
    /// their number.
    /// </summary>
    public virtual bool IsBound(double p) =>
        Replicates is int replicates && p == 1.0 / (replicates + 1);

    /// <summary>Why no result at all could be significant, if that is so.</summary>
    public string? OutOfReach(double alpha, Work work)
    {
        if (Ceiling.Level is not double top)
        {
            return null;
        }

        double p = PValue(top, work).Value;
        string percent = p < 0.99 ? FormattableString.Invariant($"{100 * p:G2}%") : "over 99%";
        return p <= alpha || IsBound(p)
            ? null
            : FormattableString.Invariant(
                $"No result of this scan could be significant at alpha = {alpha:0.####}: "
            )
                + $"these families can give at most {Ceiling}, "
                + $"which chance alone reaches in {percent} of scans. "
                + "A peak there still marks a candidate region. Type more relatives, or add families.";
    }

    /// <summary>The level whose p-value is alpha.</summary>
    public abstract Estimate Threshold(double alpha, Work work);
}
