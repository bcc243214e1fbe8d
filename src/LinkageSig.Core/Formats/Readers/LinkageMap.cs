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
        double[] gaps =
            markers.Length > 1 && !sexLinked
                ? ReadGaps(lines, loci, draft)
                : new double[markers.Length];
        IReadOnlyList<int> given = draft.Options.Chromosomes;
        (int run, double position) = (0, 0);
        for (int i = 0; i < markers.Length; i++)
        {
            // Unlinked neighbours are on different chromosomes.
            (run, position) =
                i == 0 ? (0, 0)
                : double.IsFinite(gaps[i - 1]) ? (run, position + gaps[i - 1])
                : (run + 1, 0);
            if (given.Count > 0 && run >= given.Count)
            {
                throw lines.Fault(
                    "Recombination fractions of 0.5 divide the markers into more chromosomes than "
                        + $"the {given.Count} that -Chromosome names."
                );
            }

            string chromosome = sexLinked ? "X" : $"{(given.Count > 0 ? given[run] : run + 1)}";

            // Fractions are printed to about six decimals, so the digits beyond these are noise.
            map.Entries.Add(
                new MapEntry(markers[i].Name, chromosome, Math.Round(position, 6), markers[i].Place)
            );
        }

        return map;
    }

    /// <summary>The cM between each marker and the next.</summary>
    private static double[] ReadGaps(LinkageLines lines, MarkerName?[] loci, StudyDraft draft)
    {
        double sexDifference = lines.Next("the sex difference and interference flags")[0];
        double[] gaps = BetweenMarkers(lines, loci, draft);
        if (sexDifference == 0)
        {
            return gaps;
        }

        double ratio =
            sexDifference == 1 ? lines.Next("the ratio of female to male distance")[0] : 1;
        double[] female = sexDifference == 1 ? gaps : BetweenMarkers(lines, loci, draft);
        draft.Log.Warn(
            lines.Place,
            "SexSpecificMap",
            "The male and female distances were averaged: analyses use a sex-averaged map."
        );
        return ratio is > 0 and < 1000
            ? [.. gaps.Zip(female, (male, other) => (male + ratio * other) / 2)]
            : throw lines.Fault($"{ratio} cannot be a ratio of distances.");
    }

    private static double[] BetweenMarkers(LinkageLines lines, MarkerName?[] loci, StudyDraft draft)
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

        Func<double, double> toCentimorgans = Scale(values, lines.Place, draft);
        int[] places = [.. Enumerable.Range(0, spanned.Length).Where(i => spanned[i] is not null)];
        return
        [
            .. places.Zip(places.Skip(1), (left, right) => values[left..right].Sum(toCentimorgans)),
        ];
    }

    /// <summary>GENEHUNTER's rule: if any value is above 0.5, all of them are cM.</summary>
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
