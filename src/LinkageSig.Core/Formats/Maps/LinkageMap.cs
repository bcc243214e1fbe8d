using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// Makes a map from the recombination fractions at the end of a LINKAGE locus file.
/// </summary>
internal static class LinkageMap
{
    /// <param name="loci">
    /// In map order; null for a trait, whose own place on the map is ignored.
    /// </param>
    public static MarkerMap Read(
        LinkageLines lines,
        MarkerName?[] loci,
        bool sexLinked,
        StudyDraft draft
    )
    {
        MarkerName[] markers = [.. loci.OfType<MarkerName>()];
        MarkerMap map = new(new Place(lines.Place.File), MapStyle.Linkage, []);
        (BySex[] gaps, bool hasTwoMaps) =
            markers.Length > 1 ? ReadGaps(lines, loci, draft) : (new BySex[markers.Length], false);
        IReadOnlyList<int> given = draft.Options.Chromosomes;
        int run = 0;
        BySex position = default;
        for (int i = 0; i < markers.Length; i++)
        {
            BySex gap = i == 0 ? default : gaps[i - 1];
            gap = sexLinked ? OnX(gap) : gap;
            position = new BySex(position.Female + gap.Female, position.Male + gap.Male);

            // Unlinked neighbours are on different chromosomes.
            if (!double.IsFinite(gap.Female + gap.Male))
            {
                (run, position) = (run + 1, default);
            }

            if (given.Count > 0 && run >= given.Count)
            {
                throw lines.Fault(
                    "Recombination fractions of 0.5 divide the markers into more chromosomes than "
                        + $"the {given.Count} that -Chromosome names."
                );
            }

            string chromosome = sexLinked ? "X" : $"{(given.Count > 0 ? given[run] : run + 1)}";
            double average = Rounded((position.Female + position.Male) / 2);
            map.Entries.Add(
                new MapEntry(markers[i].Name, chromosome, average, markers[i].Place)
                {
                    Female = hasTwoMaps ? Rounded(position.Female) : double.NaN,
                    Male = hasTwoMaps ? Rounded(position.Male) : double.NaN,
                }
            );
        }

        return map;
    }

    /// <summary>Only females recombine, and markers that are unlinked stay on the one X.</summary>
    private static BySex OnX(BySex gap)
    {
        // In cM. Its recombination fraction is 0.5 to four decimals.
        const double Unlinked = 500;
        double length = Math.Min(gap.Female, Unlinked);
        return new BySex(length, length);
    }

    // Fractions are printed to about six decimals, so the digits beyond these are noise.
    private static double Rounded(double centimorgans) => Math.Round(centimorgans, 6);

    /// <summary>The cM between each marker and the next. The males' line comes first.</summary>
    private static (BySex[] Gaps, bool HasTwoMaps) ReadGaps(
        LinkageLines lines,
        MarkerName?[] loci,
        StudyDraft draft
    )
    {
        double sexDifference = lines.Next("the sex difference and interference flags")[0];
        double[][] male = BetweenMarkers(lines, loci, out List<double> values);
        Place place = lines.Place;
        double[][] female = male;
        double ratio = 1;
        if (sexDifference == 1)
        {
            ratio = lines.Next("the ratio of female to male distance")[0];
        }
        else if (sexDifference != 0)
        {
            female = BetweenMarkers(lines, loci, out List<double> ofFemales);
            values.AddRange(ofFemales);
        }

        if (ratio is <= 0 or >= 1000)
        {
            throw lines.Fault($"{ratio} cannot be a ratio of distances.");
        }

        Func<double, double> toCentimorgans = Scale(values, place, draft);
        BySex Gap(double[] ofFemales, double[] ofMales) =>
            new(ratio * ofFemales.Sum(toCentimorgans), ofMales.Sum(toCentimorgans));
        return ([.. female.Zip(male, Gap)], sexDifference != 0);
    }

    /// <summary>The values between each marker and the next: several, if traits lie there.</summary>
    private static double[][] BetweenMarkers(
        LinkageLines lines,
        MarkerName?[] loci,
        out List<double> all
    )
    {
        int markers = loci.Count(locus => locus is not null);
        List<double> values = [.. lines.Next("the recombination fractions")];
        while (
            values.Count < markers - 1
            && lines.Peek() is { } more
            && values.Count + more.Length < loci.Length
            && more[0] < 1
        )
        {
            values.AddRange(lines.Next("the recombination fractions"));
        }

        // Some programs give no interval for a trait, or one for the disease alone.
        MarkerName?[] spanned =
            values.Count == loci.Length - 1 ? loci
            : values.Count == markers - 1 ? [.. loci.OfType<MarkerName>()]
            : values.Count == markers && loci[0] is null ? [null, .. loci.OfType<MarkerName>()]
            : throw lines.Fault(
                $"There should be {loci.Length - 1} recombination fractions, "
                    + $"one between each two loci, but there are {values.Count}."
            );
        if (values.Exists(value => value is < 0 or > 10_000))
        {
            throw lines.Fault("A recombination fraction must lie between 0 and 0.5.");
        }

        all = values;
        int[] places = [.. Enumerable.Range(0, spanned.Length).Where(i => spanned[i] is not null)];
        return [.. places.Zip(places.Skip(1), (left, right) => values[left..right].ToArray())];
    }

    /// <summary>GENEHUNTER's rule: if any value of either sex is above 0.5, all are cM.</summary>
    private static Func<double, double> Scale(List<double> values, Place place, StudyDraft draft)
    {
        MapUnit unit = draft.Options.MapUnit;
        if (unit == MapUnit.Auto && values.Exists(value => value > 0.5))
        {
            draft.Log.Warn(
                place,
                "MapUnit",
                "Some of these values are above 0.5, so all were read as cM, "
                    + "not as recombination fractions."
            );
            unit = MapUnit.Centimorgan;
        }

        double factor = unit == MapUnit.Morgan ? 100 : 1;
        return unit is not (MapUnit.Centimorgan or MapUnit.Morgan) ? Haldane.Centimorgans
            : draft.Options.MapFunction == MapFunction.Kosambi
                ? value => MapScale.KosambiToHaldane(factor * value)
            : value => factor * value;
    }
}
