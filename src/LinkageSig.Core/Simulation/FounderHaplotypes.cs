using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Simulation;

/// <summary>Draws founders' haplotypes with linkage disequilibrium between nearby markers.</summary>
/// <remarks>
/// A haplotype is a chain of blocks whose lengths are exponential. Each block draws one uniform
/// number, and each marker in it takes the allele at that quantile of its frequencies, counted from
/// the first allele or from the last. So every marker keeps its frequencies exactly, and two SNPs
/// d cM apart have |D′| = exp(−d / the mean length).
/// </remarks>
internal sealed class FounderHaplotypes
{
    private readonly IReadOnlyList<Marker> markers;

    // [marker]: the chance that it lies in the same block as the marker before it.
    private readonly double[] staysInBlock;

    /// <param name="blockLength">The mean, in cM.</param>
    public FounderHaplotypes(IReadOnlyList<Marker> markers, double blockLength)
    {
        this.markers = markers;
        staysInBlock = new double[markers.Count];
        for (int marker = 1; marker < markers.Count; marker++)
        {
            (Marker before, Marker here) = (markers[marker - 1], markers[marker]);
            if (before.Chromosome == here.Chromosome)
            {
                staysInBlock[marker] = Math.Exp((before.Position - here.Position) / blockLength);
            }
        }
    }

    /// <param name="genotypes">As <see cref="GeneFlow"/> lays them out.</param>
    public void Draw(Pedigree pedigree, RandomStream random, Span<uint> genotypes)
    {
        for (int person = 0; person < pedigree.Count; person++)
        {
            if (!pedigree[person].IsFounder)
            {
                continue;
            }

            double paternal = 0;
            double maternal = 0;
            for (int marker = 0; marker < markers.Count; marker++)
            {
                paternal = NextQuantile(paternal, marker, random);
                maternal = NextQuantile(maternal, marker, random);
                genotypes[marker * pedigree.Count + person] = GenotypeCode.Of(
                    AlleleAt(paternal, marker),
                    AlleleAt(maternal, marker)
                );
            }
        }
    }

    private double NextQuantile(double previous, int marker, RandomStream random) =>
        random.NextDouble() < staysInBlock[marker] ? previous : random.NextDouble();

    private int AlleleAt(double quantile, int marker)
    {
        bool countsFromLast = (RandomStream.Mix((ulong)marker) & 1) == 1;
        double left = countsFromLast ? 1 - quantile : quantile;
        double[] frequencies = markers[marker].Frequencies;
        int allele = 0;
        while (allele < frequencies.Length - 1 && left >= frequencies[allele])
        {
            left -= frequencies[allele++];
        }

        return allele + 1;
    }
}
