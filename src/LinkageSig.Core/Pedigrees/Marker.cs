namespace LinkageSig.Pedigrees;

/// <summary>
/// A marker that is typed without error. Allele number k has name Alleles[k − 1] and frequency
/// Frequencies[k − 1].
/// </summary>
/// <param name="Position">In Haldane cM.</param>
/// <param name="Frequencies">
/// They sum to 1, and every allele that someone carries has a positive one.
/// </param>
internal record Marker(
    string Name,
    int Chromosome,
    double Position,
    IReadOnlyList<string> Alleles,
    double[] Frequencies
) : ILocus
{
    /// <summary>From 1, on the files' own assembly. Null where they give none.</summary>
    public int? BasePair { get; init; }

    public FrequencySource FrequencySource { get; init; }

    public virtual bool IsExact => true;

    public virtual double Likelihood(uint observed, int first, int second)
    {
        bool matches =
            observed == GenotypeCode.Of(first, second)
            || observed == GenotypeCode.Of(second, first);
        return matches || observed == GenotypeCode.Missing ? 1 : 0;
    }

    public virtual uint Observe(int first, int second, uint pattern, ulong randomBits) =>
        pattern == GenotypeCode.Missing
            ? pattern
            : GenotypeCode.Of(Math.Min(first, second), Math.Max(first, second));
}

/// <summary>Where a marker's allele frequencies come from.</summary>
internal enum FrequencySource : byte
{
    Given,
    Counted,

    /// <summary>
    /// Counted in so few independent people that they were shrunk toward equal. They then tell more
    /// of these people's sharing and errors than of how informative the marker is.
    /// </summary>
    Shrunk,
}

/// <summary>
/// The run of a study's markers that lies on one chromosome, from Start to End in cM.
/// </summary>
internal sealed record Chromosome(
    int Number,
    int FirstMarker,
    int MarkerCount,
    double Start,
    double End
)
{
    public double Length => End - Start;
}
