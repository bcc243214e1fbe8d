using System.Management.Automation;
using LinkageSig.Significance;

namespace LinkageSig.Commands;

[Cmdlet(VerbsCommon.Get, "GenomewideThreshold")]
[OutputType(typeof(ThresholdRow))]
public sealed class GetGenomewideThresholdCommand : GenomewideCmdlet
{
    [Parameter(Position = 0)]
    [ValidateNotNullOrEmpty]
    public double[] Alpha { get; set; } = [0.05];

    private protected override void Begin() => Array.ForEach(Alpha, CheckAlpha);

    private protected override void End()
    {
        NullRequest request = Request() with { Alpha = Alpha.Min() };
        GenomewideNull distribution = Run(work => Distribution(request, work));
        foreach (
            ThresholdRow row in Run(work =>
                Array.ConvertAll(Alpha, alpha => new ThresholdRow(
                    alpha,
                    distribution.Threshold(alpha, work),
                    distribution
                ))
            )
        )
        {
            WriteObject(ExtraColumns.Attach(row, distribution.Extras));
        }
    }
}
