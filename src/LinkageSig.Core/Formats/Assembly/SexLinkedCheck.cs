using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// Settles which markers are on X, from their labels and from whether males are heterozygous.
/// </summary>
internal sealed class SexLinkedCheck(List<PlacedMarker> markers, StudyDraft draft)
{
    private const double EnoughExpected = 10;

    /// <summary>Leaves the markers of X last, numbered one above the autosomes.</summary>
    public void Apply()
    {
        Pseudoautosomal.Skip(markers, draft);
        SkipIfMalesHaveTwo();
        if (draft.AutosomeCount is null && !markers.Exists(marker => marker.IsOnX))
        {
            FindUnderAnotherNumber();
        }

        PlacedMarker[] onX = [.. markers.Where(marker => marker.IsOnX)];
        if (onX.Length == 0)
        {
            return;
        }

        markers.RemoveAll(marker => marker.IsOnX);
        ChromosomeNames names = new(draft.AutosomeCount, plinkNumbering: false);
        int number = names.XAfter(markers.Count > 0 ? markers[^1].Chromosome : 0);
        markers.AddRange(onX.Select(marker => marker with { Chromosome = number }));
    }

    /// <summary>Catches the 23rd autosome of another species, and sexes that are swapped.</summary>
    private void SkipIfMalesHaveTwo()
    {
        PlacedMarker[] onX = [.. markers.Where(marker => marker.IsOnX)];
        MaleHeterozygotes males = MaleHeterozygotes.Count(onX, draft);
        if (males.Observed < EnoughExpected || males.Carriers < 3 || !males.AreLikeFemales)
        {
            return;
        }

        markers.RemoveAll(marker => marker.IsOnX);
        draft.Log.Warn(
            onX[0].Marker.Place,
            "NotAutosomal",
            $"Most males are heterozygous on chromosome {onX[0].Chromosome}, so it cannot be X, "
                + $"and its markers are skipped: {Names(onX)}. Check that sex 1 is male. "
                + "If it is an autosome in this species, give -AutosomeCount."
        );
    }

    /// <summary>Some maps number X above 23, where others have autosomes.</summary>
    private void FindUnderAnotherNumber()
    {
        IEnumerable<PlacedMarker[]> doubtful = markers
            .Where(marker => marker.Chromosome > ChromosomeNames.HumanAutosomes)
            .GroupBy(marker => marker.Chromosome, (_, same) => same.ToArray());
        if (doubtful.FirstOrDefault(HasHemizygousMales) is not { } found)
        {
            return;
        }

        int first = markers.IndexOf(found[0]);
        for (int i = first; i < first + found.Length; i++)
        {
            markers[i] = markers[i] with { IsOnX = true };
        }

        draft.Log.Warn(
            found[0].Marker.Place,
            "NotAutosomal",
            $"Males are not heterozygous on chromosome {found[0].Chromosome}, so it is taken "
                + $"for X: {Names(found)}. Call it X in the map, or if it is an autosome, "
                + "give -AutosomeCount."
        );
    }

    private bool HasHemizygousMales(PlacedMarker[] chromosome)
    {
        MaleHeterozygotes males = MaleHeterozygotes.Count(chromosome, draft);
        return males.Expected >= EnoughExpected && males.Observed <= males.Expected / 20;
    }

    private static string Names(PlacedMarker[] some) =>
        Phrases.List(some.Select(marker => marker.Name), 5);
}
