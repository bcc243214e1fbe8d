using System.Buffers.Text;
using System.Text;
using System.Text.RegularExpressions;

namespace LinkageSig.Formats;

/// <summary>
/// The population's allele frequencies in a VCF: an INFO field, or a part of VEP's annotation.
/// </summary>
internal sealed partial class FrequencyField
{
    private readonly byte[] key;

    // Within an annotation: where it has the frequency, and the allele that this is of.
    private readonly int part;
    private readonly int allelePart;

    private FrequencyField(string key, int part = -1, int allelePart = -1) =>
        (this.key, this.part, this.allelePart) = (Encoding.UTF8.GetBytes(key), part, allelePart);

    /// <summary>Whether it has the name under which callers count their own samples.</summary>
    public bool IsCallers => key.AsSpan().SequenceEqual("AF"u8);

    /// <summary>A header need not declare its fields, so any name is looked for.</summary>
    public static FrequencyField Named(string name, VcfHeader header)
    {
        bool IsName(string id) => id.Equals(name, StringComparison.OrdinalIgnoreCase);
        InfoField? declared = header.Info.Find(field => field.Id == name)
            ?? header.Info.Find(field => IsName(field.Id));
        if (
            declared is null
            && header.Info.Find(field => field.Parts.Any(IsName)) is { } annotation
        )
        {
            return new FrequencyField(
                annotation.Id,
                Array.FindIndex(annotation.Parts, IsName),
                Array.IndexOf(annotation.Parts, "Allele")
            );
        }

        return new FrequencyField(declared?.Id ?? name);
    }

    /// <summary>The fields that are named like a population's frequencies.</summary>
    public static string[] Candidates(VcfHeader header) =>
        [
            .. header
                .Info.SelectMany(field => field.Parts.Prepend(field.Id))
                .Where(name =>
                    LikeFrequency().IsMatch(name) && name is not ("AF" or "MAF" or "MLEAF")
                )
                .Distinct(),
        ];

    /// <summary>Of an ALT, from 1. NaN where the site has none.</summary>
    public double Of(in VcfLine line, int alt)
    {
        ReadOnlySpan<byte> list = line.InfoValue(key);
        ReadOnlySpan<byte> text = part < 0 ? Listed(line, list, alt) : Annotated(line, list, alt);
        if (text is [] or [(byte)'.'] || text.SequenceEqual("NA"u8))
        {
            return double.NaN;
        }

        bool isNumber =
            Utf8Parser.TryParse(text, out double value, out int used) && used == text.Length;
        return isNumber && value is not (< 0 or > 1)
            ? value
            : throw line.Fault(Encoding.UTF8.GetString(key), text, "a frequency between 0 and 1");
    }

    /// <summary>A list has a value for each ALT, or for REF too. Any other is of no known allele.</summary>
    private static ReadOnlySpan<byte> Listed(in VcfLine line, ReadOnlySpan<byte> list, int alt) =>
        (list.Count((byte)',') + 1 - line.AltCount) switch
        {
            0 => VcfLine.Item(list, ',', alt - 1),
            1 => VcfLine.Item(list, ',', alt),
            _ => [],
        };

    private ReadOnlySpan<byte> Annotated(in VcfLine line, ReadOnlySpan<byte> entries, int alt)
    {
        // VEP drops the first base of an indel's alleles, and writes - for what is then empty.
        ReadOnlySpan<byte> whole = line.Allele(alt);
        ReadOnlySpan<byte> trimmed = whole.Length > 1 ? whole[1..] : "-"u8;
        bool isIndel = whole.Length != line.Ref.Length;
        while (!entries.IsEmpty)
        {
            ReadOnlySpan<byte> entry = VcfLine.Cut(ref entries, ',');
            ReadOnlySpan<byte> allele = allelePart < 0 ? [] : VcfLine.Item(entry, '|', allelePart);
            if (line.AltCount == 1 || allele.SequenceEqual(isIndel ? trimmed : whole))
            {
                return VcfLine.Item(VcfLine.Item(entry, '|', part), '&', 0);
            }
        }

        return [];
    }

    [GeneratedRegex("(^|[^A-Za-z])[A-Z]?AF($|[^A-Za-z])|(?i:freq|^(gnomad|exac|1000g).*_all$)")]
    private static partial Regex LikeFrequency();
}
