using System.Management.Automation;
using LinkageSig.Formats;

namespace LinkageSig.Commands;

[Cmdlet(VerbsData.Export, "LinkageStudy", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportLinkageStudyCommand : LinkageCmdlet
{
    private bool hasStudy;

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [RequireStudy]
    public LinkageStudy Study { get; set; } = null!;

    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath", "PSPath", "LP")]
    public string Path { get; set; } = "";

    [Parameter]
    public SwitchParameter NoClobber { get; set; }

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    private protected override void Process()
    {
        if (hasStudy)
        {
            throw new LinkageException(
                "OneStudyOnly",
                $"'{Path}' holds the first study, so this one was not written. Export each "
                    + "to its own path."
            );
        }

        hasStudy = true;
        string path = this.FullPath(Path);
        string[] files = MerlinWriter.Paths(path);
        if (!ShouldProcess(string.Join(", ", files), "Write MERLIN files"))
        {
            return;
        }

        Run(work =>
        {
            new MerlinWriter(Study.Study, work).Write(path, NoClobber);
            return files;
        });
        if (PassThru)
        {
            WriteObject(files.Select(file => new FileInfo(file)), enumerateCollection: true);
        }
    }
}
