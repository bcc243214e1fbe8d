using LinkageSig.Pedigrees;

namespace LinkageSig.Reports.Html;

/// <summary>The part of the methods that says which markers were used, and how.</summary>
internal static class MarkerMethods
{
    /// <summary>It follows the words "computed from".</summary>
    public static string Describe(Study analysed, Findings findings)
    {
        Study source = analysed.AsImported;
        bool IsShown(int marker) =>
            findings.Chromosomes.Contains(source.Markers[marker].Chromosome);
        int all = Enumerable.Range(0, source.Markers.Count).Count(IsShown);
        int used = analysed.Panel?.UsedMarkers.Count(IsShown) ?? all;
        string markers = $"{(used < all ? $"{used:N0} of " : "")}{Phrases.Count(all, "marker")}";
        if (analysed.Panel is not { } panel)
        {
            return $"{markers} on {findings.Extent}, assuming linkage equilibrium and no "
                + "interference.";
        }

        MarkerOptions options = source.MarkerOptions!;
        int clusters = panel.Loci.Count(locus => locus.Markers is [int one, _, ..] && IsShown(one));
        string disequilibrium = options.ChoosesSnps
            ? "SNPs were chosen for their information and to avoid linkage disequilibrium."
            : "Linkage equilibrium was assumed.";
        string clustered =
            clusters == 0
                ? ""
                : " Those that remained in disequilibrium formed "
                    + $"{Phrases.Count(clusters, "cluster")}, with haplotype frequencies "
                    + "estimated from the sample.";
        string origin = options.ErrorRate is null ? ", estimated from pairs of relatives," : "";
        string rate = $"{100 * panel.ErrorRate:0.###}%{origin}";
        string errors =
            panel.ErrorRate == 0 ? "" : $" A genotype error rate of {rate} was allowed for.";
        return $"{markers} on {findings.Extent}, assuming no interference. "
            + $"{disequilibrium}{clustered}{errors}";
    }
}
