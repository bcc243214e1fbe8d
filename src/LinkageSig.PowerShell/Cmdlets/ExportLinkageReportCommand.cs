using System.Management.Automation;
using LinkageSig.Reports;
using LinkageSig.Reports.Html;
using LinkageSig.Significance;

namespace LinkageSig.Commands;

[Cmdlet(VerbsData.Export, "LinkageReport", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportLinkageReportCommand : ExportScanCmdlet
{
    private OutputFile file = null!;

    private protected override void Begin()
    {
        AlphaArgument.Check(Alpha);
        Query.UseNullRows(NullDistribution);
        file = new OutputFile(this, Path, NoClobber, ".html", ".htm");
    }

    private protected override void End() => file.Write(Compose, PassThru);

    private string Compose()
    {
        NullRequest request = Query.Request() with { Alpha = Alpha };
        return Run(work => Compose(request, GenomewideQuery.Curves(request, work), work));
    }

    private string Compose(NullRequest request, List<Curve> curves, Work work)
    {
        Work noted = Query.Noting(work);
        Assessment assessment = Assessment.Of(
            curves,
            Query.Distribution(request, noted),
            Alpha,
            noted
        );
        return HtmlReport.Write(
            new Findings(request, curves, assessment, [.. Query.Warnings]),
            Title,
            work
        );
    }
}
