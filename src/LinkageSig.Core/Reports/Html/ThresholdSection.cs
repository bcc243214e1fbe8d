using LinkageSig.Numerics;
using LinkageSig.Reports.Plots;
using LinkageSig.Scans;
using LinkageSig.Significance;

namespace LinkageSig.Reports.Html;

/// <summary>
/// This study's thresholds beside the rule of thumb, and what each would cost in false alarms.
/// </summary>
internal static class ThresholdSection
{
    public static Markup Write(Findings findings, Bibliography sources, Work work)
    {
        Assessment assessment = findings.Assessment;
        ShownScale scale = assessment.Scale;

        bool isParametric =
            findings.Scans.Length > 0
            && findings.Scans.All(scan => scan.Analysis.Statistic == Statistic.Parametric);

        // Lander and Kruglyak's levels for a dense map of the whole human genome.
        (string design, double significant, double suggestive) = isParametric
            ? ("a parametric LOD", 3.3, 1.9)
            : ("sib pairs", 3.6, 2.2);
        object?[] Own(string name, Estimate level, double alpha) =>
            [
                Markup.Of($"<strong>This study: {name}</strong>"),
                WithError(scale, level),
                Digits.Probability(alpha),
            ];
        object?[] Rule(string name, double lod) =>
            [
                $"Rule of thumb: {name}{(scale.IsLod ? "" : $" (LOD {lod})")}",
                Digits.Lod(scale.Of(LodScale.ToChiSquare(lod))),
                Chance(assessment, LodScale.ToChiSquare(lod), work),
            ];
        Markup table = Markup.Table(
            ["Threshold", $"#{scale.Name}", "#Chance that this scan passes it without linkage"],
            [
                Own("significant", assessment.Significant, assessment.Alpha),
                Rule("significant", significant),
                Own("suggestive", assessment.Suggestive, GenomewideNull.SuggestiveAlpha),
                Rule("suggestive", suggestive),
            ]
        );

        double gap = LodScale.ToLod(assessment.Significant.Value) - significant;
        string comparison = gap switch
        {
            <= -0.1 => "Here it is stricter than it need be, and could hide a real linkage.",
            < 0.1 => "Here it is about right.",
            _ => "Here it is too lenient, and would raise false alarms.",
        };
        string error =
            assessment.Significant.StandardError > 0
                ? " A figure after ± is the standard error of the simulation."
                : "";
        string floor =
            assessment.Suggestive.Value < 0
                ? " Where a threshold is negative, a peak must still have a positive LOD."
                : "";
        string caption =
            $"The highest {scale.Name} of a scan like this one when nothing is linked. "
            + "The dark bars are the scans that would be called significant by chance.";
        return Markup.Of(
            $"""
            <section id="thresholds"><h2>How high is high enough?</h2>
            <p>The rule of thumb for {design} {sources.Cite(Citation.LanderKruglyak)} assumes
            one test along a dense, fully informative map of the whole genome.
            {comparison}{error}{floor}</p>
            {table}
            {HtmlReport.Figure(NullPlot.Draw(assessment, "", work), "null", 320, caption)}
            </section>
            """
        );
    }

    private static string WithError(ShownScale scale, Estimate level)
    {
        double height = scale.Of(level.Value);
        double error = scale.Of(level.Value + level.StandardError) - height;
        return error > 0
            ? $"{Digits.Lod(height)} ± {Digits.Lod(Math.Max(error, 0.01))}"
            : Digits.Lod(height);
    }

    private static string Chance(Assessment assessment, double chiSquare, Work work)
    {
        double p = assessment.ChanceOfReaching(chiSquare, work);
        return p > 0 ? assessment.Probability(p) : "out of reach";
    }
}
