using System.Management.Automation;
using LinkageSig.Formats;
using LinkageSig.Pedigrees;

namespace LinkageSig.Commands;

[Cmdlet(VerbsDiagnostic.Test, "LinkageStudy", DefaultParameterSetName = PathSet)]
[OutputType(typeof(StudyProblem))]
public sealed class TestLinkageStudyCommand : StudyFileCmdlet
{
    private protected override void Read(ImportOptions options) =>
        Write(Run(work => StudyImporter.Check(options, work)));

    private protected override void Take(LinkageStudy study) => Write(study.Study.Problems);

    private void Write(IEnumerable<Problem> problems) =>
        WriteObject(
            problems.Select(problem => new StudyProblem(problem)),
            enumerateCollection: true
        );
}
