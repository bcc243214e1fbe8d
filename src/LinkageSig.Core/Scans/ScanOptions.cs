using LinkageSig.Inheritance;
using LinkageSig.Scans.Npl;
using LinkageSig.Scans.Parametric;
using LinkageSig.Scans.Quantitative;
using LinkageSig.Scans.Triangle;

namespace LinkageSig.Scans;

/// <summary>What to scan. An empty list asks for the default.</summary>
internal sealed record ScanOptions
{
    public const int DefaultMaxBits = EngineOptions.DefaultMaxBits;

    public IReadOnlyList<string> Traits { get; init; } = [];

    /// <summary>A mode of inheritance asks for the parametric statistic too.</summary>
    public IReadOnlyList<Statistic> Statistics
    {
        get => Parametric.Mode is null ? field : [.. field.Union([Statistic.Parametric])];
        init;
    } = [];

    public IReadOnlyList<int> Chromosomes { get; init; } = [];

    public double Step { get; init; } = 1;

    public int MaxBits { get; init; } = DefaultMaxBits;

    public LinkageEngine EngineChoice { get; init; }

    /// <summary>Of the sampled engine.</summary>
    public int Seed { get; init; } = EngineOptions.DefaultSeed;

    /// <inheritdoc cref="EngineOptions.SampledAbove"/>
    public int? SampledAbove { get; init; }

    public EngineOptions Engine => new(MaxBits, EngineChoice, Seed) { SampledAbove = SampledAbove };

    /// <summary>Test the traits together, in one analysis.</summary>
    public bool Joint { get; init; }

    /// <summary>Ends the name of each analysis.</summary>
    public string? Label { get; init; }

    public NplOptions Npl { get; init; } = new();

    public ParametricOptions Parametric { get; init; } = new();

    public TriangleOptions Triangle { get; init; } = new();

    public QuantitativeOptions Quantitative { get; init; } = new();
}
