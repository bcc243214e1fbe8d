using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance;

/// <summary>How a provider is chosen for each family.</summary>
/// <param name="MaxBits">The largest family to enumerate.</param>
/// <param name="Seed">Of the sampled engine.</param>
internal sealed record EngineOptions(
    int MaxBits = EngineOptions.DefaultMaxBits,
    LinkageEngine Choice = LinkageEngine.Auto,
    int Seed = EngineOptions.DefaultSeed
)
{
    public const int DefaultMaxBits = 24;

    /// <summary>A scan is the same every time, so that shards of its null belong together.</summary>
    public const int DefaultSeed = 1;

    /// <summary>No larger family can be enumerated.</summary>
    public const int MostBits = 28;

    // Vectors times loci with errors: minutes of work, which sampling would do in seconds.
    private const double AffordableCells = 1L << 32;

    /// <summary>A lower limit than <see cref="ExactBits"/>, for a plan that replicates repeat.</summary>
    public int? SampledAbove { get; init; }

    /// <summary>The loci to analyse. The sampled engine takes single SNPs, and no clusters.</summary>
    public Study Analysed(Study study, Work work)
    {
        Study usual = study.Analysed(work);
        bool IsLarge(Family family) => family.Pedigree.Bits > MaxBits;
        bool samples = Choice == LinkageEngine.Sampled || usual.Families.Any(IsLarge);
        if (!samples || !usual.Markers.Any(marker => marker is SnpCluster))
        {
            return usual;
        }

        Study imported = usual.AsImported;
        MarkerOptions single = imported.MarkerOptions! with { AllowsClusters = false };
        return (imported with { MarkerOptions = single }).Analysed(work);
    }

    /// <summary>The largest family that is enumerated in a study. Larger ones are sampled.</summary>
    public int ExactBits(Study study)
    {
        if (Choice != LinkageEngine.Auto || MaxBits != DefaultMaxBits)
        {
            return Choice == LinkageEngine.Sampled ? -1 : MaxBits;
        }

        int unreliable = study.Markers.Count(marker => !marker.IsExact);
        double bits = Math.Round(Math.Log2(AffordableCells / Math.Max(1, unreliable)));
        return (int)Math.Clamp(bits, LocusChoice.MostExactBits, MaxBits);
    }
}
