using System.Xml.Linq;
using LinkageSig.Pedigrees;
using LinkageSig.Regions;
using LinkageSig.Reports.Plots;
using LinkageSig.Significance;

namespace LinkageSig.Reports.Html;

/// <summary>The haplotypes of the families behind the significant peaks, or else the best one.</summary>
internal static class HaplotypeSection
{
    private const int MostPeaks = 4;

    // A wider figure scrolls, so that its text stays legible.
    private const double LeastScale = 0.75;

    public static Markup Write(Findings findings, Work work)
    {
        List<Peak> regions = Peaks.BestOfEachRegion(findings.Assessment.Peaks);

        // One locus can raise several peaks in the same families, whose figures would be alike.
        (PeakPlace Place, Family[] Families)[] peaks =
        [
            .. regions
                .Where((peak, rank) => rank == 0 || peak.Verdict == Verdict.Significant)
                .Where(peak => peak.Lod > 0 && HasGenotypes(peak))
                .Select(peak => new PeakPlace(peak))
                .Select(place => (Place: place, Families: HaplotypePlot.FamiliesBehind(place)))
                .DistinctBy(one => (one.Place.Scan, one.Place.Chromosome, Ids(one.Families))),
        ];
        if (peaks.Length == 0)
        {
            return Markup.Empty;
        }

        Markup figures = Markup.Join(
            peaks
                .Take(MostPeaks)
                .Select(
                    (peak, rank) => Of(peak.Place, peak.Families, $"haplotypes-{rank + 1}", work)
                )
        );
        Markup cut =
            peaks.Length > MostPeaks
                ? Markup.Aside(
                    $"Only the best {MostPeaks} peaks are shown. Export-LinkagePlot -Kind Haplotypes draws any."
                )
                : Markup.Empty;
        return Markup.Of(
            $"<section id=\"haplotypes\"><h2>Haplotypes</h2>\n{figures}\n{cut}</section>"
        );
    }

    private static bool HasGenotypes(Peak peak) =>
        peak.Curve.Loci is { } loci && loci[0].Scan.Study.ImportedPositions is null;

    private static string Ids(Family[] families) =>
        string.Join('\n', families.Select(family => family.Id).Order(StringComparer.Ordinal));

    private static Markup Of(PeakPlace place, Family[] families, string id, Work work)
    {
        string subject =
            "The likeliest haplotypes around the peak on chromosome "
            + $"{place.Study.NameOf(place.Chromosome)} at {Digits.Position(place.Peak.Position)} cM";
        try
        {
            XElement svg = HaplotypePlot.Draw(place, families, "", Figure.DefaultWidth, id, work);
            double least = Math.Round(LeastScale * (double)svg.Attribute("width")!);
            string caption =
                place.Study.Families.Count == 1
                    ? $"{subject}."
                    : $"{subject}, in the families that give most of its LOD.";
            Markup sized = Markup.Of(
                $"<div class=\"pedigree\" style=\"--least:{least}px\">{Markup.Of(svg)}</div>"
            );
            return Markup.Of(
                $"<figure id=\"{id}\"><div class=\"wide\">{sized}</div><figcaption>{caption}</figcaption></figure>"
            );
        }
        catch (LinkageException fault) when (fault.ErrorId == "FamilyTooLarge")
        {
            return Markup.Aside($"{subject} are not shown. {fault.Message}");
        }
    }
}
