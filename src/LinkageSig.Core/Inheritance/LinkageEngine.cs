namespace LinkageSig.Inheritance;

/// <summary>How each family's inheritance is computed.</summary>
public enum LinkageEngine
{
    /// <summary>Exactly where that is affordable, and otherwise by sampling.</summary>
    Auto,

    /// <summary>Over every inheritance vector. A family that is too large is refused.</summary>
    Exact,

    /// <summary>By Markov chains, for a family of any size.</summary>
    Sampled,
}
