using System.Globalization;
using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// Reads allele frequencies: MERLIN's M, F and A lines, SOLAR's line of alleles and frequencies for
/// each marker, or PLINK's reports.
/// </summary>
internal static class FrequencyFile
{
    public static void Read(SourceText text, StudyDraft draft)
    {
        ReadAnyStyle(text, draft);
        foreach ((string marker, string[] names) in draft.NumberedAlleles)
        {
            if (
                draft.Frequencies.GetValueOrDefault(marker) is { } listed
                && listed.Place.File == text.Path
            )
            {
                Renumber(listed.Alleles, names);
            }
        }
    }

    private static void Renumber(List<ListedAllele> alleles, string[] names)
    {
        for (int i = 0; i < alleles.Count; i++)
        {
            int index = Array.IndexOf(names, alleles[i].Name);
            alleles[i] = index < 0 ? alleles[i] : alleles[i] with { Name = $"{index + 1}" };
        }
    }

    private static void ReadAnyStyle(SourceText text, StudyDraft draft)
    {
        if (text.Lines.Count == 0 && draft.MappedNames().Count > 0)
        {
            draft.Log.Warn(
                text.Place,
                "NoFrequencies",
                "The file is empty, so no allele frequencies come from it."
            );
        }

        string[] first = text.Lines.Count == 0 ? ["M"] : text.Words(text.Lines[0]);
        bool isMerlin = first[0] is ['M' or 'm', ..] && first.Length <= 2;
        if (!isMerlin && PlinkFrequencies.TryRead(text, draft))
        {
            return;
        }

        // The first line settles it, since SOLAR's markers may be named M, F or A.
        if (IsSolarLine(first))
        {
            ReadSolar(text, draft);
        }
        else
        {
            ReadMerlin(text, draft);
        }
    }

    public static ListedFrequencies Start(string marker, Place place, StudyDraft draft)
    {
        if (
            draft.Frequencies.TryGetValue(marker, out ListedFrequencies? earlier)
            && earlier.Place.File == place.File
        )
        {
            string message =
                $"Marker {marker} already has frequencies on line {earlier.Place.Line}. "
                + "Remove one set.";
            draft.Log.Add(place.Error("DuplicateMarker", message) with { Marker = marker });
        }

        return draft.Frequencies[marker] = new ListedFrequencies(place);
    }

    private static bool IsSolarLine(string[] words) =>
        words.Length > 1 && int.IsOddInteger(words.Length) && Cells.IsNumber(words[2]);

    private static void ReadSolar(SourceText text, StudyDraft draft)
    {
        foreach (TextLine line in text.Lines)
        {
            draft.Work.ThrowIfCancelled();
            Place place = text.At(line);
            string[] words = text.Words(line);
            if (!IsSolarLine(words))
            {
                throw NotUnderstood(text, line, "a marker, then each allele and its frequency");
            }

            ListedFrequencies listed = Start(words[0], place, draft);
            for (int i = 1; i < words.Length; i += 2)
            {
                Set(listed, words[i], words[i + 1], place);
            }
        }
    }

    /// <summary>MERLIN reads only the first letter of a line's first word.</summary>
    private static void ReadMerlin(SourceText text, StudyDraft draft)
    {
        ListedFrequencies? current = null;
        foreach (TextLine line in text.Lines)
        {
            draft.Work.ThrowIfCancelled();
            Place place = text.At(line);
            string[] words = text.Words(line);
            switch (char.ToUpperInvariant(words[0].FirstOrDefault()))
            {
                case 'M' when words.Length > 1:
                    current = Start(words[1], place, draft);
                    break;
                case 'F' when current is not null:
                    AddNumbered(current, words.AsSpan(1), place);
                    break;
                case 'A' when current is not null && words.Length == 3:
                    Set(current, words[1], words[2], place);
                    break;
                case 'E' when current is not null || words[0].ToUpperInvariant() is "E" or "END":
                    return;
                default:
                    throw NotUnderstood(
                        text,
                        line,
                        "'M marker', then 'F 0.2 0.8' or one 'A allele frequency' for each allele"
                    );
            }
        }
    }

    private static FatalProblemException NotUnderstood(
        SourceText text,
        TextLine line,
        string form
    ) =>
        text.At(line)
            .Fault(
                "InvalidFrequencyFile",
                $"{Cells.Quote(text.Text(line))} is not understood. Give {form}."
            );

    /// <summary>Adds the alleles that follow the highest number so far.</summary>
    private static void AddNumbered(
        ListedFrequencies listed,
        ReadOnlySpan<string> frequencies,
        Place place
    )
    {
        long number = listed
            .Alleles.Select(allele => Cells.TryWhole(allele.Name, out int whole) ? whole : 0)
            .DefaultIfEmpty()
            .Max();
        foreach (string frequency in frequencies)
        {
            number++;
            Set(listed, number.ToString(CultureInfo.InvariantCulture), frequency, place);
        }
    }

    /// <summary>As in MERLIN, an allele that is listed again takes the later frequency.</summary>
    private static void Set(ListedFrequencies listed, string allele, string text, Place place)
    {
        Limit.Alleles.Check(listed.Alleles.Count + 1, place);
        double frequency = Cells.Number(text, "An allele frequency", place);
        if (frequency is < 0 or >= 1e9)
        {
            throw place.Fault("InvalidNumber", $"{text} cannot be an allele frequency.");
        }

        listed.Alleles.RemoveAll(earlier => earlier.Name == allele);
        listed.Alleles.Add(new ListedAllele(allele, frequency));
    }
}
