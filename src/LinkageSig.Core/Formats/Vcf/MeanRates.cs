using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>The map of markers that have only base pairs.</summary>
internal static class MeanRates
{
    /// <summary>
    /// Leaves the entries to a genetic map or to -MapUnit, or else gives each chromosome its mean
    /// rate of recombination.
    /// </summary>
    public static MarkerMap MapOf(List<MapEntry> entries, Place place, StudyDraft draft)
    {
        ChromosomeNames names = new(null, plinkNumbering: true);
        Dictionary<string, double?> rates = entries
            .Select(entry => entry.Chromosome)
            .Distinct()
            .ToDictionary(
                label => label,
                label =>
                    names.Analysed(label) is { } number ? HumanChromosomes.MeanRate(number) : null
            );
        bool isHuman =
            draft.AutosomeCount is null or ChromosomeNames.HumanAutosomes
            && draft.Options.MapUnit != MapUnit.BasePair;
        if (draft.Options.GeneticMapPaths.Count > 0 || !isHuman)
        {
            return new MarkerMap(place, MapStyle.Plink, entries) { Unit = MapUnit.BasePair };
        }

        draft.Log.Warn(
            place,
            "PhysicalMap",
            "There is no genetic map, so base pairs were converted at each human chromosome's mean "
                + "rate, which is rough. -GeneticMapPath interpolates from a real map."
        );
        entries = entries.ConvertAll(entry =>
            entry with
            {
                Position =
                    entry.BasePair > 0
                        ? Math.Round(entry.BasePair / 1e6 * (rates[entry.Chromosome] ?? 1), 9)
                        : double.NaN,
            }
        );
        return new MarkerMap(place, MapStyle.Plink, entries) { Unit = MapUnit.Centimorgan };
    }
}
