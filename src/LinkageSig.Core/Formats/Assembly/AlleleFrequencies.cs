using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// Joins the alleles seen at a marker to those that a file lists, and settles their frequencies.
/// One for each thread.
/// </summary>
internal sealed class AlleleFrequencies(StudyDraft draft)
{
    // Frequencies printed to two decimals may miss 1 by this much.
    private const double RoundingOfSum = 0.011;

    // Of the marker described last, in order.
    private readonly List<Allele> alleles = [];

    public List<Problem> Problems { get; } = [];

    /// <param name="given">Replaces what the frequency files list.</param>
    public Marker Describe(
        PlacedMarker marker,
        List<SeenAllele> seen,
        ListedFrequencies? given = null
    )
    {
        alleles.Clear();
        double copies = 0;
        foreach (SeenAllele allele in seen)
        {
            if (allele.Name is not null)
            {
                FindOrAdd(allele.Name).Count += allele.Copies;
                copies += allele.Copies;
            }
        }

        ListedFrequencies? listed = given ?? draft.Frequencies.GetValueOrDefault(marker.Name);
        bool isCovered = listed is not null && AddListed(listed);
        bool isCounted = listed is null || (!isCovered && copies > 0);
        if (isCounted)
        {
            UseCounts(marker, listed);
        }
        else
        {
            FillGaps(marker, listed!.Place, copies);
        }

        // A marker at which nobody is typed still needs an allele.
        (string[] names, double[] frequencies) = alleles.Count == 0 ? (["1"], [1]) : Build(marker);
        return marker.ToMarker(
            names,
            frequencies,
            isCounted ? FrequencySource.Counted : FrequencySource.Given
        );
    }

    /// <summary>At the marker described last; 0 for null.</summary>
    public int NumberOf(string? name) => IndexOf(name) + 1;

    /// <summary>Returns whether any allele that was seen has a frequency.</summary>
    private bool AddListed(ListedFrequencies listed)
    {
        bool overlaps = false;
        foreach (ListedAllele entry in listed.Alleles)
        {
            if (entry.Frequency > 0)
            {
                Allele allele = FindOrAdd(
                    IndexOf(entry.Name) >= 0 ? entry.Name : Tidied(entry.Name)
                );
                allele.Frequency += entry.Frequency;
                overlaps |= allele.Count > 0;
            }
        }

        return overlaps;
    }

    private static string Tidied(string name) =>
        Cells.TryWhole(name, out int number) ? $"{number}" : name.ToUpperInvariant();

    private void UseCounts(PlacedMarker marker, ListedFrequencies? listed)
    {
        alleles.RemoveAll(allele => allele.Count == 0);
        alleles.ForEach(allele => allele.Frequency = allele.Count);
        if (alleles.Count > 0 && draft.Frequencies.Count > 0)
        {
            Warn(
                marker,
                listed?.Place ?? marker.Marker.Place,
                "NoFrequencies",
                $"Marker {marker.Name} has no frequencies for its alleles, "
                    + "so they were counted over everyone."
            );
        }
    }

    private void FillGaps(PlacedMarker marker, Place place, double copies)
    {
        double sum = Sum();
        if (sum > 0 && Math.Abs(sum - 1) > RoundingOfSum)
        {
            Warn(
                marker,
                place,
                "FrequencySum",
                $"The frequencies of marker {marker.Name} sum to {sum:G4}, "
                    + "so they were rescaled to 1."
            );
        }

        foreach (Allele allele in alleles)
        {
            if (allele.Frequency == 0)
            {
                double share = allele.Count / copies;
                allele.Frequency = share * Math.Max(1, sum);
                Warn(
                    marker,
                    place,
                    "AlleleWithoutFrequency",
                    $"Allele {allele.Name} of marker {marker.Name} has no frequency, "
                        + $"so it was given its share of the sample, {share:G3}."
                );
            }
        }
    }

    private (string[] Names, double[] Frequencies) Build(PlacedMarker marker)
    {
        // Dividing by a sum that is 1 but for rounding would stop an exported study from reading
        // back the same.
        double sum = Sum();
        double divisor = Math.Abs(sum - 1) < 1e-14 ? 1 : sum;
        var names = new string[alleles.Count];
        var frequencies = new double[alleles.Count];
        for (int i = 0; i < names.Length; i++)
        {
            (names[i], frequencies[i]) = (alleles[i].Name, alleles[i].Frequency / divisor);
        }

        bool wereNumbered =
            draft.AlleleNames.TryGetValue(marker.Name, out string[]? original)
            && names.SequenceEqual(original.Select((_, i) => $"{i + 1}"));
        return (wereNumbered ? original! : names, frequencies);
    }

    private double Sum()
    {
        double sum = 0;
        foreach (Allele allele in alleles)
        {
            sum += allele.Frequency;
        }

        return sum;
    }

    private Allele FindOrAdd(string name)
    {
        int index = IndexOf(name);
        if (index < 0)
        {
            index = Search(name);
            alleles.Insert(index, new Allele(name));
        }

        return alleles[index];
    }

    private int IndexOf(string? name)
    {
        int index = name is null ? alleles.Count : Search(name);
        return index < alleles.Count && alleles[index].Name == name ? index : -1;
    }

    /// <summary>
    /// Where a name belongs. Shorter names come first, which puts numbers in order.
    /// </summary>
    private int Search(string name)
    {
        int low = 0;
        for (int high = alleles.Count; low < high; )
        {
            int middle = (low + high) / 2;
            string other = alleles[middle].Name;
            bool isBefore =
                other.Length != name.Length
                    ? other.Length < name.Length
                    : string.CompareOrdinal(other, name) < 0;
            (low, high) = isBefore ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    private void Warn(PlacedMarker marker, Place place, string kind, string message) =>
        Problems.Add(place.Warning(kind, message) with { Marker = marker.Name });

    private sealed class Allele(string name)
    {
        public string Name => name;

        public int Count { get; set; }

        public double Frequency { get; set; }
    }
}
