using System.Management.Automation;
using LinkageSig.Scans.Quantitative;

namespace LinkageSig.Commands;

public sealed partial class InvokeLinkageScanCommand
{
    [Parameter]
    public SwitchParameter Dominance { get; set; }

    [Parameter]
    public SwitchParameter AllRelatives { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public double[] Skewness { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public double[] Kurtosis { get; set; } = [];

    private QuantitativeOptions QuantitativeOptions() =>
        TraitModel() with
        {
            Dominance = Dominance,
            Skewnesses = Skewness,
            Kurtoses = Kurtosis,
            AllRelatives = AllRelatives,
        };
}
