using System.Runtime.CompilerServices;
using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// Warns of given allele frequencies that the sample contradicts, as after a failed assay or with
/// swapped alleles. Where a founder is untyped, relatives with such an allele seem to share it.
/// </summary>
internal static class FrequencyCheck
{
    // In a denser panel one marker counts for little, and a fault of many shows in any sample.
    private const int MostMarkers = 2000;
    private const int MostPeople = 200;

    // A frequency of 0.5 against 0.77. Related populations differ by less.
    private const double LeastDivergence = 0.15;
    private const double FalseAlarms = 1e-4;

    public static Problem? Run(Study study)
    {
        int stride = (study.Markers.Count + MostMarkers - 1) / MostMarkers;
        List<int> given = [];
        for (int marker = 0; marker < study.Markers.Count; marker += stride)
        {
            if (study.Markers[marker].FrequencySource == FrequencySource.Given)
            {
                given.Add(marker);
            }
        }

        if (given.Count == 0 || !study.Families.Any(family => family.HasUntypedFounder))
        {
            return null;
        }

        Witness[] people = [.. study.Families.SelectMany(Unrelated).Take(MostPeople)];
        double surprise = Math.Log(given.Count / FalseAlarms);
        List<string> found = [];
        foreach ((int marker, int[] copies) in given.Zip(Copies(study, [.. given], people)))
        {
            if (
                Contradiction(study.Markers[marker], copies, people.Length, surprise)
                is string finding
            )
            {
                found.Add(finding);
            }
        }

        string among = stride > 1 ? $" of {given.Count:N0} that were checked" : "";
        return found.Count == 0
            ? null
            : new Place(null).Warning(
                "FrequencyContradicted",
                "The genotypes contradict the allele frequencies given for "
                    + $"{Phrases.Count(found.Count, "marker")}{among}: {Phrases.List(found, 3)}. "
                    + "That can make a false peak where founders are untyped. Correct those "
                    + "frequencies, or give none so that they are counted."
            );
    }

    private static IEnumerable<int> Founders(Family family) =>
        Enumerable.Range(0, family.Pedigree.Count).Where(i => family.Pedigree[i].IsFounder);

    /// <summary>The typed founders, or else one typed person.</summary>
    private static IEnumerable<Witness> Unrelated(Family family)
    {
        int[] founders = [.. Founders(family).Where(family.IsTyped)];
        IEnumerable<int> anyone = Enumerable.Range(0, family.Pedigree.Count).Where(family.IsTyped);
        return (founders.Length > 0 ? founders : anyone.Take(1)).Select(person => new Witness(
            family.Genotypes,
            person
        ));
    }

    /// <summary>[marker][allele], with the missing at 0. Each person's are read in order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[][] Copies(Study study, int[] markers, Witness[] people)
    {
        int[][] copies = Array.ConvertAll(markers, marker =>
            new int[study.Markers[marker].Frequencies.Length + 1]
        );
        foreach ((Genotypes genotypes, int person) in people)
        {
            for (int i = 0; i < markers.Length; i++)
            {
                uint code = genotypes[markers[i], person];
                copies[i][GenotypeCode.First(code)]++;
                copies[i][GenotypeCode.Second(code)]++;
            }
        }

        return copies;
    }

    /// <summary>
    /// Chernoff's bound for an allele's excess, with one trial for each person, so that it holds
    /// with inbreeding and on X.
    /// </summary>
    private static string? Contradiction(Marker marker, int[] copies, int people, double surprise)
    {
        int typed = people - copies[0] / 2;
        for (int allele = 1; allele < copies.Length; allele++)
        {
            double seen = copies[allele] / (2.0 * typed);
            double given = marker.Frequencies[allele - 1];
            if (
                seen > given
                && Divergence(seen, given) > Math.Max(LeastDivergence, surprise / typed)
            )
            {
                return $"{marker.Name} (allele {marker.Alleles[allele - 1]} is {seen:0.##} of the "
                    + $"sample, not {given:G2})";
            }
        }

        return null;
    }

    private static double Divergence(double seen, double given) =>
        seen * Math.Log(seen / given)
        + (seen < 1 ? (1 - seen) * Math.Log((1 - seen) / (1 - given)) : 0);

    private sealed record Witness(Genotypes Genotypes, int Person);
}
