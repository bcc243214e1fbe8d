using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>A file's SNPs as a .bed holds them: marker by marker, four samples to a byte.</summary>
/// <param name="Alleles">
/// [marker]: its two alleles, in <see cref="AlleleCodes"/>, as the code of a heterozygote.
/// </param>
internal sealed record PackedSnps(ReadOnlyMemory<byte> Bytes, int SampleCount, uint[] Alleles)
{
    public const int BothFirst = 0;
    public const int Missing = 1;
    public const int Heterozygous = 2;
    public const int BothSecond = 3;

    /// <summary>A byte of four missing calls.</summary>
    public const byte AllMissing = 0b01010101;

    /// <summary>[marker]: the population's frequency of the second allele, where a file has it.</summary>
    public double[]? Frequencies { get; init; }

    public static int BytesFor(int samples) => (samples + 3) / 4;

    public static int Get(ReadOnlySpan<byte> calls, int sample) =>
        calls[sample >> 2] >> 2 * (sample & 3) & 3;

    /// <summary>Fills a call that was missing.</summary>
    public static void Set(Span<byte> calls, int sample, int call) =>
        calls[sample >> 2] ^= (byte)((call ^ Missing) << 2 * (sample & 3));

    public ReadOnlySpan<byte> At(int marker) =>
        Bytes.Span.Slice(marker * BytesFor(SampleCount), BytesFor(SampleCount));

    /// <summary>Null where the file gives no frequency.</summary>
    public ListedFrequencies? Listed(int marker, Place place, AlleleCodes codes)
    {
        if (Frequencies?[marker] is not (> 0 and < 1 and double second))
        {
            return null;
        }

        string Name(int code) => codes.NameOf((ushort)code);
        ListedFrequencies listed = new(place);
        listed.Alleles.Add(new ListedAllele(Name(GenotypeCode.First(Alleles[marker])), 1 - second));
        listed.Alleles.Add(new ListedAllele(Name(GenotypeCode.Second(Alleles[marker])), second));
        return listed;
    }

    /// <summary>A genotype, in <see cref="AlleleCodes"/>.</summary>
    public uint CodeAt(int marker, int sample)
    {
        int first = GenotypeCode.First(Alleles[marker]);
        int second = GenotypeCode.Second(Alleles[marker]);
        return Get(At(marker), sample) switch
        {
            BothFirst => GenotypeCode.Of(first, first),
            Heterozygous => Alleles[marker],
            BothSecond => GenotypeCode.Of(second, second),
            _ => GenotypeCode.Missing,
        };
    }
}
