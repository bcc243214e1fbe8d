using LinkageSig.Significance;

namespace LinkageSig.Reports.Html;

/// <summary>The result in plain words, for a reader who goes no further.</summary>
internal static class AnswerSection
{
    // The human autosomes span about 3,500 cM.
    private const double ShortestGenome = 2500;
    private const int MostNamed = 5;

    public static Markup Write(Findings findings, int problemCount)
    {
        Assessment assessment = findings.Assessment;
        Peak best = assessment.Peaks[0];
        List<Peak> regions = Peaks.BestOfEachRegion(assessment.Peaks);
        string problems =
            problemCount == 0
                ? ""
                : $"{Phrases.Count(problemCount, "warning")} about the data or the analysis";
        return Markup.Of(
            $"""
            <section id="answer" class="{best.Verdict}">
            <p class="verdict">{Headline(regions)}</p>
            <p>{Height(findings, best)} {Chance(findings, best)} {Others(regions)} {Neighbours(
                regions
            )}</p>
            <p class="aside">{Scope(findings)} {(
                problemCount == 0
                    ? Markup.Empty
                    : Markup.Of($"See <a href=\"#problems\">{problems}</a>.")
            )}</p>
            </section>
            """
        );
    }

    private static string Headline(List<Peak> regions) =>
        regions[0].Verdict switch
        {
            Verdict.Significant
                when regions.Count(peak => peak.Verdict == Verdict.Significant)
                    is int count
                        and > 1 =>
                $"There is significant linkage to {count} regions, most strongly to {Findings.Place(regions[0])}.",
            Verdict.Significant => $"There is significant linkage to {Findings.Place(regions[0])}.",
            Verdict.Suggestive =>
                $"No linkage is significant. There is suggestive linkage to {Findings.Place(regions[0])}.",
            _ => "There is no significant or suggestive linkage.",
        };

    private static string Height(Findings findings, Peak best)
    {
        ShownScale scale = findings.Assessment.Scale;
        string height = $"{scale.Name} {Digits.Lod(scale.Of(best))}";
        return best.Verdict == Verdict.None
            ? $"The highest point is {height}, for {best.Curve.Analysis} on {Findings.Place(best)}."
            : $"The peak reaches {height} for {best.Curve.Analysis}, with a 1-LOD support interval of {Findings.Interval(best)} cM.";
    }

    private static string Chance(Findings findings, Peak best)
    {
        Assessment assessment = findings.Assessment;
        double p = best.GenomewidePValue.Value,
            error = best.GenomewidePValue.StandardError;
        string frequency =
            p < 1e-6 ? "in fewer than 1 in a million scans like this one"
            : p < 0.2 ? $"in about 1 in {Digits.Plain(Digits.Rounded(1 / p))} scans like this one"
            : $"in about {Digits.Percent(p)} of scans like this one";
        string chance = assessment.Distribution.IsBound(p)
            ? $"None of {Phrases.Count(assessment.Distribution.Replicates ?? 0, "scan")} simulated without linkage gave a peak this high (genome-wide {assessment.Describe(best)})."
            : $"Without linkage, a peak this high would arise {frequency} (genome-wide {assessment.Describe(best)}).";
        string doubt =
            Math.Abs(p - assessment.Alpha) < 2 * error
                ? " The verdict is within the simulation's error, so more replicates could change it."
                : "";
        return best.Lod < 0
            ? $"{chance} But a negative LOD speaks against linkage under this model, so it is never called significant."
            : $"{chance} Significance at α = {assessment.Alpha} needs {assessment.Scale.Name} {Digits.Level(assessment.SignificantHeight)}.{doubt}";
    }

    private static string Others(List<Peak> regions) =>
        string.Join(
            ' ',
            regions
                .Skip(1)
                .GroupBy(peak => peak.Verdict)
                .Select(same =>
                    $"{(same.Key == regions[0].Verdict ? $"Also {same.Key.ToString().ToLowerInvariant()}" : same.Key)}: {Phrases.List(same.Select(Findings.Place), MostNamed)}."
                )
        );

    private static string Neighbours(List<Peak> regions) =>
        regions.DistinctBy(peak => peak.Curve.Chromosome).Count() < regions.Count
            ? "One locus can raise several peaks on its chromosome."
            : "";

    private static string Scope(Findings findings)
    {
        string analyses =
            findings.Analyses.Length > 1
                ? $", and for all {findings.Analyses.Length} analyses"
                : "";
        double length = findings
            .Assessment.Distribution.Extras.FirstOrDefault(extra => extra.Name == "GenomeLength")
            .Value;
        bool isOwn = length == 0 || Math.Abs(length - findings.Length) < 1;
        string search =
            $"The p-values allow for a search of {(isOwn ? findings.Extent : $"{Digits.Plain(Math.Round(length))} cM")}{analyses}.";
        return (isOwn ? findings.Length : length) < ShortestGenome
            ? $"{search} A scan of a whole human genome would need a higher threshold."
            : search;
    }
}
