namespace LinkageSig.Significance;

/// <summary>The ways to get the null distribution of a scan's maximum.</summary>
public enum NullMethod
{
    Auto,
    Multiplier,
    GeneDrop,
    Permutation,
    Bootstrap,
    Dense,
    Sparse,
    Adjusted,
    FullInformation,
    ChiSquareMixture,
    FixedFounders,
    Residuals,
}
