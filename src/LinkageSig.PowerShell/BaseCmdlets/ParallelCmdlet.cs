using System.Management.Automation;

namespace LinkageSig.Commands;

/// <summary>A cmdlet whose work is spread over threads.</summary>
public abstract class ParallelCmdlet : LinkageCmdlet
{
    [Parameter]
    [ValidateRange(1, MostThreads)]
    public int ThrottleLimit { get; set; } = Environment.ProcessorCount;

    private protected sealed override int Threads => ThrottleLimit;
}
