namespace LinkageSig.Inheritance;

/// <summary>How a provider is chosen for each family.</summary>
/// <param name="MaxBits">The largest family to enumerate.</param>
internal sealed record EngineOptions(int MaxBits = EngineOptions.DefaultMaxBits)
{
    public const int DefaultMaxBits = 24;

    /// <summary>No larger family can be enumerated.</summary>
    public const int MostBits = 28;
}
