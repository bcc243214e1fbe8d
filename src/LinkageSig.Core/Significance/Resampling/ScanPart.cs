using LinkageSig.Inheritance;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;

namespace LinkageSig.Significance.Resampling;

/// <summary>
/// One chromosome of one plan, cut down to the selected positions: the unit whose IBD a replicate
/// computes once.
/// </summary>
/// <param name="Members">
/// Each selection that has points here, with their indexes in <paramref name="Grid"/>.
/// </param>
internal sealed record ScanPart(ScanPlan Plan, Grid Grid, (int Selection, int[] Points)[] Members)
{
    /// <summary>In order of chromosome.</summary>
    public static ScanPart[] Of(IReadOnlyList<ScanSelection> scans)
    {
        List<ScanPart> parts = [];
        foreach (
            IGrouping<ScanPlan, int> members in Enumerable
                .Range(0, scans.Count)
                .GroupBy(selection => scans[selection].Scan.Plan)
        )
        {
            ScanPlan plan = members.Key;
            for (int c = 0; c < plan.Grids.Count; c++)
            {
                (int Selection, int[] Points)[] present =
                [
                    .. members
                        .Select(s => (s, Points: scans[s].Points.ElementAtOrDefault(c) ?? []))
                        .Where(member => member.Points.Length > 0),
                ];
                if (present.Length == 0)
                {
                    continue;
                }

                // Imported IBD comes whole, on its own positions.
                Grid grid = plan.Grids[c];
                int[] kept = [.. present.SelectMany(member => member.Points).Distinct().Order()];
                parts.Add(
                    plan.Study.ImportedPositions is not null || kept.Length == grid.Positions.Length
                        ? new ScanPart(plan, grid, present)
                        : new ScanPart(
                            plan,
                            grid with
                            {
                                Positions = Array.ConvertAll(kept, point => grid.Positions[point]),
                            },
                            [
                                .. present.Select(member =>
                                    (
                                        member.Selection,
                                        Array.ConvertAll(member.Points, point =>
                                            Array.BinarySearch(kept, point)
                                        )
                                    )
                                ),
                            ]
                        )
                );
            }
        }

        return [.. parts.OrderBy(part => part.Grid.Chromosome)];
    }

    /// <inheritdoc cref="ScanPlan.Enumerates"/>
    public bool Enumerates(int family) => Plan.Enumerates(family, Grid);

    /// <summary>Computes the IBD only if one of the analyses uses it.</summary>
    /// <param name="analyses">By selection; null for one that is not wanted.</param>
    public ChromosomeData Load(IReadOnlyList<Family> families, Analysis?[] analyses, Work work) =>
        Members.Any(member => analyses[member.Selection]?.IbdRequest is not null)
            ? Plan.Load(Grid, families, ScanDetail.StatisticOnly, work)
            : new ChromosomeData(Grid, families, null) { Kind = Plan.KindOf(Grid) };

    /// <summary>
    /// Evaluates the analyses, and raises each one's maximum to the highest of its points.
    /// </summary>
    public void Raise(
        double[] maxima,
        ChromosomeData data,
        Analysis?[] analyses,
        StatisticScale scale,
        Work work
    )
    {
        foreach ((int selection, int[] points) in Members)
        {
            if (analyses[selection] is { } analysis)
            {
                ScanPoint[] results = analysis
                    .Evaluate(data, ScanDetail.StatisticOnly, work)
                    .Points;
                foreach (int point in points)
                {
                    maxima[selection] = Math.Max(
                        maxima[selection],
                        ScanSelection.Level(analysis, results[point], scale)
                    );
                }
            }
        }
    }
}
