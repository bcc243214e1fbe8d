using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Significance;

namespace LinkageSig.Reports.Html;

/// <summary>All that a report tells.</summary>
/// <param name="Warnings">Those raised while the significance was worked out.</param>
internal sealed record Findings(
    NullRequest Request,
    IReadOnlyList<Curve> Curves,
    Assessment Assessment,
    IReadOnlyList<string> Warnings
)
{
    /// <summary>Empty when the rows came from a file.</summary>
    public Scan[] Scans { get; } = [.. Request.Scans.Select(selection => selection.Scan)];

    public Study[] Studies => [.. Scans.Select(scan => scan.Study).Distinct()];

    public string[] Analyses { get; } = [.. Curves.Select(curve => curve.Analysis).Distinct()];

    public int[] Chromosomes { get; } =
    [.. Curves.Select(curve => curve.Chromosome).Distinct().Order()];

    /// <summary>In cM, from each chromosome's first position to its last.</summary>
    public double Length =>
        Curves
            .GroupBy(curve => curve.Chromosome)
            .Sum(same =>
                same.Max(curve => curve.Positions[^1]) - same.Min(curve => curve.Positions[0])
            );

    /// <summary>"chromosome 8 (120 cM)" or "22 chromosomes (3,575 cM)".</summary>
    public string Extent => $"{ChromosomesInWords} ({Digits.Plain(Math.Round(Length))} cM)";

    private string ChromosomesInWords =>
        Chromosomes is [_]
            ? $"chromosome {Curves[0].ChromosomeName}"
            : $"{Chromosomes.Length} chromosomes";

    /// <summary>
    /// "188 people in 34 families". Someone who is in several pieces of a split pedigree counts
    /// once.
    /// </summary>
    public static string Sample(Study study)
    {
        int people = study
            .Families.SelectMany(family =>
                family.Pedigree.People.Select(person => (family.Cluster, person.Id))
            )
            .Distinct()
            .Count();
        int pedigrees = study.Families.DistinctBy(family => family.Cluster).Count();
        string cut = study.Families.Any(family => family.Origin is not null)
            ? $", cut from {Phrases.Count(pedigrees, "pedigree")}"
            : "";
        string families = Phrases.Families(study.Families.Count);
        return $"{Phrases.Count(people, "person", "people")} in {families}{cut}";
    }

    public static string Place(Peak peak) =>
        $"chromosome {peak.Curve.ChromosomeName} at {Digits.Place(peak.Position, peak.BasePair)}";

    public static string Interval(Peak peak) => Digits.Range(peak.Start, peak.End);

    /// <summary>Empty where the map has no base pairs.</summary>
    public static string Megabases(Peak peak) =>
        Digits.Megabases(peak.StartBasePair, peak.EndBasePair);
}
