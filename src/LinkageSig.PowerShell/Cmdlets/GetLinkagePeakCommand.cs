using System.Management.Automation;
using LinkageSig.Significance;

namespace LinkageSig.Commands;

[Cmdlet(VerbsCommon.Get, "LinkagePeak")]
[OutputType(typeof(PeakRow))]
public sealed class GetLinkagePeakCommand : PeakCmdlet
{
    [Parameter]
    public SwitchParameter All { get; set; }

    private protected override void End()
    {
        NullRequest request = Request() with { Alpha = Alpha };
        List<Curve> curves = Run(work => Curves(request, work));
        GenomewideNull distribution = Run(work =>
            Distribution(
                request with
                {
                    Level = curves.Max(curve =>
                        curve.Maximum(request.Scale ?? StatisticScale.ChiSquare)
                    ),
                },
                work
            )
        );
        foreach (Peak peak in Run(work => Peaks.Find(curves, distribution, Alpha, All, work)))
        {
            WriteObject(ExtraColumns.Attach(new PeakRow(peak, distribution), distribution.Extras));
        }
    }
}
