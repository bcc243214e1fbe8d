using LinkageSig.Inheritance;
using LinkageSig.Scans;

namespace LinkageSig.Significance.Resampling;

/// <summary>
/// A family may be small enough to enumerate once, and too large to enumerate in every replicate.
/// Its replicates are then those of a sampled family.
/// </summary>
internal static class StandIns
{
    // Vectors times the markers and positions of a chromosome: about a twentieth of a second.
    private const double AffordableCells = 1 << 25;

    // Below this size, enumeration is as quick as scoring the dropped inheritance.
    private const int FewestBits = 14;

    /// <summary>The same scans and results, under plans that are quick to repeat.</summary>
    public static ScanSelection[] For(IReadOnlyList<ScanSelection> scans, Work work)
    {
        Dictionary<ScanPlan, ScanPlan> plans = scans
            .Select(selection => selection.Scan.Plan)
            .Distinct()
            .ToDictionary(plan => plan, plan => Quick(plan, work));
        ScanSelection Replace(ScanSelection selection)
        {
            Scan scan = selection.Scan;
            ScanPlan quick = plans[scan.Plan];
            if (quick == scan.Plan)
            {
                return selection;
            }

            Analysis analysis = quick.Analyses[scan.Plan.Analyses.ToList().IndexOf(scan.Analysis)];
            return selection with { Scan = new Scan(quick, analysis, scan.Chromosomes) };
        }

        return [.. scans.Select(Replace)];
    }

    private static ScanPlan Quick(ScanPlan plan, Work work)
    {
        double stops = plan.Grids.Average(grid =>
            grid.Positions.Length + plan.Study.ChromosomeNumbered(grid.Chromosome).MarkerCount
        );
        int bits = Math.Max(FewestBits, (int)Math.Log2(AffordableCells / stops));
        bool mayBeDear = plan
            .Study.Families.Where((_, family) => !plan.SampledFamilies.Contains(family))
            .Any(family => family.Pedigree.Bits > bits);
        if (!mayBeDear || plan.Options.EngineChoice != LinkageEngine.Auto)
        {
            return plan;
        }

        // The scan has already warned of all that there is to say.
        ScanOptions options = plan.Options with { SampledAbove = bits };
        ScanPlan quick = new(plan.Study, options, work.Inner() with { Threads = work.Threads });
        if (quick.SampledFamilies.Count == plan.SampledFamilies.Count)
        {
            return plan;
        }

        work.Explain(
            $"Replicates do not enumerate families of more than {bits} bits. A scan with "
                + "-Engine Exact makes them do so."
        );
        return quick;
    }
}
