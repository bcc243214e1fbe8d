using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>What PLINK's text and binary file sets add to a plain pedigree file.</summary>
internal static class PlinkFiles
{
    private const string PhenotypeName = "Phenotype";

    /// <summary>
    /// For a pedigree file with no data file: perhaps one phenotype, then the markers of the
    /// maps in their order.
    /// </summary>
    /// <param name="width">The values in its first row.</param>
    public static PedLayout Layout(
        SourceText text,
        int width,
        List<MarkerMap> maps,
        StudyDraft draft
    )
    {
        MapEntry[] markers = [.. maps.SelectMany(map => map.Entries)];
        if (
            width > 6
            && (
                markers.Length == 0
                || (
                    maps.Exists(map => map.Style != MapStyle.Plink)
                    && width != 6 + 2 * markers.Length
                )
            )
        )
        {
            throw text.Place.Fault(
                "NoDataFile",
                $"Its rows have {width} values, and nothing says what they are. "
                    + "Put the .dat file or PLINK's .map beside it, or give -DataPath."
            );
        }

        if (maps.Find(map => map.Style != MapStyle.Plink) is { } other)
        {
            draft.Log.Warn(
                text.Place,
                "NoDataFile",
                "There is no .dat file, so its columns are taken as PLINK's: a phenotype, "
                    + $"then the markers in the order of {other.Place}."
            );
        }

        PedLayout layout = new(
            markers.Length == 0 ? "the first row" : $"{maps[0].Place}",
            PedFormat.Plink
        )
        {
            JoinedAlleles =
                markers.Length > 0
                && width == 6 + markers.Length
                && text.Words(PedFile.DataLines(text)[0]).Skip(6).All(word => word.Length == 2),
        };
        if (layout.JoinedAlleles || width != 5 + 2 * markers.Length)
        {
            layout.AddTrait(
                new TraitColumn(PhenotypeName, null, text.Place, [], []) { MissingCode = -9 }
            );
        }

        Array.ForEach(markers, marker => layout.AddMarker(marker.Marker, marker.Place));
        return layout;
    }

    /// <summary>
    /// PLINK insists on a phenotype column, so one that is missing throughout is not a trait.
    /// </summary>
    public static void DropEmptyPhenotype(StudyDraft draft) =>
        draft.Traits.RemoveAll(column =>
            column.Name == PhenotypeName
            && column.Texts.All(text => text is null or "0" or "-9" || Cells.IsMissing(text))
        );
}
