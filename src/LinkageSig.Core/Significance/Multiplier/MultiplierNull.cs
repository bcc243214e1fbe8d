using LinkageSig.Numerics;

namespace LinkageSig.Significance.Multiplier;

/// <summary>
/// For one degree of freedom: plain replicates, and importance sampling at the levels that too few
/// of them reach.
/// </summary>
internal sealed class MultiplierNull(
    StatisticScale scale,
    int seed,
    double[] maxima,
    Func<TailSampler> createTail
) : SampledNull(NullMethod.Multiplier, scale, seed, maxima)
{
    /// <summary>
    /// With fewer maxima beyond a level, its plain p-value is over 10% uncertain.
    /// </summary>
    public const int EnoughExceedances = 100;

    private readonly Lazy<TailSampler> tail = new(createTail);

    public bool HasSampledTail => tail.IsValueCreated;

    public override Estimate PValue(double chiSquare, Work work) =>
        chiSquare > 0 && IsFarOut(CountReaching(chiSquare))
            ? tail.Value.PValue(chiSquare, work)
            : base.PValue(chiSquare, work);

    public override Estimate Threshold(double alpha, Work work) =>
        IsFarOut(Math.Round(alpha * Maxima.Count))
            ? tail.Value.Threshold(alpha, work)
            : base.Threshold(alpha, work);

    private bool IsFarOut(double exceedances) =>
        exceedances < Math.Clamp(Maxima.Count / 100, 10, EnoughExceedances);
}
