using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// Catches an X chromosome under a number above 22, which some maps use for autosomes too: its
/// males are never heterozygous.
/// </summary>
internal static class SexLinkedCheck
{
    private const int LastHumanAutosome = 22;
    private const int MarkersSampled = 200;
    private const double EnoughExpected = 10;

    public static void Apply(List<PlacedMarker> markers, StudyDraft draft)
    {
        if (
            draft.AutosomeCount is not null
            || markers.Count == 0
            || markers[^1].Chromosome <= LastHumanAutosome
        )
        {
            return;
        }

        var doubtful = markers
            .Where(marker => marker.Chromosome > LastHumanAutosome)
            .ToLookup(marker => marker.Chromosome);
        foreach (PlacedMarker[] group in doubtful.Select(same => same.ToArray()))
        {
            (double males, double maleHeterozygotes) = Count(group, Sex.Male, draft);
            (double females, double femaleHeterozygotes) = Count(group, Sex.Female, draft);
            double expected = males * femaleHeterozygotes / Math.Max(1, females);
            if (expected >= EnoughExpected && maleHeterozygotes <= expected / 20)
            {
                markers.RemoveAll(marker => marker.Chromosome == group[0].Chromosome);
                draft.Log.Add(
                    group[0]
                        .Marker.Place.Warning(
                            "NotAutosomal",
                            $"Males are not heterozygous on chromosome {group[0].Chromosome}, "
                                + "so it is taken for X and its markers are skipped: "
                                + $"{Phrases.List(group.Select(marker => marker.Name), 5)}. "
                                + "If it is an autosome, give -AutosomeCount."
                        )
                );
            }
        }
    }

    private static (double Typed, double Heterozygous) Count(
        PlacedMarker[] markers,
        Sex sex,
        StudyDraft draft
    )
    {
        (double typed, double heterozygous) = (0, 0);
        foreach (PlacedMarker marker in markers.Take(MarkersSampled))
        {
            GenotypeTable table = draft.Genotypes[marker.Table];
            for (int row = 0; row < table.People.Length; row++)
            {
                ushort first = table.Row(row)[2 * marker.Column];
                ushort second = table.Row(row)[2 * marker.Column + 1];
                if (
                    table.People[row] != Person.Nobody
                    && draft.People[table.People[row]].Sex == sex
                    && !AlleleCodes.MayBeMissing(first)
                )
                {
                    typed++;
                    heterozygous += first != second && !AlleleCodes.MayBeMissing(second) ? 1 : 0;
                }
            }
        }

        return (typed, heterozygous);
    }
}
