using System.Management.Automation;
using LinkageSig.Numerics;
using LinkageSig.Significance;
using LinkageSig.Simulation;

namespace LinkageSig.Commands;

/// <summary>
/// The parameters of a simulated study, which <see cref="DesignArguments"/> reads. This part has
/// the families and the markers.
/// </summary>
public abstract partial class DesignCmdlet : ParallelCmdlet
{
    private const int DefaultFamilyCount = 200;

    [Parameter(ValueFromPipeline = true)]
    [ValidateNotNull]
    [RequireStudy]
    public LinkageStudy? Study { get; set; }

    [Parameter(Position = 0)]
    [ValidateNotNullOrEmpty]
    public string[] Shape { get; set; } = ["Sibs2"];

    [Parameter(Position = 1)]
    [ValidateNotNullOrEmpty]
    [ValidateRange(1, FamilyTemplate.MaxFamilies)]
    public int[] FamilyCount { get; set; } = [DefaultFamilyCount];

    [Parameter]
    [ValidateRange(0.0, 1.0)]
    public double AbsentParents { get; set; }

    [Parameter]
    public SwitchParameter ChildrenOnly { get; set; }

    [Parameter]
    [ValidateCount(1, 22)]
    [ValidateRange(0.0, 10_000.0)]
    public double[] ChromosomeLength { get; set; } = [100];

    [Parameter]
    public SwitchParameter HumanGenome { get; set; }

    [Parameter]
    [ValidateRange(0.0, 10_000.0)]
    public double? XLength { get; set; }

    [Parameter]
    [ValidateRange(0.001, 10_000.0)]
    public double MarkerSpacing { get; set; } = 10;

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ValidateRange(0.0, 10_000.0)]
    public double[] MarkerPosition { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public PSObject[] Map { get; set; } = [];

    [Parameter]
    [ValidateRange(2, 250)]
    public int AlleleCount { get; set; } = 8;

    [Parameter]
    public SwitchParameter UnequalFrequencies { get; set; }

    [Parameter]
    public SwitchParameter FullyInformative { get; set; }

    [Parameter]
    [ValidateRange(0.0, 1.0)]
    public double MissingRate { get; set; }

    [Parameter]
    [ValidateRange(0.0, 0.5)]
    public double ErrorRate { get; set; }

    [Parameter]
    [ValidateRange(0.0, 10.0)]
    public double Disequilibrium { get; set; }

    [Parameter]
    public int Seed { get; set; } = RandomStream.NewSeed();

    [Parameter]
    [ValidateRange(1, NullRequest.MaxReplicates)]
    public int? Replicates { get; set; }
}
