using System.Management.Automation;

namespace LinkageSig.Commands;

/// <summary>The parameters that judge a scan's peaks.</summary>
public abstract class PeakCmdlet : GenomewideCmdlet
{
    [Parameter]
    public double Alpha { get; set; } = AlphaArgument.Default;

    [Parameter]
    [ValidateNotNullOrEmpty]
    public PSObject[] NullDistribution { get; set; } = [];
}
