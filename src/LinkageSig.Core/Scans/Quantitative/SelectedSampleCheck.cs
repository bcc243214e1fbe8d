using MathNet.Numerics.Statistics;

namespace LinkageSig.Scans.Quantitative;

/// <summary>
/// Looks for the marks that selection by phenotype leaves. A model fitted to such a sample describes
/// the selection, and loses most of the evidence.
/// </summary>
internal static class SelectedSampleCheck
{
    // A sign must be this many standard errors from chance.
    private const double Errors = 4;

    public static void Warn(VarianceModel model, Work work)
    {
        if (model.Population.IsFixed || model.Transform != TraitTransform.None)
        {
            return;
        }

        Phenotypes trait = model.Phenotypes;
        if ((UnlikeRelatives(model) ?? Shape(trait)) is string sign)
        {
            work.Warn(
                $"'{trait.Name}' {sign}, as when families are selected for their values. If they "
                    + "were, give the population's -Mean, -Variance and -Heritability, or much "
                    + "of the evidence is lost."
            );
        }
    }

    /// <summary>An extreme proband's relatives lie on the other side of the sample's mean.</summary>
    private static string? UnlikeRelatives(VarianceModel model)
    {
        double[] coefficients = model.Phenotypes.LeastSquares();
        double sum = 0;
        double squares = 0;
        foreach (
            (MeasuredFamily family, Relatives kin) in model.Phenotypes.Families.Zip(model.Families)
        )
        {
            double[] residuals = family.Residuals(coefficients);
            foreach ((int a, int b, double relatedness) in kin.PlacedPairs())
            {
                double product = relatedness * residuals[a] * residuals[b];
                sum += product;
                squares += product * product;
            }
        }

        return sum < -Errors * Math.Sqrt(squares) ? "is negatively correlated in relatives" : null;
    }

    private static string? Shape(Phenotypes trait)
    {
        const int FewestPeople = 200;
        const double Flat = -0.8;
        const double HeavyTailed = 3;
        double[] values = [.. trait.Families.SelectMany(family => family.Values).Order()];

        // A coarse scale has edges and gaps of its own.
        if (values.Length < FewestPeople || 4 * values.Distinct().Count() < values.Length)
        {
            return null;
        }

        double kurtosis = trait.Moments().Kurtosis;
        if (kurtosis < Math.Min(Flat, -Errors * Math.Sqrt(24.0 / values.Length)))
        {
            return "has few middling values";
        }

        // Beyond a threshold, values are closer together at the very edge than in the middle.
        double Spacing(double from, double to) =>
            (
                SortedArrayStatistics.Quantile(values, to)
                - SortedArrayStatistics.Quantile(values, from)
            ) / (to - from);
        double edge = Math.Min(Spacing(0, 0.02), Spacing(0.98, 1));
        return kurtosis < HeavyTailed && edge > 0 && edge < Spacing(0.4, 0.6)
            ? "stops abruptly at one end of its range"
            : null;
    }
}
