using LinkageSig.Pedigrees;

namespace LinkageSig.Scans.Quantitative;

/// <summary>
/// An estimate in the trait's own units. A value that the user fixed has no standard error.
/// </summary>
internal readonly record struct Fitted(double Value, double? StandardError);

/// <summary>
/// A null fit in the terms that a geneticist reports. Standard errors come from the expected
/// information.
/// </summary>
internal sealed class PolygenicSummary(NullFit fit)
{
    private readonly VarianceModel model = fit.Model;
    private readonly ColumnUnits units = fit.Model.Phenotypes.Units;

    public NullFit Fit => fit;

    /// <summary>At the sample's average of each covariate.</summary>
    public Fitted Mean =>
        Function(
            units.Centre + units.Scale * fit.Parameters[0],
            i => i == 0 ? units.Scale : 0,
            model.Population.Mean is not null
        );

    /// <summary>What the covariates leave.</summary>
    public Fitted Variance =>
        Function(
            fit.TotalVariance * units.Scale * units.Scale,
            i => i >= model.FirstVariance ? units.Scale * units.Scale : 0,
            model.Population.Variance is not null
        );

    public double LogLikelihood =>
        fit.LogLikelihood - model.Phenotypes.PersonCount * Math.Log(units.Scale);

    /// <summary>
    /// The change in the trait for one unit of each covariate, or for each level against the first.
    /// </summary>
    public IEnumerable<(string Name, Fitted Effect)> Effects =>
        model
            .Phenotypes.Columns.Index()
            .Skip(1)
            .Select(column =>
            {
                double scale = units.Scale / column.Item.Scale;
                return (
                    column.Item.Name,
                    Function(
                        scale * fit.Parameters[column.Index],
                        i => i == column.Index ? scale : 0,
                        false
                    )
                );
            });

    /// <param name="names">Empty for every quantitative trait.</param>
    public static PolygenicSummary[] Of(
        Study study,
        IReadOnlyList<string> names,
        QuantitativeOptions options,
        Work work
    )
    {
        int[] traits =
            names.Count > 0
                ? [.. names.Select(study.TraitIndex)]
                :
                [
                    .. Enumerable
                        .Range(0, study.Traits.Count)
                        .Where(trait => study.Traits[trait].Kind == TraitKind.Quantitative)
                        .Where(trait =>
                            !options.Covariates.Contains(
                                study.Traits[trait].Name,
                                StringComparer.OrdinalIgnoreCase
                            )
                        ),
                ];
        if (
            traits.Length == 0
            || traits.Any(trait =>
                study.Traits[trait].Kind is TraitKind.Affection or TraitKind.Categorical
            )
        )
        {
            throw new LinkageException(
                "TraitMismatch",
                "A polygenic model needs a quantitative trait. The study has: "
                    + $"{study.DescribeTraits()}."
            );
        }

        return
        [
            .. QuantitativeAnalyses
                .Models(study, traits, options, work)
                .Select(model => new PolygenicSummary(NullFit.Of(model, work))),
        ];
    }

    /// <summary>
    /// One term's share of the variance, or null when the model does not have it.
    /// </summary>
    public Fitted? Share(VarianceTerm term)
    {
        int place = Array.IndexOf(model.Terms, term);
        int parameter = model.FirstVariance + place;
        if (place < 0)
        {
            return null;
        }

        double share = fit.Parameters[parameter] / fit.TotalVariance;
        return Function(
            share,
            i =>
                i < model.FirstVariance
                    ? 0
                    : ((i == parameter ? 1 : 0) - share) / fit.TotalVariance,
            term == VarianceTerm.Polygenic && model.Population.Heritability is not null
        );
    }

    // The delta method.
    private Fitted Function(double value, Func<int, double> derivative, bool isFixed)
    {
        double[] gradient = [.. Enumerable.Range(0, model.NullCount).Select(derivative)];
        return new Fitted(
            value,
            isFixed ? null : Math.Sqrt(Math.Max(0, fit.CovarianceOf(gradient, gradient)))
        );
    }
}
