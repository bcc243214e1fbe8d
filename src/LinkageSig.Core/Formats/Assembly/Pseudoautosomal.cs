namespace LinkageSig.Formats;

/// <summary>
/// Leaves out the markers at the tips of X, which males have twice and which recombine with Y.
/// </summary>
internal static class Pseudoautosomal
{
    // The length of the human X in GRCh38, the longest of its builds.
    private const double HumanLength = 156_040_895;
    private const double EnoughExpected = 5;

    // PAR1 ends at 2,699,520 in GRCh37 and 2,781,479 in GRCh38. PAR2 starts at 154,931,044 in
    // GRCh37, which ends at 155,270,560, and at 155,701,383 in GRCh38.
    private static readonly Stretch[] Stretches =
    [
        new(1, 2_699_520, InEveryBuild: true),
        new(2_699_521, 2_781_479, InEveryBuild: false),
        new(154_931_044, 155_270_560, InEveryBuild: false),
        new(155_701_383, HumanLength, InEveryBuild: true),
    ];

    public static void Skip(List<PlacedMarker> markers, StudyDraft draft)
    {
        PlacedMarker[] onX = [.. markers.Where(marker => marker.IsOnX)];
        bool isHuman =
            draft.AutosomeCount is null or ChromosomeNames.HumanAutosomes
            && !onX.Any(marker => marker.BasePair > HumanLength);
        IEnumerable<PlacedMarker> byPlace = Stretches
            .Where(_ => isHuman)
            .SelectMany(stretch => Within(stretch, onX, draft));
        PlacedMarker[] skipped = [.. byPlace.Union(onX.Where(IsNamedForBoth))];
        if (skipped.Length == 0)
        {
            return;
        }

        markers.RemoveAll(skipped.ToHashSet().Contains);
        draft.Log.Warn(
            skipped[0].Marker.Place,
            "NotAutosomal",
            "Pseudoautosomal markers are not inherited like the rest of X, so they are skipped: "
                + $"{Phrases.List(skipped.Select(marker => marker.Name), 5)}."
        );
    }

    private static bool IsNamedForBoth(PlacedMarker marker) =>
        marker.Name.StartsWith("DXYS", StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// The files do not say their build, so the males' genotypes decide where builds differ. They
    /// also overrule the base pairs, which may be another species' or made up.
    /// </summary>
    private static PlacedMarker[] Within(Stretch stretch, PlacedMarker[] onX, StudyDraft draft)
    {
        PlacedMarker[] inside =
        [
            .. onX.Where(marker =>
                marker.BasePair >= stretch.Start && marker.BasePair <= stretch.End
            ),
        ];
        MaleHeterozygotes males = MaleHeterozygotes.Count(inside, draft);
        bool malesHaveTwo = males.ExceedErrors && males.Observed > males.Expected / 5;
        bool isUndecided = males.Expected < EnoughExpected;
        return malesHaveTwo || (isUndecided && stretch.InEveryBuild) ? inside : [];
    }

    private readonly record struct Stretch(double Start, double End, bool InEveryBuild);
}
