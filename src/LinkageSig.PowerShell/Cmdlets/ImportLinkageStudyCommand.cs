using System.Management.Automation;
using LinkageSig.Formats;
using LinkageSig.Significance;

namespace LinkageSig.Commands;

[Cmdlet(VerbsData.Import, "LinkageStudy", DefaultParameterSetName = PathSet)]
[OutputType(typeof(LinkageStudy))]
public sealed class ImportLinkageStudyCommand : StudyFileCmdlet
{
    private protected override void Begin()
    {
        if (Threads > 1)
        {
            WarmUp.Start();
        }
    }

    private protected override void Read(ImportOptions options) =>
        WriteObject(new LinkageStudy(Run(work => StudyImporter.Import(options, work))));

    private protected override void Take(LinkageStudy study) =>
        throw new LinkageException(
            "AlreadyImported",
            "The input is already a study. Give Import-LinkageStudy a path, or pedigree rows."
        );
}
