namespace LinkageSig;

/// <summary>One draw from the joint test's null distribution at one position.</summary>
public sealed class MultivariateDraw
{
    public int TraitCount { get; internal init; }

    public int Draw { get; internal init; }

    public double ChiSquare { get; internal init; }

    /// <summary>Han and Chang's ν.</summary>
    public int PositiveVariances { get; internal init; }

    public int Seed { get; internal init; }
}
