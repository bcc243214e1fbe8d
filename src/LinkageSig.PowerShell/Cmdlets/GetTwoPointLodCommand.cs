using System.Management.Automation;
using LinkageSig.Pedigrees;
using LinkageSig.Scans.Parametric;
using LinkageSig.Scans.TwoPoint;

namespace LinkageSig.Commands;

[Cmdlet(VerbsCommon.Get, "TwoPointLod")]
[OutputType(typeof(TwoPointRow))]
public sealed class GetTwoPointLodCommand : ParallelCmdlet
{
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [RequireStudy]
    public LinkageStudy Study { get; set; } = null!;

    [Parameter(Position = 0)]
    [ValidateNotNullOrEmpty]
    [RefuseStudy]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Trait { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ValidateRange(0.0, 0.5)]
    public double[] Theta { get; set; } = [0, 0.01, 0.05, 0.1, 0.2, 0.3, 0.4];

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ChromosomeArgument]
    public int[] Chromosome { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[] Marker { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[] Family { get; set; } = [];

    [Parameter]
    public ModeOfInheritance? DiseaseModel { get; set; }

    [Parameter]
    public double? DiseaseAlleleFrequency { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public object[] Penetrance { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public object[] MalePenetrance { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? LiabilityClass { get; set; }

    private protected override void Process()
    {
        Study study = Study.Study with { Families = Study.Study.FamiliesNamed(Family) };
        ParametricOptions model = new()
        {
            Mode = DiseaseModel,
            AlleleFrequency = DiseaseAlleleFrequency,
            Penetrances = PenetranceArgument.Parse(Penetrance),
            MalePenetrances = PenetranceArgument.ParseOfMales(MalePenetrance),
            LiabilityClass = LiabilityClass,
        };
        int[] places = TwoPointTable.Choose(study, Chromosome, Marker);
        TwoPointTable table = Run(work => new TwoPointTable(
            study,
            Trait,
            model,
            Theta,
            places,
            work
        ));
        foreach ((Marker marker, double[] byTheta) in table.Markers.Zip(Run(table.Lods)))
        {
            foreach ((double theta, double lod) in Theta.Zip(byTheta))
            {
                WriteObject(new TwoPointRow(marker, theta, lod));
            }
        }
    }
}
