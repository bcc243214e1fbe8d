using System.Management.Automation;
using LinkageSig.Simulation;

namespace LinkageSig.Commands;

[Cmdlet(VerbsCommon.New, "LinkageStudy")]
[OutputType(typeof(LinkageStudy))]
public sealed class NewLinkageStudyCommand : DesignCmdlet
{
    private protected override void Process()
    {
        StudyDesign design = new DesignArguments(this).Design();
        StudySimulator simulator = Run(_ => new StudySimulator(design));
        WriteVerbose($"Simulating with -Seed {Seed}.");
        for (int replicate = 0; replicate < (Replicates ?? 1); replicate++)
        {
            PSObject study = PSObject.AsPSObject(
                Run(work => new LinkageStudy(simulator.Simulate(Seed, replicate, work), work))
            );
            study.Properties.Add(new PSNoteProperty(nameof(Seed), Seed));
            WriteObject(study);
        }
    }
}
