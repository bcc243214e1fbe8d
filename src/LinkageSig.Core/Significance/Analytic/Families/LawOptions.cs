using LinkageSig.Pedigrees;
using LinkageSig.Scans;

namespace LinkageSig.Significance.Analytic;

/// <summary>How a family's inheritance vectors are covered.</summary>
public enum EnumerationMethod
{
    /// <summary>Exact for a family that is small enough.</summary>
    Auto,
    Exact,
    MonteCarlo,
}

/// <summary>Which score's law is wanted, and how it is to be found.</summary>
internal sealed record LawOptions
{
    public const int DefaultMaxBits = 20;
    public const int DefaultVectors = 10_000;
    public const int FewestVectors = 100;
    public const int MostVectors = 10_000_000;

    public Statistic Statistic { get; init; } = Statistic.NplAll;

    /// <summary>An autosome or X. Two maps enter through <see cref="Rates"/>.</summary>
    public ChromosomeKind Kind { get; init; }

    public EnumerationMethod Method { get; init; }

    /// <summary>The largest family to enumerate.</summary>
    public int MaxBits { get; init; } = DefaultMaxBits;

    /// <summary>How many inheritance vectors to draw for a larger one.</summary>
    public int Vectors { get; init; } = DefaultVectors;

    public int Seed { get; init; }

    /// <summary>
    /// λ_f of Ängquist and Hössjer (24): crossovers in a female meiosis, per Morgan of the map in
    /// use.
    /// </summary>
    public double FemaleRate { get; init; } = 1;

    public double MaleRate { get; init; } = 1;

    public BySex Rates => new(FemaleRate, MaleRate);
}
