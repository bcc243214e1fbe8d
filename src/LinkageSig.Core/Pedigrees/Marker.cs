namespace LinkageSig.Pedigrees;

/// <summary>An autosomal marker. Allele number k has name Alleles[k − 1] and frequency Frequencies[k − 1].</summary>
/// <param name="Position">In Haldane cM.</param>
/// <param name="Frequencies">They sum to 1, and every allele that someone carries has a positive one.</param>
internal sealed record Marker(
    string Name,
    int Chromosome,
    double Position,
    IReadOnlyList<string> Alleles,
    double[] Frequencies
);

/// <summary>The run of a study's markers that lies on one chromosome, from Start to End in cM.</summary>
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
