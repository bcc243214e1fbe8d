using LinkageSig.Scans;

namespace LinkageSig.Significance;

/// <summary>
/// Catches a filter such as "Lod -gt 2" ahead of a genome-wide cmdlet, which would hide most of the
/// search.
/// </summary>
internal static class SelectionCheck
{
    public static void WarnIfChosenByResult(ScanSelection selection, Work work)
    {
        int kept = 0;
        int total = 0;
        double lowestKept = double.PositiveInfinity;
        double highestLeft = double.NegativeInfinity;
        for (int c = 0; c < selection.Points.Length; c++)
        {
            ScanPoint[] points = selection.Scan.Chromosomes[c].Points;
            int[] chosen = selection.Points[c];
            kept = kept + chosen.Length;
            total = total + points.Length;
            for (int point = 0, next = 0; point < points.Length; point++)
            {
                if (next < chosen.Length && chosen[next] == point)
                {
                    lowestKept = Math.Min(lowestKept, points[chosen[next++]].ChiSquare);
                }
                else
                {
                    highestLeft = Math.Max(highestLeft, points[point].ChiSquare);
                }
            }
        }

        if (kept < total && lowestKept > highestLeft)
        {
            work.Warn(
                $"Only the highest {kept:N0} of the {total:N0} positions of "
                    + $"{selection.Scan.Analysis.Name} were piped in, and significance is judged "
                    + "for those alone. If they were picked for their results, it is overstated: "
                    + "pipe the whole scan, and filter afterwards."
            );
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
}
