using System.Management.Automation;
using LinkageSig.Inheritance;

namespace LinkageSig.Commands;

[Cmdlet(VerbsCommon.Get, "IbdSharing")]
[OutputType(typeof(IbdRow))]
public sealed class GetIbdSharingCommand : MultipointCmdlet
{
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[] Family { get; set; } = [];

    private protected override void Process()
    {
        StepArgument.WarnIfIdle(this, Study);
        (Grid[] grids, SharingTable table) = Run(work =>
            (
                Grid.Of(Study.Analysed, Step, Chromosome),
                new SharingTable(Study.Analysed, Family, new EngineOptions(MaxBits))
            )
        );
        foreach (Grid grid in grids)
        {
            foreach (PairSharing pair in Run(work => table.Along(grid, work)))
            {
                WriteObject(new IbdRow(pair));
            }
        }
    }
}
