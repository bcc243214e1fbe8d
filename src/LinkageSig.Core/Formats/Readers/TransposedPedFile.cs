using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// Reads PLINK's .tped, in which a line is a marker: the four columns of a map, then two alleles for
/// each person of the .tfam.
/// </summary>
internal static class TransposedPedFile
{
    private const int MapColumnCount = 4;

    /// <summary>Adds the genotypes to the draft, and returns the file's own map.</summary>
    public static MarkerMap Read(SourceText text, StudyDraft draft)
    {
        if (text.Lines.Count == 0)
        {
            throw text.Place.Fault("InvalidMap", "The file is empty, so it has no markers.");
        }

        List<MapEntry> entries = text.Lines.ConvertAll(line => EntryOf(text, line));
        int people = draft.People.Count;
        GenotypeTable table = GenotypeTable.Allocate(
            entries.ConvertAll(entry => new MarkerName(entry.Marker, entry.Place)),
            [.. Enumerable.Range(0, people)],
            text.Place
        ) with
        {
            IsPlink = true,
        };
        var codes = new ushort[2 * people];
        for (int marker = 0; marker < entries.Count; marker++)
        {
            draft.Work.ThrowIfCancelled();
            ReadAlleles(text, text.Lines[marker], codes, draft.Alleles);
            for (int person = 0; person < people; person++)
            {
                codes.AsSpan(2 * person, 2).CopyTo(table.Row(person)[(2 * marker)..]);
            }
        }

        draft.Genotypes.Add(table);
        return new MarkerMap(text.Place, MapStyle.Plink, entries);
    }

    private static MapEntry EntryOf(SourceText text, TextLine line)
    {
        WordCursor cursor = new(text.Bytes(line));
        (string chromosome, string marker) = (cursor.NextText(), cursor.NextText());
        return MapFile.Entry(
            marker,
            chromosome,
            cursor.NextText(),
            cursor.NextText(),
            text.At(line)
        );
    }

    private static void ReadAlleles(
        SourceText text,
        TextLine line,
        ushort[] codes,
        AlleleCodes alleles
    )
    {
        WordCursor cursor = new(text.Bytes(line));
        for (int column = 0; column < MapColumnCount; column++)
        {
            cursor.Next();
        }

        if (alleles.Read(ref cursor, codes, isPlink: true) is { } bad)
        {
            throw text.At(line).Fault("InvalidGenotype", $"{Cells.Quote(bad)} is not an allele.");
        }

        if (cursor.RanOut || !cursor.AtEnd)
        {
            throw text.At(line)
                .Fault(
                    "ColumnCount",
                    $"The line has {text.Words(line).Length} values, where the "
                        + $"{codes.Length / 2} people of the .tfam call for "
                        + $"{MapColumnCount + codes.Length}. The two files must come from one run."
                );
        }
    }
}
