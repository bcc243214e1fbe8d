using System.Management.Automation;
using LinkageSig.Formats;
using LinkageSig.Significance;

namespace LinkageSig.Commands;

/// <summary>What the cmdlets that write a scan to one file share.</summary>
public abstract class ExportScanCmdlet : PeakCmdlet
{
    private string file = "";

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

    /// <summary>The endings that suit the file, the usual one first.</summary>
    private protected abstract string[] Extensions { get; }

    /// <summary>Checks the path now, so that no simulation is run for a file that cannot be written.</summary>
    private protected override void Begin()
    {
        base.Begin();
        file = FullPath(Path);
        SafeFile.RefuseUnusable(file, NoClobber);
        if (
            !Extensions.Contains(
                System.IO.Path.GetExtension(file),
                StringComparer.OrdinalIgnoreCase
            )
        )
        {
            throw new LinkageException(
                "WrongExtension",
                $"{MyInvocation.MyCommand.Name} writes only {Extensions[0]} files, so '{Path}' would mislead. Name it '{System.IO.Path.ChangeExtension(Path, Extensions[0])}'."
            );
        }
    }

    private protected sealed override void End()
    {
        if (!ShouldProcess(file, "Write"))
        {
            return;
        }

        NullRequest request = Request() with { Alpha = Alpha };
        string text = Run(work => Compose(request, Curves(request, work), work));
        SafeFile.Write(file, NoClobber, writer => writer.Write(text));
        if (PassThru)
        {
            // The provider's own item has the PSPath that Get-Content and its kin bind to.
            WriteObject(
                InvokeProvider.Item.Get([file], force: true, literalPath: true),
                enumerateCollection: true
            );
        }
    }

    private protected abstract string Compose(NullRequest request, List<Curve> curves, Work work);
}
