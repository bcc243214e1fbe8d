namespace LinkageSig;

/// <summary>
/// The joint test's critical value at one position, beside that of the binomial mixture.
/// </summary>
public sealed class MultivariateCriticalValue
{
    public int TraitCount { get; internal init; }

    public double Alpha { get; internal init; }

    public double CriticalValue { get; internal init; }

    public double StandardError { get; internal init; }

    public double BinomialCriticalValue { get; internal init; }

    public double Lod => Numerics.LodScale.ToLod(CriticalValue);

    public double ZeroProbability { get; internal init; }

    public double ZeroProbabilityStandardError { get; internal init; }

    public int Replicates { get; internal init; }

    public int Seed { get; internal init; }
}
