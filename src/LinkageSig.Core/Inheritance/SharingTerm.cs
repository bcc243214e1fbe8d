namespace LinkageSig.Inheritance;

/// <summary>One pair's part in a score that is a sum over pairs of relatives.</summary>
/// <param name="First">With Second, people of the family, the earlier first.</param>
/// <param name="OnSharing">The weight of their π.</param>
/// <param name="OnBoth">The weight of their chance of sharing both alleles.</param>
internal readonly record struct SharingTerm(
    int Family,
    int First,
    int Second,
    double OnSharing,
    double OnBoth = 0
);
