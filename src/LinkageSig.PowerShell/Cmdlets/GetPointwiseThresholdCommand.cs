using System.Management.Automation;
using LinkageSig.Significance.Analytic;

namespace LinkageSig.Commands;

[Cmdlet(VerbsCommon.Get, "PointwiseThreshold")]
[OutputType(typeof(PointwiseThreshold))]
public sealed class GetPointwiseThresholdCommand : LinkageCmdlet
{
    [Parameter(Position = 0)]
    public PointwiseDistribution Distribution { get; set; }

    [Parameter(Position = 1, ValueFromPipeline = true)]
    [ValidateNotNullOrEmpty]
    public double[] Alpha { get; set; } = [0.05];

    [Parameter]
    [ValidateRange(0.0, 0.5)]
    public double? MixingProportion { get; set; }

    private protected override void Begin()
    {
        if (MixingProportion is not null && Distribution != PointwiseDistribution.Dominance)
        {
            throw new LinkageException(
                "ConflictingParameters",
                $"The {Distribution} mixture is fixed. -MixingProportion goes with "
                    + "-Distribution Dominance."
            );
        }
    }

    private protected override void Process()
    {
        foreach (double alpha in Alpha)
        {
            WriteObject(
                new PointwiseThreshold(
                    Distribution,
                    MixingProportion ?? PointwiseThresholds.MixingProportion(Distribution),
                    alpha
                )
            );
        }
    }
}
