using System.Collections;
using System.Management.Automation;
using LinkageSig.Scans.Npl;
using LinkageSig.Scans.Parametric;

namespace LinkageSig.Commands;

// The parameters of the NPL and parametric statistics.
public sealed partial class InvokeLinkageScanCommand
{
    [Parameter]
    public KongCoxModel Model { get; set; }

    [Parameter]
    [ValidateNotNull]
    public IDictionary FamilyWeight { get; set; } = new Hashtable();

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

    [Parameter]
    public SwitchParameter Heterogeneity { get; set; }

    private NplOptions NplOptions() =>
        new() { Model = Model, FamilyWeights = FamilyWeightArgument.Parse(FamilyWeight) };

    private ParametricOptions ParametricOptions() =>
        new()
        {
            Mode = DiseaseModel,
            AlleleFrequency = DiseaseAlleleFrequency,
            Penetrances = PenetranceArgument.Parse(Penetrance),
            MalePenetrances = PenetranceArgument.ParseOfMales(MalePenetrance),
            LiabilityClass = LiabilityClass,
            Heterogeneity = Heterogeneity,
        };
}
