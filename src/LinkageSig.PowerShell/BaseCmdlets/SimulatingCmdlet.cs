using System.Management.Automation;
using LinkageSig.Numerics;
using LinkageSig.Significance;

namespace LinkageSig.Commands;

/// <summary>A cmdlet that draws random replicates.</summary>
public abstract class SimulatingCmdlet : ParallelCmdlet
{
    [Parameter]
    public int Seed { get; set; } = RandomStream.NewSeed();

    [Parameter]
    [ValidateRange(1, NullRequest.MaxReplicates)]
    public int? Replicates { get; set; }
}
