using LinkageSig.Pedigrees;
using LinkageSig.Reports.Plots;
using LinkageSig.Scans;
using LinkageSig.Significance;

namespace LinkageSig.Reports.Html;

/// <summary>The table of peaks, and the families behind each.</summary>
internal static class PeakSections
{
    private const int MostFamilies = 6;
    private const int OpenPeaks = 4;
    private const int MostDetailedPeaks = 50;
    private const double LowInformation = 0.4;

    public static Markup Table(Findings findings)
    {
        Assessment assessment = findings.Assessment;
        ShownScale scale = assessment.Scale;
        bool hasBasePairs = assessment.Peaks.Any(peak => peak.BasePair is not null);
        Markup table = Markup.Table(
            [
                "Analysis",
                "#Chr",
                "#cM",
                "#1-LOD interval",
                .. Only(hasBasePairs, "#In\u00A0Mb"),
                $"#{scale.Name}",
                "#Pointwise\u00A0p",
                "#Genome-wide\u00A0p",
                "Verdict",
            ],
            assessment.Peaks.Select((peak, rank) => ShownRow(assessment, peak, rank, hasBasePairs))
        );
        Markup download = CsvLink.Of(
            "peaks.csv",
            "Save the peaks as CSV",
            [
                "Analysis",
                "Chromosome",
                "Position",
                "Lod",
                "Z",
                "Start",
                "End",
                "PValue",
                "GenomewidePValue",
                "StandardError",
                "Verdict",
                "IsBound",
                "SearchedLength",
                "WholeGenomePValue",
                "BasePair",
                "StartBasePair",
                "EndBasePair",
            ],
            assessment.Peaks.Select(SavedRow)
        );
        return Markup.Of(
            $"""
            <section id="peaks"><h2>Peaks</h2>
            {table}
            <p class="aside">The pointwise p-value is for that position alone, and the genome-wide
            one for the whole search. A significant peak has a genome-wide p-value of at most
            {assessment.Alpha}. A suggestive one would arise by chance less than once per scan,
            so it needs replication.</p>
            {download}
            </section>
            """
        );
    }

    public static Markup Families(Findings findings, Work work)
    {
        Peak[] peaks = [.. findings.Assessment.Peaks.Take(MostDetailedPeaks)];
        var support = new FamilySupport[peaks.Length][];
        work.For(peaks.Length, rank =>
            support[rank] = FamilySupport.At(peaks[rank], findings.Request)
        );
        Markup download = support.All(families => families.Length == 0)
            ? Markup.Empty
            : CsvLink.Of(
                "families.csv",
                "Save every family's part in these peaks as CSV",
                ["Analysis", "Chromosome", "Position", "Family", "PartOfLod"],
                peaks.SelectMany(
                    (peak, rank) => support[rank].Select(family => SavedRow(peak, family))
                )
            );
        string explanation =
            "A peak's LOD is shared out among the families in proportion to their scores. "
            + "A family that speaks against linkage has a negative part.";
        string cut =
            findings.Assessment.Peaks.Count > peaks.Length
                ? $" Only the best {peaks.Length} peaks are shown."
                : "";
        return Markup.Of(
            $"""
            <section id="families"><h2>The families behind each peak</h2>
            {Markup.Aside(explanation + cut)}
            {Markup.Join(peaks.Select((peak, rank) => Detail(findings, rank, support[rank], work)))}
            {download}
            </section>
            """
        );
    }

    private static T[] Only<T>(bool when, params T[] cells) => when ? cells : [];

    private static object?[] ShownRow(Assessment assessment, Peak peak, int rank, bool hasBasePairs)
    {
        Markup link = Markup.Of($"<a href=\"#peak-{rank + 1}\">{peak.Curve.Analysis}</a>");
        Markup strong = Markup.Of($"<strong>{peak.Verdict}</strong>");
        return
        [
            rank < MostDetailedPeaks ? link : peak.Curve.Analysis,
            peak.Curve.ChromosomeName,
            Digits.Position(peak.Position),
            Findings.Interval(peak),
            .. Only(hasBasePairs, Findings.Megabases(peak)),
            Digits.Lod(assessment.Scale.Of(peak)),
            peak.Point.PValue is double p ? Digits.Probability(p) : "",
            assessment.Probability(peak.GenomewidePValue.Value),
            peak.Verdict == Verdict.Significant ? strong : peak.Verdict,
        ];
    }

    private static object?[] SavedRow(Peak peak) =>
        [
            peak.Curve.Analysis,
            peak.Curve.Chromosome,
            peak.Position,
            peak.Lod,
            double.IsNaN(peak.Point.Z) ? null : peak.Point.Z,
            peak.Start,
            peak.End,
            peak.Point.PValue,
            peak.GenomewidePValue.Value,
            peak.GenomewidePValue.StandardError,
            peak.Verdict,
            peak.IsBound,
            peak.Search.Length,
            peak.WholeGenomePValue,
            peak.BasePair,
            peak.StartBasePair,
            peak.EndBasePair,
        ];

    private static object?[] SavedRow(Peak peak, FamilySupport family) =>
        [peak.Curve.Analysis, peak.Curve.Chromosome, peak.Position, family.Id, family.Lod];

    private static Markup Detail(Findings findings, int rank, FamilySupport[] support, Work work)
    {
        work.ThrowIfCancelled();
        Assessment assessment = findings.Assessment;
        Peak peak = assessment.Peaks[rank];
        int chromosome = peak.Curve.Chromosome;
        bool isFirstOnChromosome =
            findings.Chromosomes.Length > 1
            && assessment.Peaks.Take(rank).All(better => better.Curve.Chromosome != chromosome);
        Markup plot = !isFirstOnChromosome
            ? Markup.Empty
            : HtmlReport.Figure(
                ScanPlot.Draw(
                    ScanPlot.Select(findings.Curves, [chromosome]),
                    assessment,
                    PlotKind.Chromosome,
                    ""
                ),
                $"chromosome-{chromosome}",
                380,
                HtmlReport.ChromosomeCaption(findings)
            );
        string heading =
            $"{rank + 1}. Chromosome {peak.Curve.ChromosomeName} at "
            + $"{Digits.Place(peak.Position, peak.BasePair)}: "
            + $"{peak.Curve.Analysis}, {assessment.Scale.Name} "
            + $"{Digits.Lod(assessment.Scale.Of(peak))}";
        Markup body = Markup.Of(
            $"{plot}\n<p>{Markers(peak)} {Balance(peak, support)}</p>\n{Strongest(peak, support)}"
        );
        string id = $"peak-{rank + 1}";
        if (rank < OpenPeaks || peak.Verdict == Verdict.Significant)
        {
            return Markup.Of($"<div class=\"peak\" id=\"{id}\"><h3>{heading}</h3>\n{body}</div>");
        }

        Markup hidden = Markup.Of($"<div id=\"{id}\">\n{body}</div>");
        return Markup.Of($"<details class=\"peak\"><summary>{heading}</summary>{hidden}</details>");
    }

    private static string Markers(Peak peak)
    {
        IEnumerable<Marker> markers = peak.Curve.Loci?[0].Scan.Study.AsImported.Markers ?? [];
        Marker? nearest = markers
            .Where(marker => marker.Chromosome == peak.Curve.Chromosome)
            .MinBy(marker => Math.Abs(marker.Position - peak.Position));
        string marker = nearest is null
            ? ""
            : $"The nearest marker is {nearest.Name}, at {Digits.Position(nearest.Position)} cM. ";
        if (peak.Point.Information is not double information)
        {
            return marker;
        }

        string advice =
            information < LowInformation ? ", so more genotypes could change the result" : "";
        return $"{marker}The information content here is {Digits.Percent(information)}{advice}.";
    }

    private static string Balance(Peak peak, FamilySupport[] support)
    {
        if (support.Length == 0)
        {
            return peak.Lod == 0
                ? "There is no evidence for linkage to share out."
                : "There are no family scores that account for this peak.";
        }

        if (support.Length == 1)
        {
            return $"All of the evidence is from family {support[0].Id}.";
        }

        // Rounding leaves a trace in the score of a family that says nothing.
        double trace = 1e-4 * support.Max(family => Math.Abs(family.Lod));
        double[] gains = [.. support.Select(family => family.Lod).Where(lod => lod > trace)];
        int against = support.Count(family => family.Lod < -trace);
        string speak = gains.Length == 1 ? "speaks" : "speak";
        string lean =
            $"Of {Phrases.Families(support.Length)}, "
            + $"{gains.Length:N0} {speak} for linkage here and {against:N0} against.";
        if (gains.Length == 0)
        {
            return lean;
        }

        int half = CountToReachHalf(gains);
        string share = Digits.Percent(gains[0] / gains.Sum());
        return half == 1
            ? $"{lean} Family {support[0].Id} alone gives {share} of the support, "
                + "so check its data with care."
            : $"{lean} It takes {half:N0} of them to give half of the support.";
    }

    private static int CountToReachHalf(double[] gains)
    {
        double half = gains.Sum() / 2;
        int count = 0;
        for (double sum = 0; sum < half; count++)
        {
            sum += gains[count];
        }

        return count;
    }

    private static Markup Strongest(Peak peak, FamilySupport[] support)
    {
        FamilySupport[] strongest = [.. support.Take(MostFamilies).Where(family => family.Lod > 0)];
        if (strongest.Length == 0)
        {
            return Markup.Empty;
        }

        double gains = support.Sum(family => Math.Max(0, family.Lod));
        Scan? scan = peak.Curve.Loci?[0].Scan;
        int trait = scan?.Study.TraitIndex(scan.Analysis.Traits[0]) ?? 0;
        bool isAffection = scan?.Study.Traits[trait].Kind == TraitKind.Affection;
        string[] sizes = scan is null ? [] : ["#People", isAffection ? "#Affected" : "#Measured"];
        object[] Sizes(Family? family)
        {
            if (scan is null || family is null)
            {
                return [];
            }

            int[] subjects = isAffection ? family.Affected(trait) : family.Measured(trait);
            return [family.Pedigree.Count, subjects.Length];
        }

        object?[] Row(FamilySupport family) =>
            [
                family.Id,
                .. Sizes(family.Family),
                Digits.Lod(family.Lod, 3),
                Digits.Percent(family.Lod / gains),
                Bar(Math.Round(100 * family.Lod / strongest[0].Lod)),
            ];

        string[] headings = ["Family", .. sizes, "#Part of the LOD", "#Share of the support", ""];
        return Markup.Table(headings, strongest.Select(Row));
    }

    private static Markup Bar(double percent) =>
        Markup.Of($"<span class=\"bar\"><span style=\"width:{percent}%\"></span></span>");
}
