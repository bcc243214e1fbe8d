using System.Management.Automation;
using LinkageSig.Simulation;

namespace LinkageSig.Commands;

// The trait locus and the phenotypes of the design.
public abstract partial class DesignCmdlet
{
    private const double Huge = 1e12;

    [Parameter]
    [ChromosomeArgument]
    [ValidateRange(1, Pedigrees.Study.AnyX)]
    public int? LocusChromosome { get; set; }

    [Parameter]
    [ValidateRange(-10_000.0, 10_000.0)]
    public double? LocusPosition { get; set; }

    [Parameter]
    public SwitchParameter Unlinked { get; set; }

    [Parameter]
    [ValidateRange(0.0, 1.0)]
    public double AlleleFrequency { get; set; } = 0.3;

    [Parameter]
    [ValidateCount(3, 3)]
    [ValidateRange(0.0, 1.0)]
    public double[] Penetrance { get; set; } = [];

    [Parameter]
    [ValidateCount(2, 2)]
    [ValidateRange(0.0, 1.0)]
    public double[]? MalePenetrance { get; set; }

    [Parameter]
    [ValidateRange(0, 1000)]
    public int MinimumAffected { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ValidatePattern(@"^\S+$")]
    public string[] Trait { get; set; } = ["trait"];

    [Parameter]
    public LocusInheritance Inheritance { get; set; }

    [Parameter]
    [ValidateRange(-Huge, Huge)]
    public double[] Mean { get; set; } = [0];

    [Parameter]
    [ValidateRange(0.0, Huge)]
    public double[] LocusVariance { get; set; } = [0];

    [Parameter]
    [ValidateRange(0.0, Huge)]
    public double[] PolygenicVariance { get; set; } = [0.4];

    [Parameter]
    [ValidateRange(0.0, Huge)]
    public double[] SharedVariance { get; set; } = [0];

    [Parameter]
    [ValidateRange(0.0, Huge)]
    public double[] ResidualVariance { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public ResidualDistribution[] Residual { get; set; } = [ResidualDistribution.Normal];

    [Parameter]
    [ValidateRange(0.1, 1e6)]
    public double[] DegreesOfFreedom { get; set; } = [];

    [Parameter]
    [ValidateRange(0, 64)]
    public int PolygeneCount { get; set; }

    [Parameter]
    [ValidateRange(-1.0, 1.0)]
    public double[] PolygenicCorrelation { get; set; } = [0];

    [Parameter]
    [ValidateRange(-1.0, 1.0)]
    public double[] EnvironmentalCorrelation { get; set; } = [0];

    [Parameter]
    [ValidateRange(-Huge, Huge)]
    public double[] AgeEffect { get; set; } = [0];
}
