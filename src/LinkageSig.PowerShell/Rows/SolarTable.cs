using System.Text.RegularExpressions;
using LinkageSig.Formats;
using LinkageSig.Scans;

namespace LinkageSig.Commands;

/// <summary>
/// SOLAR's multipoint1.out. It has no delimiter, so each line is one cell, as Import-Csv also gives
/// it: "chrom 09  loc    20   1.2345  -310.123  0.2  0.3".
/// </summary>
internal sealed partial class SolarTable(SkippedRows skipped)
{
    private readonly RowHeader ours = new([
        "Analysis",
        "Statistic",
        "Chromosome",
        "Position",
        "Lod",
    ]);

    public static bool Is(RowHeader header) =>
        header.Names is [string only] && Heading().IsMatch(only);

    /// <summary>Null for another kind of file.</summary>
    public static TextTable? Find(SourceText text)
    {
        if (text.Lines.Count == 0 || !Heading().IsMatch(text.Text(text.Lines[0])))
        {
            return null;
        }

        IEnumerable<TableRow> rows = text
            .Lines.Skip(1)
            .Select(line => new TableRow(line.Number, [text.Text(line)]));
        return new TextTable(text.Path, [text.Text(text.Lines[0]).Trim()], rows);
    }

    /// <summary>The row under our names; null for one that has no result.</summary>
    public InputRow? Translate(InputRow row)
    {
        string line = row.Texts.First();
        if (line.StartsWith("---", StringComparison.Ordinal) || line.StartsWith('*'))
        {
            return null;
        }

        if (Result().Match(line) is not { Success: true } match)
        {
            throw row.Fault(
                $"{Cells.Quote(line)} is not a result at a position. Pipe SOLAR's multipoint1.out, "
                    + "which has every position, and not its summary"
            );
        }

        string lod = match.Groups["lod"].Value;
        if (Cells.IsMissing(lod) || line.Contains("ConvrgErr", StringComparison.Ordinal))
        {
            skipped.Add(
                "at which SOLAR found no LOD",
                $"chrom {match.Groups["chrom"]} loc {match.Groups["loc"]}"
            );
            return null;
        }

        const Statistic Kind = Statistic.VarianceComponents;
        return row with
        {
            Header = ours,
            Values =
            [
                $"{TraitOf(row.Place.File)} {Kind}",
                Kind,
                match.Groups["chrom"].Value,
                match.Groups["loc"].Value,
                lod,
            ],
        };
    }

    // SOLAR names the folder for the trait, and a later pass has a file of its own.
    private static string TraitOf(string? path) =>
        Path.GetFileNameWithoutExtension(path) switch
        {
            null => "SOLAR",
            "multipoint1" => Path.GetFileName(Path.GetDirectoryName(path))!,
            string other => $"{Path.GetFileName(Path.GetDirectoryName(path))} {other}",
        };

    [GeneratedRegex(@"^\s*Model\s+LOD\s+Loglike\b")]
    private static partial Regex Heading();

    [GeneratedRegex(@"^chrom\s+(?<chrom>\S+)\s+loc\s+(?<loc>\S+)\s*(?<lod>\S*)")]
    private static partial Regex Result();
}
