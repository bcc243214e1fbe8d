using System.Management.Automation;
using LinkageSig.Inheritance;
using LinkageSig.Scans;

namespace LinkageSig.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "LinkageScan")]
[OutputType(typeof(ScanRow))]
public sealed partial class InvokeLinkageScanCommand : TraitModelCmdlet
{
    [Parameter(Position = 1)]
    [ValidateNotNullOrEmpty]
    public Statistic[] Statistic { get; set; } = [];

    [Parameter]
    [ValidateRange(0.0, 1000.0)]
    public double Step { get; set; } = 1;

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ChromosomeArgument]
    public int[] Chromosome { get; set; } = [];

    [Parameter]
    [ValidateRange(1, EngineOptions.MostBits)]
    public int MaxBits { get; set; } = ScanOptions.DefaultMaxBits;

    [Parameter]
    public LinkageEngine Engine { get; set; }

    [Parameter]
    public int Seed { get; set; } = EngineOptions.DefaultSeed;

    [Parameter]
    public SwitchParameter Joint { get; set; }

    [Parameter]
    [ValidatePattern(@"\S")]
    public string? Label { get; set; }

    private protected override void Process()
    {
        StepArgument.WarnIfIdle(this, Study);
        ScanOptions options = new()
        {
            Traits = Trait,
            Statistics = Statistic,
            Chromosomes = Chromosome,
            Step = Step,
            MaxBits = MaxBits,
            EngineChoice = Engine,
            Seed = Seed,
            Joint = Joint,
            Label = Label?.Trim(),
            Npl = NplOptions(),
            Parametric = ParametricOptions(),
            Triangle = TriangleOptions(),
            Quantitative = QuantitativeOptions(),
        };
        IEnumerable<Scan> scans = Run(work => new ScanPlan(Study.Study, options, work).Run(work));
        foreach (ScanLocus locus in scans.SelectMany(scan => scan.Loci))
        {
            WriteObject(ExtraColumns.Attach(new ScanRow(locus), locus.Point.Extras));
        }
    }
}
