using System.Management.Automation;
using LinkageSig.Scans.Quantitative;

namespace LinkageSig.Commands;

/// <summary>The parameters that pick a study's traits, and model them without linkage.</summary>
public abstract class TraitModelCmdlet : ParallelCmdlet
{
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [RequireStudy]
    public LinkageStudy Study { get; set; } = null!;

    [Parameter(Position = 0)]
    [RefuseStudy]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string[] Trait { get; set; } = [];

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

    private protected QuantitativeOptions TraitModel() =>
        new()
        {
            Covariates = Covariate,
            Transform = Transform,
            PolygenicDominance = PolygenicDominance,
            SharedEnvironment = SharedEnvironment,
            Means = Mean,
            Variances = Variance,
            Heritabilities = Heritability,
        };
}
