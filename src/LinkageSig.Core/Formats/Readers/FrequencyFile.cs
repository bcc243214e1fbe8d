using System.Globalization;
using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// Reads allele frequencies: MERLIN's M, F and A lines, SOLAR's line of alleles and frequencies for
/// each marker, or PLINK's .frq.
/// </summary>
internal static class FrequencyFile
{
    public static void Read(SourceText text, StudyDraft draft)
    {
        if (text.Lines.Count == 0 && draft.MappedNames().Count > 0)
        {
            draft.Log.Warn(
                text.Place,
                "NoFrequencies",
                "The file is empty, so no allele frequencies come from it."
            );
        }

        if (
            text.Lines.Count > 0
            && text.Words(text.Lines[0]) is ["CHR", "SNP", "A1", "A2", "MAF", ..]
        )
        {
            ReadPlink(text, draft);
            return;
        }

        ListedFrequencies? current = null;
        foreach (TextLine line in text.Lines)
        {
            draft.Work.ThrowIfCancelled();
            Place place = text.At(line);
            string[] words = text.Words(line);
            switch (words[0].ToUpperInvariant())
            {
                case "M" when words.Length > 1:
                    current = Start(words[1], place, draft);
                    break;
                case "F" when current is not null:
                    AddNumbered(current, words.AsSpan(1), place);
                    break;
                case "A" when current is not null && words.Length == 3:
                    Add(current, words[1], words[2], place);
                    break;
                case "E" or "END":
                    return;
                case not ("F" or "A")
                    when current is null
                        && words.Length > 1
                        && words.Length % 2 == 1
                        && Cells.IsNumber(words[2]):
                    ListedFrequencies listed = Start(words[0], place, draft);
                    for (int i = 1; i < words.Length; i += 2)
                    {
                        Add(listed, words[i], words[i + 1], place);
                    }

                    break;
                default:
                    throw place.Fault(
                        "InvalidFrequencyFile",
                        $"{Cells.Quote(text.Text(line))} is not understood. Give 'M marker', "
                            + "then 'F 0.2 0.8' or one 'A allele frequency' for each allele."
                    );
            }
        }
    }

    private static void ReadPlink(SourceText text, StudyDraft draft)
    {
        foreach (TextLine line in text.Lines.Skip(1))
        {
            Place place = text.At(line);
            if (
                text.Words(line)
                is not [_, string marker, string minor, string major, string frequency, ..]
            )
            {
                throw place.Fault(
                    "InvalidFrequencyFile",
                    "A line of PLINK's .frq has a chromosome, a marker, "
                        + "two alleles and the frequency of the first."
                );
            }

            if (!Cells.IsMissing(frequency))
            {
                ListedFrequencies listed = Start(marker, place, draft);
                Add(listed, minor, frequency, place);
                listed.Alleles.Add(new ListedAllele(major, 1 - listed.Alleles[0].Frequency));
            }
        }
    }

    /// <summary>Adds the frequencies of the next alleles, which are numbered from 1.</summary>
    private static void AddNumbered(
        ListedFrequencies listed,
        ReadOnlySpan<string> frequencies,
        Place place
    )
    {
        foreach (string frequency in frequencies)
        {
            Add(
                listed,
                (listed.Alleles.Count + 1).ToString(CultureInfo.InvariantCulture),
                frequency,
                place
            );
        }
    }

    private static ListedFrequencies Start(string marker, Place place, StudyDraft draft)
    {
        if (
            draft.Frequencies.TryGetValue(marker, out ListedFrequencies? earlier)
            && earlier.Place.File == place.File
        )
        {
            draft.Log.Add(
                place.Error(
                    "DuplicateMarker",
                    $"Marker {marker} already has frequencies on line {earlier.Place.Line}. "
                        + "Remove one set."
                ) with
                {
                    Marker = marker,
                }
            );
        }

        return draft.Frequencies[marker] = new ListedFrequencies(place);
    }

    private static void Add(ListedFrequencies listed, string allele, string text, Place place)
    {
        Limit.Alleles.Check(listed.Alleles.Count + 1, place);
        double frequency = Cells.Number(text, "An allele frequency", place);
        listed.Alleles.Add(
            new ListedAllele(
                allele,
                frequency is >= 0 and < 1e9
                    ? frequency
                    : throw place.Fault("InvalidNumber", $"{text} cannot be an allele frequency.")
            )
        );
    }
}
