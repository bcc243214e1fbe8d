using System.Buffers.Text;
using System.Runtime.CompilerServices;
using System.Text;
using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>One site of a VCF, cut into its columns.</summary>
internal readonly ref struct VcfLine
{
    private const int FixedColumns = 9;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public VcfLine(ReadOnlySpan<byte> text, int sampleCount, Place place)
    {
        Place = place;
        int columns = text.Count((byte)'\t') + 1;
        if (columns != FixedColumns + sampleCount)
        {
            throw WrongWidth(columns, FixedColumns + sampleCount, place);
        }

        Contig = Cut(ref text, '\t');
        ReadOnlySpan<byte> position = Cut(ref text, '\t');
        if (
            !Utf8Parser.TryParse(position, out int basePair, out int used)
            || used < position.Length
            || basePair < 0
        )
        {
            throw Fault("POS", position, "a position in base pairs");
        }

        BasePair = basePair;
        Id = Cut(ref text, '\t');
        Ref = Cut(ref text, '\t');
        Alt = Cut(ref text, '\t');
        _ = Cut(ref text, '\t');
        Filter = Cut(ref text, '\t');
        Info = Cut(ref text, '\t');
        Format = Cut(ref text, '\t');
        Samples = text;
    }

    public Place Place { get; }

    public ReadOnlySpan<byte> Contig { get; }

    public int BasePair { get; }

    public ReadOnlySpan<byte> Id { get; }

    public ReadOnlySpan<byte> Ref { get; }

    /// <summary>With commas between them.</summary>
    public ReadOnlySpan<byte> Alt { get; }

    public ReadOnlySpan<byte> Filter { get; }

    public ReadOnlySpan<byte> Info { get; }

    public ReadOnlySpan<byte> Format { get; }

    /// <summary>With tabs between them.</summary>
    public ReadOnlySpan<byte> Samples { get; }

    public int AltCount => Alt is [(byte)'.'] ? 0 : Alt.Count((byte)',') + 1;

    public bool PassesFilters => Passes(Filter);

    public static bool Passes(ReadOnlySpan<byte> filter) =>
        filter is [] or [(byte)'.'] || Ascii.EqualsIgnoreCase(filter, "PASS"u8);

    /// <summary>Takes the text up to a separator, or all of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<byte> Cut(scoped ref ReadOnlySpan<byte> text, char separator)
    {
        int end = text.IndexOf((byte)separator);
        ReadOnlySpan<byte> first = end < 0 ? text : text[..end];
        text = end < 0 ? [] : text[(end + 1)..];
        return first;
    }

    /// <summary>One of a list's items, from 0. Empty past the last.</summary>
    public static ReadOnlySpan<byte> Item(ReadOnlySpan<byte> list, char separator, int index)
    {
        for (int i = 0; i < index; i++)
        {
            _ = Cut(ref list, separator);
        }

        return Cut(ref list, separator);
    }

    /// <summary>0 is REF.</summary>
    public ReadOnlySpan<byte> Allele(int index) => index == 0 ? Ref : Item(Alt, ',', index - 1);

    /// <summary>Empty when the site lacks the field.</summary>
    public ReadOnlySpan<byte> InfoValue(ReadOnlySpan<byte> key)
    {
        for (int from = 0; Info[from..].IndexOf(key) is >= 0 and int found; from += found + 1)
        {
            int start = from + found;
            ReadOnlySpan<byte> rest = Info[(start + key.Length)..];
            if ((start == 0 || Info[start - 1] == ';') && rest is [(byte)'=', ..])
            {
                return Item(rest[1..], ';', 0);
            }
        }

        return [];
    }

    /// <summary>0 unless the site has the field, and it is a whole number.</summary>
    public int InfoCount(ReadOnlySpan<byte> key) =>
        int.TryParse(InfoValue(key), out int count) ? count : 0;

    /// <summary>For a last line with no line feed, which an editor or a cut may have left.</summary>
    public void RequireWholeEnd()
    {
        ReadOnlySpan<byte> last = Samples[(Samples.LastIndexOf((byte)'\t') + 1)..];
        bool isWhole =
            last.Count((byte)':') == Format.Count((byte)':')
            && last is [_, _, .., not ((byte)':' or (byte)',' or (byte)'/' or (byte)'|')];
        if (!isWhole)
        {
            throw Place.Fault(
                "DamagedFile",
                "The file ends within a genotype, so it is cut short. Copy it again."
            );
        }
    }

    public FatalProblemException Fault(string what, ReadOnlySpan<byte> text, string expected) =>
        Place.Fault(
            "InvalidVcf",
            $"{what} is {Cells.Quote(Encoding.UTF8.GetString(text))}, which is not {expected}."
        );

    private static FatalProblemException WrongWidth(int columns, int expected, Place place) =>
        place.Fault(
            "InvalidVcf",
            $"The line has {Phrases.Count(columns, "column")} between tabs, where the header has "
                + $"{expected}.{(columns < expected ? " The file may be cut short." : "")}"
        );
}
