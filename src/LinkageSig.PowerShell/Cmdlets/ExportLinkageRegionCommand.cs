using System.Management.Automation;
using LinkageSig.Regions;

namespace LinkageSig.Commands;

[Cmdlet(VerbsData.Export, "LinkageRegion", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportLinkageRegionCommand : LinkageCmdlet
{
    private readonly List<PSObject> inputs = [];
    private OutputFile file = null!;

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public PSObject[] InputObject { get; set; } = [];

    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath", "PSPath", "LP")]
    public string Path { get; set; } = "";

    [Parameter]
    [AllowEmptyString]
    [ValidatePattern(@"^\S*$")]
    public string? Prefix { get; set; }

    [Parameter]
    public SwitchParameter NoClobber { get; set; }

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    private protected override void Begin()
    {
        file = new OutputFile(this, Path, NoClobber, ".bed");
        BedFile.RefusePlinkFile(this.FullPath(Path));
    }

    private protected override void Process() => inputs.AddRange(InputObject);

    private protected override void End()
    {
        Interval[] intervals = [.. inputs.Select(input => RegionInput.IntervalOf(input))];
        file.Write(() => Run(work => BedFile.Of(intervals, Prefix, work)), PassThru);
    }
}
