using System.Management.Automation;
using LinkageSig.Scans;

namespace LinkageSig.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "LinkageScan")]
[OutputType(typeof(ScanRow))]
public sealed partial class InvokeLinkageScanCommand : MultipointCmdlet
{
    [Parameter(Position = 0)]
    [RefuseStudy]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string[] Trait { get; set; } = [];

    [Parameter(Position = 1)]
    [ValidateNotNullOrEmpty]
    public Statistic[] Statistic { get; set; } = [];

    [Parameter]
    public SwitchParameter Joint { get; set; }

    [Parameter]
    [ValidatePattern(@"\S")]
    public string? Label { get; set; }

    private protected override void Process()
    {
        WarnIfStepIsIdle();
        ScanOptions options = new()
        {
            Traits = Trait,
            Statistics = Statistic,
            Chromosomes = Chromosome,
            Step = Step,
            MaxBits = MaxBits,
            Joint = Joint,
            Label = Label?.Trim(),
            Npl = NplOptions(),
            Parametric = ParametricOptions(),
            Triangle = TriangleOptions(),
            Quantitative = QuantitativeOptions(),
        };
        foreach (
            ScanLocus locus in Run(work => new ScanPlan(Study.Study, options, work).Run(work))
                .SelectMany(scan => scan.Loci)
        )
        {
            WriteObject(ExtraColumns.Attach(new ScanRow(locus), locus.Point.Extras));
        }
    }
}
