using System.Management.Automation;

namespace LinkageSig.Commands;

/// <summary>The parameters that write a scan, with its peaks, to one file.</summary>
public abstract class ExportScanCmdlet : GenomewideCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath", "PSPath", "LP")]
    public string Path { get; set; } = "";

    [Parameter]
    [AllowEmptyString]
    public string? Title { get; set; }

    [Parameter]
    public SwitchParameter NoClobber { get; set; }

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    [Parameter]
    public double Alpha { get; set; } = AlphaArgument.Default;

    [Parameter]
    [ValidateNotNullOrEmpty]
    public PSObject[] NullDistribution { get; set; } = [];
}
