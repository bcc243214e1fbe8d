using System.Text;
using System.Text.RegularExpressions;

namespace LinkageSig.Formats;

/// <summary>
/// Turns a VCF's contigs into chromosome labels, as a map writes them. One for each thread.
/// </summary>
internal sealed partial class Contigs
{
    private byte[] contig = [];
    private string? label;

    /// <summary>Null for a decoy, an unplaced scaffold or an alternative haplotype.</summary>
    public static string? LabelOf(string contig)
    {
        if (HumanRefSeq().Match(contig) is { Success: true } match)
        {
            return ChromosomeNames.Number(match.Groups[1].Value) switch
            {
                23 => "X",
                24 => "Y",
                int number => $"{number}",
                null => null,
            };
        }

        return ChromosomeNames.Number(contig) is { } plain ? $"{plain}"
            : ChromosomeNames.IsOne(contig) ? contig.ToUpperInvariant().Replace("CHR", "")
            : null;
    }

    public string? LabelOf(ReadOnlySpan<byte> name)
    {
        if (!name.SequenceEqual(contig))
        {
            contig = name.ToArray();
            label = LabelOf(Encoding.UTF8.GetString(name));
        }

        return label;
    }

    [GeneratedRegex(@"^NC_0000(0[1-9]|1[0-9]|2[0-4])\.[0-9]+$")]
    private static partial Regex HumanRefSeq();
}
