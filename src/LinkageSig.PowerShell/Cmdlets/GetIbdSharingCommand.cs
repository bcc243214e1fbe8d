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
        EngineOptions engine = new(MaxBits, Engine, Seed);
        Pedigrees.Study analysed = Run(work => engine.Analysed(Study.Study, work));
        (Grid[] grids, SharingTable table) = Run(_ =>
            (Grid.Of(analysed, Step, Chromosome), new SharingTable(analysed, Family, engine))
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
