using System.Management.Automation;
using LinkageSig.Scans.Quantitative;

namespace LinkageSig.Commands;

public sealed partial class InvokeLinkageScanCommand : ITraitModelParameters
{
    [Parameter]
    public SwitchParameter Dominance { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string[] Covariate { get; set; } = [];

    [Parameter]
    public TraitTransform Transform { get; set; }

    [Parameter]
    public SwitchParameter PolygenicDominance { get; set; }

    [Parameter]
    public SwitchParameter SharedEnvironment { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public double[] Mean { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public double[] Variance { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public double[] Heritability { get; set; } = [];

    private QuantitativeOptions QuantitativeOptions() =>
        ITraitModelParameters.OptionsOf(this) with
        {
            Dominance = Dominance,
        };
}
