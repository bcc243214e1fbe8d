using System.Management.Automation;
using LinkageSig.Reports;
using LinkageSig.Reports.Html;
using LinkageSig.Significance;

namespace LinkageSig.Commands;

[Cmdlet(VerbsData.Export, "LinkageReport", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportLinkageReportCommand : ExportScanCmdlet
{
    private protected override string[] Extensions => [".html", ".htm"];

    private protected override string Compose(NullRequest request, List<Curve> curves, Work work)
    {
        Work noted = Noting(work);
        Assessment assessment = Assessment.Of(curves, Distribution(request, noted), Alpha, noted);
        return HtmlReport.Write(
            new Findings(request, curves, assessment, [.. Warnings]),
            Title,
            work
        );
    }
}
