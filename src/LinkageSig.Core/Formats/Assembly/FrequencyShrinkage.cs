using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// Mends SNP frequencies that were counted in few independent people. An allele that relatives
/// share would otherwise look common, and the sharing like chance.
/// </summary>
internal static class FrequencyShrinkage
{
    /// <summary>The name of a SNP's second allele, when nobody has it.</summary>
    public const string UnseenAllele = "other";

    /// <summary>In independent copies of an allele: twenty unrelated people.</summary>
    public const double EnoughCopies = 40;

    // A Beta(2, 2) prior, which has the heterozygosity, 0.4, of a panel of common SNPs.
    private const double PriorCopies = 4;

    // Fewer markers cannot show a stretch of sharing.
    private const int FewestMarkers = 20;

    /// <summary>How to give frequencies, for a VCF with these likely fields.</summary>
    public static string Remedy(string[] fields) =>
        "Give a population's frequencies with -FrequencyPath, or with -FrequencyField "
        + (
            fields.Length > 0
                ? $"({Phrases.List(fields, 5)})."
                : "once the VCF is annotated with them."
        );

    /// <summary>Replaces the markers that need it, and warns.</summary>
    public static void Apply(Marker[] markers, IReadOnlyList<Family> families, StudyDraft draft)
    {
        static bool IsCounted(Marker marker) => marker.FrequencySource == FrequencySource.Counted;
        int counted = markers.Count(IsCounted);
        if (counted < FewestMarkers || draft.Options.IbdPaths.Count > 0)
        {
            return;
        }

        (int people, double copies) = IndependentCopies(families);
        if (people == 0 || copies >= EnoughCopies)
        {
            return;
        }

        bool shrinks =
            markers.Count(marker => marker.Frequencies.Length <= 2) > 0.9 * markers.Length
            && draft.Options is not { AllMarkers: true, ErrorRate: 0 };
        if (shrinks)
        {
            Shrink(markers, copies);
        }

        string remedy = draft.FrequencyFields is { } fields
            ? Remedy(fields)
            : "Give a population's frequencies with -FrequencyPath.";
        draft.Log.Warn(
            new Place(null),
            "FewFounders",
            $"The allele frequencies of {Phrases.Count(counted, "marker")} were counted in "
                + $"{Phrases.Count(people, "person", "people")}, who are worth only "
                + $"{copies / 2:0.#} unrelated ones, so "
                + $"{(shrinks ? "they were shrunk toward equal, and " : "")}LODs are rough. {remedy}"
        );
    }

    /// <summary>
    /// A count over n people has the variance pq ΣΦ / n², summed over ordered pairs, which is that
    /// of n² / ΣΦ independent copies.
    /// </summary>
    public static (int People, double Copies) IndependentCopies(IReadOnlyList<Family> families)
    {
        (int people, double kinship) = (0, 0);
        foreach (Family family in families)
        {
            // ΣΦ is a sum over ancestors of their own variance times the square of their part of
            // the sample, which needs no table of pairs. It is exact unless a parent is inbred.
            Pedigree pedigree = family.Pedigree;
            var share = new double[pedigree.Count];
            for (int i = pedigree.Count - 1; i >= 0; i--)
            {
                int typed = family.IsTyped(i) ? 1 : 0;
                people += typed;
                share[i] += typed;
                Person person = pedigree[i];
                if (person.IsLaterTwin)
                {
                    share[person.Twin] += share[i];
                    continue;
                }

                kinship += share[i] * share[i] * (person.IsFounder ? 0.5 : 0.25);
                if (!person.IsFounder)
                {
                    share[person.Father] += share[i] / 2;
                    share[person.Mother] += share[i] / 2;
                }
            }
        }

        return (people, (double)people * people / kinship);
    }

    /// <summary>For a SNP's allele that has this share of so many independent copies.</summary>
    public static double Shrunk(double share, double copies) =>
        (copies * share + PriorCopies / 2) / (copies + PriorCopies);

    private static void Shrink(Marker[] markers, double copies)
    {
        Dictionary<double, double[]> shrunk = [];
        Dictionary<string, string[]> completed = [];
        for (int i = 0; i < markers.Length; i++)
        {
            if (
                markers[i]
                is not { FrequencySource: FrequencySource.Counted, Frequencies.Length: <= 2 } marker
            )
            {
                continue;
            }

            double first = Shrunk(marker.Frequencies[0], copies);
            IReadOnlyList<string> names = marker.Alleles;
            if (names is [string only])
            {
                names = completed.GetValueOrDefault(only)
                    ?? (completed[only] = [only, UnseenAllele]);
            }

            markers[i] = marker with
            {
                Alleles = names,
                Frequencies = shrunk.GetValueOrDefault(first)
                    ?? (shrunk[first] = [first, 1 - first]),
                FrequencySource = FrequencySource.Shrunk,
            };
        }
    }
}
