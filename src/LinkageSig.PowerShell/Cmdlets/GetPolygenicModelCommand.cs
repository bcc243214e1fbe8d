using System.Management.Automation;
using LinkageSig.Scans.Quantitative;

namespace LinkageSig.Commands;

[Cmdlet(VerbsCommon.Get, "PolygenicModel")]
[OutputType(typeof(PolygenicModel))]
public sealed class GetPolygenicModelCommand : ParallelCmdlet, ITraitModelParameters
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

    private protected override void Process()
    {
        QuantitativeOptions options = ITraitModelParameters.OptionsOf(this);
        foreach (
            PolygenicModel model in Run(work =>
                Array.ConvertAll(
                    PolygenicSummary.Of(Study.Study, Trait, options, work),
                    fit => new PolygenicModel(fit)
                )
            )
        )
        {
            WriteObject(ExtraColumns.Attach(model, model.CovariateColumns));
        }
    }
}
