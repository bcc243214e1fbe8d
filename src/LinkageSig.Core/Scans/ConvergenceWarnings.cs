namespace LinkageSig.Scans;

/// <summary>Says why some of a scan's rows have not converged.</summary>
internal static class ConvergenceWarnings
{
    public static void Give(Scan scan, Work work)
    {
        ILookup<bool, ScanLocus> byPrecision = scan
            .Loci.Where(locus => !locus.Point.Converged)
            .ToLookup(locus => SampledScan.IsPrecise(locus.Point));
        if (byPrecision.Contains(true))
        {
            work.Warn(
                $"{scan.Analysis.Name}: the fit did not converge at {Places(byPrecision[true])}. "
                    + "Those rows have Converged = False."
            );
        }

        if (byPrecision.Contains(false))
        {
            work.Warn(
                $"{scan.Analysis.Name}: the sampler's chains still disagree at "
                    + $"{Places(byPrecision[false])}. Those rows have Converged = False, and "
                    + $"a LodError of up to {byPrecision[false].Max(l => l.Point.LodError):0.##}. "
                    + "Before you rely on them, compare a scan with another -Seed."
            );
        }
    }

    private static string Places(IEnumerable<ScanLocus> loci)
    {
        string[] places =
        [
            .. loci.Select(locus => $"{locus.ChromosomeName}:{locus.Position:0.###}"),
        ];
        return $"{Phrases.Count(places.Length, "position")} ({Phrases.List(places)})";
    }
}
