using LinkageSig.Pedigrees;

namespace LinkageSig.Reports.Html;

/// <summary>Every warning from import to threshold, since the report's reader saw none of them at the prompt.</summary>
internal sealed class ProblemSection(Findings findings)
{
    private const int MostQuoted = 100;
    private const int MostOpen = 3;

    private readonly IGrouping<string, Problem>[] kinds =
    [
        .. findings
            .Studies.SelectMany(study => study.Problems)
            .Distinct()
            .GroupBy(problem => problem.Kind),
    ];
    private readonly string[] warnings =
    [
        .. findings
            .Studies.SelectMany(study => study.SplitWarnings)
            .Concat(findings.Scans.SelectMany(scan => scan.Plan.Warnings))
            .Concat(findings.Warnings)
            .Distinct(),
    ];

    public int Count => kinds.Sum(kind => kind.Count()) + warnings.Length;

    public Markup Write()
    {
        Markup data =
            findings.Scans.Length == 0
                ? Markup.Of(
                    $"<p>The rows were not linked to their study, so problems in its files are not known here.</p>"
                )
            : kinds.Length == 0
                ? Markup.Of(
                    $"<p>No problem was found in the study's pedigrees, genotypes or map.</p>"
                )
            : Markup.Of(
                $"<p>These were repaired, skipped or assumed when the study was read.</p>\n{Markup.Join(kinds.Select(Kind))}"
            );
        Markup analysis =
            warnings.Length == 0
                ? Markup.Empty
                : Markup.Of(
                    $"<p>The analysis gave {Phrases.Count(warnings.Length, "warning")}.</p>\n{List(warnings)}"
                );
        return Markup.Of(
            $"<section id=\"problems\"><h2>Data problems</h2>\n{data}\n{analysis}</section>"
        );
    }

    private static Markup Kind(IGrouping<string, Problem> kind)
    {
        int count = kind.Count();
        IEnumerable<string> messages = kind.Take(MostQuoted)
            .Select(problem => problem.Message)
            .Concat(
                count > MostQuoted
                    ? [$"… and {count - MostQuoted:N0} more. Test-LinkageStudy lists them all."]
                    : []
            );
        string words = string.Concat(
            kind.Key.Select(
                (letter, place) =>
                    place > 0 && char.IsUpper(letter)
                        ? $" {char.ToLowerInvariant(letter)}"
                        : $"{letter}"
            )
        );
        return Markup.Of(
            $"<details{(count <= MostOpen ? " open" : "")}><summary>{words} ({Digits.Plain(count)})</summary>{List(messages)}</details>"
        );
    }

    private static Markup List(IEnumerable<string> items) =>
        Markup.Of($"<ul>{Markup.Join(items.Select(item => Markup.Of($"<li>{item}</li>")))}</ul>");
}
