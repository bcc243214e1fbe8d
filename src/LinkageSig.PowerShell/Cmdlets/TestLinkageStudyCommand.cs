using System.Management.Automation;

namespace LinkageSig.Commands;

[Cmdlet(VerbsDiagnostic.Test, "LinkageStudy", DefaultParameterSetName = PathSet)]
[OutputType(typeof(StudyProblem))]
public sealed class TestLinkageStudyCommand : ImportCmdlet
{
    private readonly StudyInput input = new();

    private protected override void Process() => Write(input.Next(this));

    private protected override void End() => Write(input.Rest(this));

    private void Write(StudySource? source)
    {
        if (source is not null)
        {
            WriteAll(Run(source.Problems).Select(problem => new StudyProblem(problem)));
        }
    }
}
