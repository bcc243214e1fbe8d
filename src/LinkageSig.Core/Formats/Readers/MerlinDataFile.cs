using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// Reads a MERLIN or QTDT data file: one line for each column of the pedigree file, with its type
/// and name.
/// </summary>
internal static class MerlinDataFile
{
    public static PedLayout Read(SourceText text, StudyDraft draft)
    {
        PedLayout layout = new(Path.GetFileName(text.Path), PedFormat.Merlin);
        foreach (TextLine line in text.Lines)
        {
            Place place = text.At(line);
            string[] words = text.Words(line);
            string type = words[0].ToUpperInvariant();
            string Name() =>
                words.Length > 1
                    ? string.Join(' ', words, 1, words.Length - 1)
                    : throw place.Fault("InvalidDataFile", $"The {type} line has no name.");
            // MERLIN reads only the first letter, so "Marker" is M.
            switch (type)
            {
                case ['M', ..]:
                    layout.AddMarker(words.Length > 2 ? words[1] : Name(), place);
                    break;
                case ['A', ..]:
                    layout.AddTrait(Name(), TraitKind.Affection, place);
                    break;
                case ['T', ..]:
                    layout.AddTrait(Name(), TraitKind.Quantitative, place);
                    break;
                case ['C', ..]:
                    layout.AddTrait(Name(), TraitKind.Covariate, place);
                    break;
                case ['Z', ..]:
                    layout.Add(PedField.Zygosity);
                    break;
                case ['S' or '$'] or ['S', not (>= '0' and <= '9'), ..]:
                    layout.Add(PedField.Skipped);
                    break;
                case ['S', .. string digits]
                    when Cells.TryWhole(digits, out int count) && count <= Limit.Markers.Maximum:
                    layout.Add(PedField.Skipped, count);
                    break;
                case ['E', ..]:
                    DataFileNotes.Read(text, layout, draft);
                    return layout;
                default:
                    throw place.Fault(
                        "InvalidDataFile",
                        $"{Cells.Quote(words[0])} is not a column type. "
                            + "A line starts with A, T, C, M, Z, S or E, then a name."
                    );
            }
        }

        return layout;
    }
}
