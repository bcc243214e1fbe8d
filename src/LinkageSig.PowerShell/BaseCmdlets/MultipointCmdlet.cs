using System.Management.Automation;
using LinkageSig.Inheritance;
using LinkageSig.Scans;

namespace LinkageSig.Commands;

/// <summary>A cmdlet that follows a study's inheritance along its chromosomes.</summary>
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
    public int[] Chromosome { get; set; } = [];

    [Parameter]
    [ValidateRange(1, EngineOptions.MostBits)]
    public int MaxBits { get; set; } = ScanOptions.DefaultMaxBits;

    private protected void WarnIfStepIsIdle()
    {
        if (IsBound(nameof(Step)) && Study.Study.ImportedPositions is not null)
        {
            WriteWarning(
                "-Step has no effect: imported IBD is used at the positions that its file gives."
            );
        }
    }
}
