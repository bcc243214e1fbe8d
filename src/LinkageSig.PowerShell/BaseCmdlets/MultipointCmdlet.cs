using System.Management.Automation;
using LinkageSig.Inheritance;
using LinkageSig.Scans;

namespace LinkageSig.Commands;

/// <summary>The parameters that follow a study's inheritance along its chromosomes.</summary>
public abstract class MultipointCmdlet : ParallelCmdlet
{
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [RequireStudy]
    public LinkageStudy Study { get; set; } = null!;

    [Parameter]
    [ValidateRange(0.0, 1000.0)]
    public double Step { get; set; } = 1;

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ChromosomeArgument]
    public int[] Chromosome { get; set; } = [];

    [Parameter]
    [ValidateRange(1, EngineOptions.MostBits)]
    public int MaxBits { get; set; } = ScanOptions.DefaultMaxBits;

    [Parameter]
    public LinkageEngine Engine { get; set; }

    [Parameter]
    public int Seed { get; set; } = EngineOptions.DefaultSeed;
}
