namespace LinkageSig;

/// <summary>
/// The joint test's p-value at one position, beside that of the binomial mixture.
/// </summary>
public sealed class MultivariatePValue
{
    public string? Marker { get; internal init; }

    public int? Chromosome { get; internal init; }

    public double? Position { get; internal init; }

    public int TraitCount { get; internal init; }

    public double ChiSquare { get; internal init; }

    public double PValue { get; internal init; }

    public double StandardError { get; internal init; }

    public double BinomialPValue { get; internal init; }

    public double Lod => Numerics.LodScale.ToLod(ChiSquare);

    public double ZeroProbability { get; internal init; }

    public double ZeroProbabilityStandardError { get; internal init; }

    public int Replicates { get; internal init; }

    public int Seed { get; internal init; }
}
