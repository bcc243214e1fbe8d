using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// What an exported study has and MERLIN's format lacks, kept as tab-separated comments below the
/// data file's last line.
/// </summary>
internal static class DataFileNotes
{
    private const string Mark = "#LinkageSig";

    public static void Write(TextWriter writer, Study study)
    {
        static string OneCell(string field) => field.ReplaceLineEndings(" ").Replace('\t', ' ');
        void Note(IEnumerable<string> fields) =>
            writer.WriteLine(string.Join('\t', fields.Select(OneCell).Prepend(Mark)));

        // Without this, 23 would be read back as X, and X as 23.
        if (study.Chromosomes.Any(each => study.IsX(each.Number) != (each.Number == 23)))
        {
            int last = study.Chromosomes[^1].Number;
            Note(["autosomes", $"{(study.IsX(last) ? last - 1 : last)}"]);
        }

        foreach (Marker marker in study.Markers.Where(MerlinWriter.NeedsNumbering))
        {
            Note(["alleles", MerlinWriter.Word(marker.Name), .. marker.Alleles]);
        }

        foreach (Trait trait in study.Traits)
        {
            if (trait.Kind == TraitKind.Categorical)
            {
                Note(["levels", MerlinWriter.Word(trait.Name), .. trait.Levels]);
            }

            if (trait.Model is { } model)
            {
                IEnumerable<double> numbers = model
                    .Penetrances.SelectMany(row => row)
                    .Prepend(model.AlleleFrequency);
                Note([
                    "model",
                    MerlinWriter.Word(trait.Name),
                    MerlinWriter.Word(trait.LiabilityClass ?? "-"),
                    .. numbers.Select(MerlinWriter.Number),
                ]);
            }

            if (trait.Model?.MalePenetrances is { } ofMales)
            {
                IEnumerable<string> numbers = ofMales
                    .SelectMany(row => row)
                    .Select(MerlinWriter.Number);
                Note(["males", MerlinWriter.Word(trait.Name), "-", .. numbers]);
            }
        }
    }

    public static void Read(SourceText text, PedLayout layout, StudyDraft draft)
    {
        foreach (TextLine line in text.Comments)
        {
            if (
                text.Text(line).Split('\t', StringSplitOptions.TrimEntries)
                is not [Mark, string kind, string subject, .. string[] rest]
            )
            {
                continue;
            }

            int trait = layout.Traits.FindIndex(column => column.Name == subject);
            double[] numbers =
            [
                .. rest.Skip(1)
                    .Select(field => Cells.TryNumber(field, out double value) ? value : -1),
            ];
            if (kind == "autosomes" && Cells.TryWhole(subject, out int count))
            {
                draft.AutosomeCount ??= count;
            }
            else if (kind == "alleles")
            {
                draft.AlleleNames[subject] = rest;
            }
            else if (kind == "levels" && trait >= 0)
            {
                layout.Traits[trait] = layout.Traits[trait] with { Levels = rest };
            }
            else if (
                kind == "model"
                && trait >= 0
                && numbers.Length > 1
                && numbers.Length % 3 == 1
                && numbers.All(value => value is >= 0 and <= 1)
            )
            {
                DiseaseModel model = new(numbers[0], [.. numbers.Skip(1).Chunk(3)]);
                layout.Traits[trait] = layout.Traits[trait] with
                {
                    Model = model,
                    LiabilityClass = rest[0] == "-" ? null : rest[0],
                };
            }
            else if (
                kind == "males"
                && trait >= 0
                && layout.Traits[trait].Model is { } ofFemales
                && numbers.Length == 2 * ofFemales.Penetrances.Count
                && numbers.All(value => value is >= 0 and <= 1)
            )
            {
                DiseaseModel model = ofFemales with { MalePenetrances = [.. numbers.Chunk(2)] };
                layout.Traits[trait] = layout.Traits[trait] with { Model = model };
            }
            else
            {
                draft.Log.Warn(
                    text.At(line),
                    "InvalidDataFile",
                    $"This note about {subject} does not fit the columns above, so it is ignored."
                );
            }
        }
    }
}
