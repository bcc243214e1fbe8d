using LinkageSig.Pedigrees;
using LinkageSig.Scans;

namespace LinkageSig.Significance.Tilting;

/// <summary>Names the tilts that suit each analysis.</summary>
internal static class TiltCatalog
{
    /// <summary>Null for an analysis that has none.</summary>
    public static ITilts? For(
        IReadOnlyList<ScanSelection> scans,
        int selection,
        ChromosomeKind kind,
        Work work
    )
    {
        Scan scan = scans[selection].Scan;
        Analysis form = scan.Analysis.On(kind);

        // A sampled family's replicates have clues in place of markers.
        HashSet<int> followed =
        [
            .. scans
                .Where(other => other.Scan.Study == scan.Study)
                .SelectMany(other => other.Scan.Plan.SampledFamilies),
        ];
        return form.Means?.Grade(work) is { } grades
            ? new GradeTilts(form, scan.Study, grades, followed, work)
            : PairTilts.For(form, scan.Study, kind, followed, work);
    }
}
