using LinkageSig.Formats;
using LinkageSig.Pedigrees;

namespace LinkageSig.Simulation;

/// <summary>Counts allele frequencies again in each replicate, where the import counted them.</summary>
/// <remarks>
/// An allele that relatives share is counted more than once, so it looks common and the sharing
/// like chance. That lowers the real scan, and replicates that knew their true frequencies would
/// make the test too strict.
/// </remarks>
internal sealed class FrequencyRecount
{
    private readonly Study study;
    private readonly double independentCopies;

    private FrequencyRecount(Study study, double independentCopies) =>
        (this.study, this.independentCopies) = (study, independentCopies);

    /// <summary>Null where it would change nothing.</summary>
    public static FrequencyRecount? For(Study study)
    {
        if (study.Markers.All(marker => marker.FrequencySource == FrequencySource.Given))
        {
            return null;
        }

        FrequencyRecount recount = new(
            study,
            FrequencyShrinkage.IndependentCopies(study.AsImported.Families).Copies
        );
        return
            study.Markers.Any(recount.IsCounted)
            && study.Families.Any(family => family.HasUntypedFounder)
            ? recount
            : null;
    }

    /// <summary>For one thread's <see cref="Apply"/> to overwrite.</summary>
    public Marker[] CopyMarkers() =>
        [
            .. study.Markers.Select(marker =>
                IsCounted(marker) ? marker with { Frequencies = [.. marker.Frequencies] } : marker
            ),
        ];

    /// <param name="copies">Every family, with new genotypes on the chromosome.</param>
    public void Apply(Chromosome chromosome, Family[] copies)
    {
        IReadOnlyList<Marker> markers = copies[0].RecountedMarkers!;
        int[] counts = [];
        for (int k = 0; k < chromosome.MarkerCount; k++)
        {
            int index = chromosome.FirstMarker + k;
            if (!IsCounted(markers[index]))
            {
                continue;
            }

            double[] frequencies = markers[index].Frequencies;
            counts = counts.Length > frequencies.Length ? counts : new int[frequencies.Length + 1];
            int total = Count(copies, index, counts);
            bool isShrunk = markers[index].FrequencySource == FrequencySource.Shrunk;
            for (int allele = 0; total > 0 && allele < frequencies.Length; allele++)
            {
                double share = (double)counts[allele + 1] / total;
                frequencies[allele] = isShrunk
                    ? FrequencyShrinkage.Shrunk(share, independentCopies)
                    : share;
            }
        }
    }

    // Raw counts in a few people lack many alleles. Replicates drawn from them are less informative
    // than the study, which already offsets the strictness, and counting again would overshoot.
    private bool IsCounted(Marker marker) =>
        marker is not SnpCluster
        && marker.FrequencySource switch
        {
            FrequencySource.Counted => independentCopies >= FrequencyShrinkage.EnoughCopies,
            FrequencySource.Shrunk => true,
            _ => false,
        };

    /// <param name="counts">By allele number, where 0 is missing.</param>
    /// <returns>The copies that are not missing.</returns>
    private static int Count(Family[] families, int marker, int[] counts)
    {
        Array.Clear(counts);
        int people = 0;
        foreach (Family family in families)
        {
            people += family.Genotypes.PersonCount;
            foreach (uint code in family.Genotypes.At(marker))
            {
                counts[GenotypeCode.First(code)]++;
                counts[GenotypeCode.Second(code)]++;
            }
        }

        return 2 * people - counts[0];
    }
}
