using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>The meaning of single values in a map. A missing number is NaN.</summary>
internal static class MapCells
{
    /// <summary>A variant with no name, which PLINK writes as a dot, is named by its place.</summary>
    public static string Name(string marker, string chromosome, string basePair) =>
        marker == "." ? $"{chromosome}:{basePair}" : marker;

    public static double Position(string text, string marker, Place place) =>
        Cells.IsMissing(text) || Cells.MeansUnknown(text) ? double.NaN
        : Cells.TryNumber(text, out double value) ? value
        : Cells.Number(text, marker.Length > 0 ? $"The position of {marker}" : "A position", place);

    /// <summary>
    /// Base pairs are whole, so a fraction is not one. A single point, as in 12.345, is left
    /// undecided: the column may hold Mb.
    /// </summary>
    public static double BasePair(string text, string marker, Place place)
    {
        double value = Position(
            text.AsSpan().Count('.') == 1 ? text : Cells.WithoutThousandsMarks(text),
            marker,
            place
        );
        return double.IsInteger(value) ? value : double.NaN;
    }
}
