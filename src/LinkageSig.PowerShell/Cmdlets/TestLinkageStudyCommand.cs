using System.Management.Automation;
using LinkageSig.Inheritance.Errors;
using LinkageSig.Pedigrees;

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
        if (source is null)
        {
            return;
        }

        (Study? study, IReadOnlyList<Problem> problems) = Run(source.Inspect);
        WriteAll(problems.Select(problem => new StudyProblem(problem)));
        if (study is not null && ErrorRate != 0)
        {
            IEnumerable<Problem> unlikely = Run(work =>
                UnlikelyGenotypes.Find(study, ErrorRate, work)
            );
            WriteAll(unlikely.Select(problem => new StudyProblem(problem)));
        }
    }
}
