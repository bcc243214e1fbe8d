using System.Buffers.Text;
using System.Runtime.CompilerServices;
using System.Text;
using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>Reads the map and the alleles of a .bed, with one string for each marker.</summary>
internal static class BimFile
{
    /// <returns>The alleles are as in <see cref="PackedSnps"/>.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (MarkerMap Map, uint[] Alleles) Read(SourceText text, StudyDraft draft)
    {
        Limit.Markers.Check(text.Lines.Count, text.Place);
        List<MapEntry> entries = new(text.Lines.Count);
        var alleles = new uint[text.Lines.Count];
        string chromosome = "";
        foreach (TextLine line in text.Lines)
        {
            draft.Work.ThrowIfCancelled();
            Place place = text.At(line);
            WordCursor cursor = new(text.Bytes(line));
            ReadOnlySpan<byte> label = cursor.Next();
            chromosome = Ascii.Equals(label, chromosome) ? chromosome : Text(label);
            string name = cursor.NextText();
            ReadOnlySpan<byte> position = cursor.Next();
            ReadOnlySpan<byte> basePair = cursor.Next();
            ReadOnlySpan<byte> first = cursor.Next();
            ReadOnlySpan<byte> second = cursor.Next();
            alleles[entries.Count] = Alleles(first, second);
            if (cursor.RanOut || !cursor.AtEnd)
            {
                throw place.Fault(
                    "InvalidMap",
                    "Each line of a .bim file has a chromosome, a marker, cM, "
                        + "base pairs and two alleles."
                );
            }

            bool isPlain =
                Utf8Parser.TryParse(position, out double centimorgans, out int used)
                && used == position.Length
                && double.IsFinite(centimorgans);
            bool isWhole =
                Utf8Parser.TryParse(basePair, out int whole, out used) && used == basePair.Length;
            entries.Add(
                new MapEntry(
                    name == "." ? MapCells.Name(name, chromosome, Text(basePair)) : name,
                    chromosome,
                    isPlain ? centimorgans : MapCells.Position(Text(position), name, place),
                    place,
                    isWhole ? whole : MapCells.BasePair(Text(basePair), name, place)
                )
                {
                    IsUnnamed = name == ".",
                }
            );
            if (draft.Options.FrequencyPaths.Count > 0 && !(IsPlain(first) && IsPlain(second)))
            {
                draft.NumberedAlleles[entries[^1].Marker] = [Text(first), Text(second)];
            }
        }

        return (new MarkerMap(text.Place, MapStyle.Plink, entries), alleles);
    }

    private static string Text(ReadOnlySpan<byte> word) => Encoding.UTF8.GetString(word);

    /// <summary>Indels and symbolic alleles are numbered, since their names are long and many.</summary>
    private static uint Alleles(ReadOnlySpan<byte> first, ReadOnlySpan<byte> second) =>
        IsPlain(first) && IsPlain(second)
            ? GenotypeCode.Of(
                AlleleCodes.OfCharacter((char)first[0]),
                AlleleCodes.OfCharacter((char)second[0])
            )
            : GenotypeCode.Of(1, 2);

    private static bool IsPlain(ReadOnlySpan<byte> allele) =>
        allele is [byte only] && "ACGTBID01234"u8.Contains(only);
}
