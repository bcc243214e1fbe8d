using System.Text.RegularExpressions;
using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>An INFO field, as a header declares it.</summary>
/// <param name="Number">A count, or A for one value for each ALT, or R for each allele.</param>
internal sealed record InfoField(string Id, string Number, string Description)
{
    /// <summary>The parts of an annotation such as VEP's CSQ, whose description lists them.</summary>
    public string[] Parts { get; } =
        Description.Split("Format:") is [_, string parts] && parts.Contains('|')
            ? parts.Split('|', StringSplitOptions.TrimEntries)
            : [];
}

/// <summary>What a VCF says before its first site.</summary>
/// <param name="Place">The line that names the samples.</param>
internal sealed partial record VcfHeader(Place Place, string[] Samples, List<InfoField> Info)
{
    private static readonly string[] FixedColumns =
    [
        "#CHROM",
        "POS",
        "ID",
        "REF",
        "ALT",
        "QUAL",
        "FILTER",
        "INFO",
        "FORMAT",
    ];

    /// <summary>Null if the line declares something else.</summary>
    public static InfoField? ReadInfo(string line)
    {
        if (!line.StartsWith("##INFO=<", StringComparison.Ordinal))
        {
            return null;
        }

        Match[] pairs = KeyAndValue().Matches(line["##INFO=<".Length..]).ToArray();
        string Value(string key) =>
            Array.Find(pairs, pair => pair.Groups[1].Value == key)?.Groups[2].Value.Trim('"') ?? "";
        return new InfoField(Value("ID"), Value("Number"), Value("Description"));
    }

    public static string[] ReadSamples(string line, Place place)
    {
        string[] columns = line.TrimEnd().Split('\t', StringSplitOptions.TrimEntries);
        int known = Math.Min(columns.Length, FixedColumns.Length);
        bool isRight = columns
            .Take(known)
            .SequenceEqual(FixedColumns.Take(known), StringComparer.OrdinalIgnoreCase);
        if (!isRight || known < FixedColumns.Length - 1)
        {
            throw place.Fault(
                "InvalidVcf",
                $"The header should be {string.Join(", ", FixedColumns)} and the samples, "
                    + "with tabs between them."
            );
        }

        string[] samples = [.. columns.Skip(FixedColumns.Length).Select(TextDecoder.Tidy)];
        if (samples.Length == 0)
        {
            throw place.Fault("InvalidVcf", "It lists sites, but has no samples or genotypes.");
        }

        return samples.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } twice
            ? throw place.Fault(
                "DuplicateId",
                $"Two samples are named {twice}. Rename one, as with bcftools reheader."
            )
            : samples;
    }

    [GeneratedRegex("""([A-Za-z]+)=("(?:[^"\\]|\\.)*"|[^,>]*)""")]
    private static partial Regex KeyAndValue();
}
