using System.Management.Automation;
using LinkageSig.Scans.Quantitative;

namespace LinkageSig.Commands;

/// <summary>The parameters that describe the null model of a quantitative trait, in cmdlets that have no base class in common.</summary>
internal interface ITraitModelParameters
{
    string[] Covariate { get; }

    TraitTransform Transform { get; }

    SwitchParameter PolygenicDominance { get; }

    SwitchParameter SharedEnvironment { get; }

    double[] Mean { get; }

    double[] Variance { get; }

    double[] Heritability { get; }

    static QuantitativeOptions OptionsOf(ITraitModelParameters given) =>
        new()
        {
            Covariates = given.Covariate,
            Transform = given.Transform,
            PolygenicDominance = given.PolygenicDominance,
            SharedEnvironment = given.SharedEnvironment,
            Means = given.Mean,
            Variances = given.Variance,
            Heritabilities = given.Heritability,
        };
}
