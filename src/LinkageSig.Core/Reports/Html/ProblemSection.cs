using LinkageSig.Pedigrees;

namespace LinkageSig.Reports.Html;

/// <summary>
/// Every warning from import to threshold, since the report's reader saw none of them at the
/// prompt.
/// </summary>
internal sealed class ProblemSection(Findings findings)
{
    private const int MostQuoted = 100;
    private const int MostOpen = 3;

    private readonly IGrouping<string, Problem>[] kinds =
    [
        .. ProblemsOf(findings).Where(problem => !problem.IsAllowedFor).GroupBy(each => each.Kind),
    ];

    // Any array has thousands of these, and they are no cause for concern.
    private readonly int allowedFor = ProblemsOf(findings).Count(problem => problem.IsAllowedFor);
    private readonly string[] warnings =
    [
        .. findings
            .Studies.SelectMany(study => study.SplitWarnings)
            .Concat(findings.Scans.SelectMany(scan => scan.Plan.Warnings))
            .Concat(findings.Warnings)
            .Distinct(),
    ];

    public int Count => kinds.Sum(kind => kind.Count()) + warnings.Length;

    public Markup Write() =>
        Markup.Of(
            $"<section id=\"problems\"><h2>Data problems</h2>\n{Data()}\n{Analysis()}</section>"
        );

    private static IEnumerable<Problem> ProblemsOf(Findings findings) =>
        findings.Studies.SelectMany(study => study.Problems).Distinct();

    private Markup Data()
    {
        if (findings.Scans.Length == 0)
        {
            return Markup.Paragraph(
                "The rows were not linked to their study, "
                    + "so problems in its files are not known here."
            );
        }

        Markup lead =
            kinds.Length == 0
                ? Markup.Of(
                    $"<p>No problem was found in the study's pedigrees, genotypes or map.</p>"
                )
                : Markup.Paragraph(
                    "These were repaired, skipped or assumed when the study was read."
                );
        return Markup.Join([lead, .. kinds.Select(Kind), AllowedFor()]);
    }

    private Markup AllowedFor() =>
        allowedFor == 0
            ? Markup.Empty
            : Markup.Paragraph(
                "The analysis allows for genotype errors, which account for "
                    + $"{Phrases.Count(allowedFor, "Mendelian inconsistency", "Mendelian inconsistencies")}."
            );

    private Markup Analysis()
    {
        string count = Phrases.Count(warnings.Length, "warning");
        return warnings.Length == 0
            ? Markup.Empty
            : Markup.Of($"<p>The analysis gave {count}.</p>\n{List(warnings)}");
    }

    private static Markup Kind(IGrouping<string, Problem> kind)
    {
        string[] all = [.. kind.Select(problem => problem.Summary ?? problem.Message).Distinct()];
        int count = all.Length;
        List<string> messages = [.. all.Take(MostQuoted)];
        if (count > MostQuoted)
        {
            messages.Add($"… and {count - MostQuoted:N0} more. Test-LinkageStudy lists them all.");
        }

        string open = count <= MostOpen ? " open" : "";
        string summary = $"{InWords(kind.Key)} ({Digits.Plain(count)})";
        return Markup.Of($"<details{open}><summary>{summary}</summary>{List(messages)}</details>");
    }

    /// <summary>"Mendelian error" for MendelianError.</summary>
    private static string InWords(string kind)
    {
        static string Spaced(char letter) =>
            char.IsUpper(letter) ? $" {char.ToLowerInvariant(letter)}" : $"{letter}";

        return kind[0] + string.Concat(kind.Skip(1).Select(Spaced));
    }

    private static Markup List(IEnumerable<string> items) =>
        Markup.Of($"<ul>{Markup.Items(items)}</ul>");
}
