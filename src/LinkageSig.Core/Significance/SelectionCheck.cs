using LinkageSig.Formats;
using LinkageSig.Numerics;

namespace LinkageSig.Significance;

/// <summary>
/// Catches a filter such as "Lod -gt 2" or "Chromosome -eq 6" ahead of a genome-wide cmdlet, which
/// would hide most of the search.
/// </summary>
internal static class SelectionCheck
{
    private const string Remedy =
        "Significance is judged for these rows alone, so if they were picked after seeing the "
        + "results it is overstated. Pipe the whole scan, and filter the peaks afterwards.";

    // An unlinked position is below this nine times in ten.
    private static readonly double Low = LodScale.ToChiSquare(0.36);

    public static void WarnIfPartial(NullRequest request, Work work)
    {
        string[] parts = [.. request.Scans.Select(PartPiped).OfType<string>()];
        if (parts.Length > 0)
        {
            work.Warn($"Only {Phrases.List(parts, 3)} were piped in. {Remedy}");
        }

        IEnumerable<(string Name, string? Sign)> ofScans = request
            .DetachedRows.Where(row => row.PairCount is null)
            .GroupBy(row => row.Analysis)
            .Select(rows => (rows.Key, SignOfFilter([.. rows])));
        IEnumerable<(string Name, string? Sign)> ofScores = request.Scores.Select(scores =>
            (scores.Name, Gap([.. scores.Sites.Select(site => (site.Chromosome, site.Position))]))
        );
        (string name, string? sign) = ofScans
            .Concat(ofScores)
            .FirstOrDefault(analysis => analysis.Sign is not null);
        if (sign is not null)
        {
            work.Warn($"The rows of {name} look like part of a scan: {sign}. {Remedy}");
        }
    }

    public static void WarnIfNamesRepeat(IEnumerable<ScanSelection> selections, Work work)
    {
        // One analysis may come in parts, as from a loop over chromosomes.
        foreach (
            IGrouping<string, ScanSelection> alike in selections
                .GroupBy(selection => selection.Scan.Analysis.Name)
                .Where(alike => alike.Count() > 1)
        )
        {
            if (
                alike
                    .SelectMany(selection =>
                        selection.Loci.Select(locus => locus.Chromosome).Distinct()
                    )
                    .CountBy(chromosome => chromosome)
                    .Any(entry => entry.Value > 1)
            )
            {
                work.Warn(
                    $"Several scans are named '{alike.Key}'. Each is counted, but the "
                        + "results cannot tell them apart. Name them with Invoke-LinkageScan "
                        + "-Label."
                );
            }
        }
    }

    private static string? PartPiped(ScanSelection selection)
    {
        int kept = selection.Points.Sum(points => points.Length);
        int total = selection.Scan.Chromosomes.Sum(chromosome => chromosome.Points.Length);
        return kept < total
            ? $"{kept:N0} of the {total:N0} positions of {selection.Scan.Analysis.Name}"
            : null;
    }

    private static string? SignOfFilter(DetachedRow[] rows)
    {
        double lowest = rows.Min(row => row.ChiSquare);
        string? allHigh =
            rows.Length > 1 && lowest > Low
                ? $"none has a LOD below {LodScale.ToLod(lowest):0.0#}"
                : null;
        return Gap([.. rows.Select(row => (row.Chromosome, row.Position))]) ?? allHigh;
    }

    private static string? Gap((int Chromosome, double Position)[] places)
    {
        (int Chromosome, double Position)[] sorted = [.. places.Distinct().Order()];
        return GapInGrid(sorted) ?? SkippedChromosomes(sorted);
    }

    /// <summary>Markers may lie anywhere, so only an even grid can show a hole.</summary>
    private static string? GapInGrid((int Chromosome, double Position)[] sorted)
    {
        (int Chromosome, double From, double Width)[] steps =
        [
            .. sorted
                .Zip(sorted.Skip(1))
                .Where(pair => pair.First.Chromosome == pair.Second.Chromosome)
                .Select(pair =>
                    (
                        pair.First.Chromosome,
                        pair.First.Position,
                        pair.Second.Position - pair.First.Position
                    )
                ),
        ];
        if (steps.Length < 3)
        {
            return null;
        }

        double usual = steps.Min(step => step.Width);
        bool isEven = 2 * steps.Count(step => step.Width < 1.01 * usual) > steps.Length;
        (int chromosome, double from, double width) = steps.MaxBy(step => step.Width);
        return isEven && width > 2.5 * usual
            ? $"they lie every {usual:0.###} cM, but chromosome {chromosome} has none between "
                + $"{from:0.#} and {from + width:0.#} cM"
            : null;
    }

    private static string? SkippedChromosomes((int Chromosome, double Position)[] sorted)
    {
        // X is numbered after the autosomes, whether or not they were all typed.
        int[] present =
        [
            .. sorted
                .Select(place => place.Chromosome)
                .Where(chromosome => chromosome <= ChromosomeNames.HumanAutosomes)
                .Distinct(),
        ];
        return present.Length > 1 && present[^1] - present[0] >= present.Length
            ? $"they skip chromosomes, and cover only {string.Join(", ", present)}"
            : null;
    }
}
