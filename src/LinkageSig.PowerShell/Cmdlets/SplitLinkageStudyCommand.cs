using System.Management.Automation;
using LinkageSig.Pedigrees;

namespace LinkageSig.Commands;

[Cmdlet(VerbsCommon.Split, "LinkageStudy", DefaultParameterSetName = nameof(MaxBits))]
[OutputType(typeof(LinkageStudy))]
public sealed class SplitLinkageStudyCommand : LinkageCmdlet
{
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [RequireStudy]
    public LinkageStudy Study { get; set; } = null!;

    [Parameter(Mandatory = true, ParameterSetName = nameof(Nuclear))]
    public SwitchParameter Nuclear { get; set; }

    [Parameter(ParameterSetName = nameof(MaxBits))]
    [ValidateRange(2, 28)]
    public int MaxBits { get; set; } = 16;

    [Parameter(Position = 0)]
    [RefuseStudy]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string[] Trait { get; set; } = [];

    private protected override void Process() =>
        WriteObject(
            Run(work => new LinkageStudy(
                Nuclear
                    ? StudySplitter.Nuclear(Study.Study, Trait, work)
                    : StudySplitter.ToFit(Study.Study, MaxBits, Trait, work),
                work
            ))
        );
}
