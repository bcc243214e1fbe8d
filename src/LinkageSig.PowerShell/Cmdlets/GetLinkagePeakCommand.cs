using System.Management.Automation;
using LinkageSig.Significance;

namespace LinkageSig.Commands;

[Cmdlet(VerbsCommon.Get, "LinkagePeak")]
[OutputType(typeof(PeakRow))]
public sealed class GetLinkagePeakCommand : PeakCmdlet
{
    [Parameter]
    public SwitchParameter All { get; set; }

    private protected override void Begin()
    {
        AlphaArgument.Check(Alpha);
        Query.UseNullRows(NullDistribution);
    }

    private protected override void End()
    {
        NullRequest request = Query.Request() with { Alpha = Alpha };
        List<Curve> curves = Run(work => GenomewideQuery.Curves(request, work));
        StatisticScale scale = request.Scale ?? StatisticScale.ChiSquare;
        request = request with { Level = curves.Max(curve => curve.Maximum(scale)) };
        GenomewideNull distribution = Run(work => Query.Distribution(request, work));
        foreach (Peak peak in Run(work => Peaks.Find(curves, distribution, Alpha, All, work)))
        {
            WriteObject(ExtraColumns.Attach(new PeakRow(peak, distribution), distribution.Extras));
        }
    }
}
