using LinkageSig.Reports.Plots;
using LinkageSig.Significance;

namespace LinkageSig.Reports.Html;

/// <summary>
/// One HTML file that holds all it shows. It has no script, and its policy lets it fetch nothing.
/// </summary>
internal static class HtmlReport
{
    /// <param name="title">Null for one that names the traits.</param>
    public static string Write(Findings findings, string? title, Work work)
    {
        title ??= DefaultTitle(findings);
        Bibliography sources = new();
        ProblemSection problems = new(findings);
        string caption =
            $"{findings.Assessment.Scale.LongName} along {findings.Extent}. "
            + "A filled dot is a significant peak, and each p-value is genome-wide. "
            + (findings.Chromosomes.Length == 1 ? ChromosomeCaption(findings) : "");
        Figure scan = ScanPlot.Draw([.. findings.Curves], findings.Assessment, PlotKind.Auto, "");
        return Markup
            .Of(
                $"""
                <!DOCTYPE html>
                <html lang="en">
                <head>
                <meta charset="utf-8">
                <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <title>{title}</title>
                {Markup.Style}
                </head>
                <body><main>
                <h1>{title}</h1>
                <p class="aside">{Size(findings)}</p>
                {AnswerSection.Write(findings, problems.Count)}
                {Figure(scan, "scan", 400, caption)}
                {PeakSections.Table(findings)}
                {PeakSections.Families(findings, work)}
                {HaplotypeSection.Write(findings, work)}
                {ThresholdSection.Write(findings, sources, work)}
                {problems.Write()}
                {new MethodsSection(findings, sources).Write()}
                </main></body>
                </html>

                """
            )
            .ToString();
    }

    public static Markup Figure(Figure figure, string id, int height, string caption)
    {
        Markup svg = Markup.Of(figure.ToSvg(Plots.Figure.DefaultWidth, height, id));
        return Markup.Of($"<figure id=\"{id}\">{svg}<figcaption>{caption}</figcaption></figure>");
    }

    public static string ChromosomeCaption(Findings findings)
    {
        bool hasPeak = findings.Assessment.Peaks[0].Verdict != Verdict.None;
        bool hasMarkers = findings.Studies.Any(study => study.Markers.Count > 0);
        return (hasPeak ? "Shading marks each 1-LOD support interval. " : "")
            + (hasMarkers ? "The ticks above the axis are markers." : "");
    }

    private static string DefaultTitle(Findings findings)
    {
        IEnumerable<string> traits = findings.Scans.SelectMany(scan => scan.Analysis.Traits);
        return findings.Scans.Length == 0
            ? "Linkage scan"
            : $"Linkage scan of {Phrases.List(traits.Distinct(), 4)}";
    }

    private static string Size(Findings findings)
    {
        List<string> facts = [];
        if (findings.Studies is [var study])
        {
            facts.Add(Findings.Sample(study));
            if (study.Markers.Count > 0)
            {
                facts.Add(Phrases.Count(study.AsImported.Markers.Count, "marker"));
            }
        }

        facts.Add(findings.Extent);
        facts.Add(Phrases.List(findings.Analyses, 6));
        return string.Join(" · ", facts);
    }
}
