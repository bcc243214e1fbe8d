using System.Management.Automation;
using LinkageSig.Significance;

namespace LinkageSig.Commands;

[Cmdlet(VerbsCommon.Get, "GenomewideThreshold")]
[OutputType(typeof(ThresholdRow))]
public sealed class GetGenomewideThresholdCommand : FormulaCmdlet
{
    [Parameter(Position = 0)]
    [ValidateNotNullOrEmpty]
    public double[] Alpha { get; set; } = [AlphaArgument.Default];

    private protected override void Begin() => Array.ForEach(Alpha, AlphaArgument.Check);

    private protected override void End()
    {
        NullRequest request = Query.Request() with { Alpha = Alpha.Min(), Alphas = Alpha };
        GenomewideNull distribution = Run(work => Query.Distribution(request, work));
        WriteAll(Run(work => Array.ConvertAll(Alpha, alpha => Row(alpha, distribution, work))));
    }

    private static object Row(double alpha, GenomewideNull distribution, Work work)
    {
        if (distribution.OutOfReach(alpha, work) is string why)
        {
            work.Warn(why);
        }

        ThresholdRow row = new(alpha, distribution.Threshold(alpha, work), distribution);
        if (row.Lod < 0)
        {
            work.Warn(
                $"The threshold for alpha = {alpha} is negative, since this disease model "
                    + "excludes nearly every unlinked position. A negative LOD is still no "
                    + "evidence of linkage: a peak must also pass 0."
            );
        }

        return ExtraColumns.Attach(row, distribution.Extras);
    }
}
