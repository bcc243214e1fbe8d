using System.Management.Automation;
using LinkageSig.Significance;

namespace LinkageSig.Commands;

[Cmdlet(VerbsData.Import, "LinkageStudy", DefaultParameterSetName = PathSet)]
[OutputType(typeof(LinkageStudy))]
public sealed class ImportLinkageStudyCommand : ImportCmdlet
{
    private readonly StudyInput input = new();

    private protected override void Begin()
    {
        if (Threads > 1)
        {
            WarmUp.Start();
        }
    }

    private protected override void Process() => Write(input.Next(this));

    private protected override void End() => Write(input.Rest(this));

    private void Write(StudySource? source)
    {
        if (source?.Imported is not null)
        {
            throw new LinkageException(
                "AlreadyImported",
                "The input is already a study. Give Import-LinkageStudy a path, or pedigree rows."
            );
        }

        if (source is not null)
        {
            WriteObject(Run(work => new LinkageStudy(source.Load(work), work)));
        }
    }
}
