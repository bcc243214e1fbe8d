using LinkageSig.Significance;

namespace LinkageSig.Reports.Html;

/// <summary>The result in plain words, for a reader who goes no further.</summary>
internal static class AnswerSection
{
    private const int MostNamed = 5;

    public static Markup Write(Findings findings, int problemCount)
    {
        Assessment assessment = findings.Assessment;
        Peak best = assessment.Peaks[0];
        List<Peak> regions = Peaks.BestOfEachRegion(assessment.Peaks);
        string summary = string.Join(
            ' ',
            Height(findings, best),
            Chance(findings, best),
            WholeGenome(assessment, best),
            Others(regions),
            Neighbours(regions)
        );
        return Markup.Of(
            $"""
            <section id="answer" class="{best.Verdict}">
            <p class="verdict">{Headline(regions)}</p>
            <p>{summary}</p>
            <p class="aside">{Scope(findings)} {LinkToProblems(problemCount)}</p>
            </section>
            """
        );
    }

    private static Markup LinkToProblems(int count)
    {
        string problems = $"{Phrases.Count(count, "warning")} about the data or the analysis";
        return count == 0 ? Markup.Empty : Markup.Of($"See <a href=\"#problems\">{problems}</a>.");
    }

    private static string Headline(List<Peak> regions)
    {
        string place = Findings.Place(regions[0]);
        int significant = regions.Count(peak => peak.Verdict == Verdict.Significant);
        Search search = regions[0].Search;
        string within = search.IsPartOfGenome
            ? $"Within the {Digits.Plain(Math.Round(search.Length))} cM searched, there"
            : "There";
        return regions[0].Verdict switch
        {
            Verdict.Significant when significant > 1 =>
                $"{within} is significant linkage to {significant} regions, "
                    + $"most strongly to {place}.",
            Verdict.Significant => $"{within} is significant linkage to {place}.",
            Verdict.Suggestive =>
                $"{within} is no significant linkage, but suggestive linkage to {place}.",
            _ => $"{within} is no significant or suggestive linkage.",
        };
    }

    private static string Height(Findings findings, Peak best)
    {
        ShownScale scale = findings.Assessment.Scale;
        string height = $"{scale.Name} {Digits.Lod(scale.Of(best))}";
        string physical = best.BasePair is null ? "" : $" ({Findings.Megabases(best)} Mb)";
        return best.Verdict == Verdict.None
            ? $"The highest point is {height}, for {best.Curve.Analysis} on {Findings.Place(best)}."
            : $"The peak reaches {height} for {best.Curve.Analysis}, "
                + $"with a 1-LOD support interval of {Findings.Interval(best)} cM{physical}.";
    }

    private static string Chance(Findings findings, Peak best)
    {
        if (best.Lod < 0)
        {
            return "A negative LOD speaks against linkage under this disease model.";
        }

        Assessment assessment = findings.Assessment;
        double p = best.GenomewidePValue.Value;
        string scans = Phrases.Count(assessment.Distribution.Replicates ?? 0, "scan");
        string claim = (best.IsBound, assessment.Distribution) switch
        {
            (true, SampledNull) =>
                $"None of {scans} simulated without linkage gave a peak this high",
            (true, _) => "The simulation without linkage hardly reached a peak this high",
            _ =>
                $"Without linkage, a peak this high would arise in {HowMany(p)} scans like this one",
        };
        string chance = $"{claim} (genome-wide {assessment.Describe(best)}).";
        Ceiling ceiling = assessment.Distribution.Ceiling;
        if (assessment.IsOutOfReach)
        {
            return $"{chance} These families can give at most {ceiling}, which chance alone "
                + $"reaches too often: no result could be significant at α = {assessment.Alpha}.";
        }

        string most = ceiling.Lod is null ? "" : $", and these families can give at most {ceiling}";
        string needed = $"{assessment.Scale.Name} {Digits.Level(assessment.SignificantHeight)}";
        bool isClose = Math.Abs(p - assessment.Alpha) < 2 * best.GenomewidePValue.StandardError;
        string doubt = isClose
            ? " The verdict is within the simulation's error, so more replicates could change it."
            : "";
        return $"{chance} Significance at α = {assessment.Alpha} needs {needed}{most}.{doubt}";
    }

    private static string WholeGenome(Assessment assessment, Peak best)
    {
        if (best is not { Verdict: not Verdict.None, WholeGenomePValue: double p })
        {
            return "";
        }

        string size = $"{(best.IsBound ? "at most" : "about")} {Digits.Probability(p)}";
        string meaning =
            p <= assessment.Alpha ? ", which is still significant"
            : best.IsBound ? ", and more replicates would lower that bound"
            : ", which is not significant";
        return $"In a scan of a whole human genome its p-value would be {size}{meaning}.";
    }

    private static string HowMany(double p) =>
        p switch
        {
            < 1e-6 => "fewer than 1 in a million",
            < 0.2 => $"about 1 in {Digits.Plain(Digits.Rounded(1 / p))}",
            _ => $"about {Digits.Percent(p)} of",
        };

    private static string Others(List<Peak> regions)
    {
        string Sentence(IGrouping<Verdict, Peak> same)
        {
            string verdict = same.Key.ToString();
            string lead =
                same.Key == regions[0].Verdict ? $"Also {verdict.ToLowerInvariant()}" : verdict;
            return $"{lead}: {Phrases.List(same.Select(Findings.Place), MostNamed)}.";
        }

        return string.Join(' ', regions.Skip(1).GroupBy(peak => peak.Verdict).Select(Sentence));
    }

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
        Search search = findings.Assessment.Peaks[0].Search;
        bool isOwn = Math.Abs(search.Length - findings.Length) < 1;
        string extent = isOwn ? findings.Extent : $"{Digits.Plain(Math.Round(search.Length))} cM";
        string scope = $"The p-values allow for a search of {extent}{analyses}.";
        return search.IsPartOfGenome
            ? $"{scope} A scan of a whole human genome would need a higher threshold."
            : scope;
    }
}
