using System.Management.Automation;
using LinkageSig.Scans.Quantitative;

namespace LinkageSig.Commands;

[Cmdlet(VerbsCommon.Get, "PolygenicModel")]
[OutputType(typeof(PolygenicModel))]
public sealed class GetPolygenicModelCommand : TraitModelCmdlet
{
    private protected override void Process() => WriteAll(Run(Fit));

    private object[] Fit(Work work) =>
        [
            .. PolygenicSummary
                .Of(Study.Study, Trait, TraitModel(), work)
                .Select(summary => new PolygenicModel(summary))
                .Select(model => ExtraColumns.Attach(model, model.CovariateColumns)),
        ];
}
