using System.Text.RegularExpressions;
using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// Checks the lines above a map's rows that were not read as its header, so that nothing they say
/// of the positions is dropped in silence.
/// </summary>
internal static partial class MapTitles
{
    /// <summary>
    /// A line above the rows that has their columns is a header, and it was not understood. Words
    /// between blanks may be a title by chance, unless they name columns.
    /// </summary>
    public static void RefuseHeader(SourceText text, TextLine line, int width)
    {
        string content = text.Text(line);
        bool Fits(string[] names) =>
            names.Length == width && names.Skip(1).All(name => name.Length > 0);
        string[] words = text.Words(line);
        string[]? header = "\t;,"
            .Select(mark => TextTable.Split(content, mark))
            .FirstOrDefault(Fits);
        if (header is null && !words.Any(Cells.IsNumber))
        {
            MapColumns columns = MapColumns.Of(words);
            bool namesColumns = Fits(words)
                ? columns.Chromosome >= 0 || columns.Marker >= 0
                : columns is { Chromosome: >= 0, Marker: >= 0 } && Qualifier().Count(content) > 1;
            header = namesColumns ? words : null;
        }

        if (header is not null)
        {
            throw text.At(line)
                .Fault(
                    "InvalidMap",
                    $"The header is not understood: {Phrases.List(header)}. "
                        + "Name the columns Chromosome, Marker, and cM or BP."
                );
        }
    }

    /// <summary>Warns of a title that gives the positions another meaning than they got.</summary>
    /// <param name="firstRead">The number of the header's line, or else of the first row's.</param>
    public static void WarnOfUnread(SourceText text, int firstRead, MarkerMap map, StudyDraft draft)
    {
        ImportOptions options = draft.Options;
        bool isUnitOpen = map.Unit == MapUnit.Auto && options.MapUnit == MapUnit.Auto;
        bool IsUnread(Match word, string title) =>
            word.Groups["unit"].Success
                ? isUnitOpen
                    && !title.Contains("cM", StringComparison.OrdinalIgnoreCase)
                    && !map.Entries.Exists(entry => entry.BasePair > 0)
            : word.Groups["function"].Success
                ? map.Function == MapFunction.Auto
                    && options.MapFunction == MapFunction.Auto
                    && !title.Contains("Haldane", StringComparison.OrdinalIgnoreCase)
            : Qualifier().Matches(title).Count(other => other.Groups["sex"].Success) == 1
                && !map.Entries.Exists(entry =>
                    entry.Female > 0 || entry.Male > 0 || ChromosomeNames.IsX(entry.Chromosome)
                );

        IEnumerable<TextLine> titles = text
            .Lines.TakeWhile(line => line.Number < firstRead)
            .Concat(text.Comments.TakeWhile(line => line.Number < firstRead));
        foreach (TextLine line in options.GeneticMapPaths.Count > 0 ? [] : titles)
        {
            string title = text.Text(line);
            if (
                Qualifier().Matches(title).FirstOrDefault(word => IsUnread(word, title)) is { } said
            )
            {
                draft.Log.Warn(
                    text.At(line),
                    "MapTitle",
                    $"This line says {said.Value}, but it is not the header, so that was not used. "
                        + "If it describes the positions, say so in their column's name, or in "
                        + "-MapUnit or -MapFunction."
                );
                return;
            }
        }
    }

    // The words that make a position something other than sex-averaged Haldane cM.
    [GeneratedRegex(
        @"(?<!\p{L})(?:(?<unit>mbp?|kbp?|megabases?|morgans?)|(?<function>kosambi)"
            + @"|(?<sex>(?:fe)?male))(?!\p{L})",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Qualifier();
}
