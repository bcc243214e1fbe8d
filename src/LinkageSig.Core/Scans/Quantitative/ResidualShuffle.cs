using LinkageSig.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using MathNet.Numerics.Statistics;

namespace LinkageSig.Scans.Quantitative;

/// <summary>
/// Deals a trait's own residuals out again, so that relatives stay as alike as they were, extreme
/// families stay extreme, and no locus is linked.
/// </summary>
/// <remarks>
/// Each family's normal scores are decorrelated, turned in a random direction and correlated again.
/// Their new ranks then say who gets which residual. Permuting the decorrelated values would be
/// simpler, but it takes them as independent, and gives false peaks when whole families are extreme.
/// </remarks>
internal sealed class ResidualShuffle
{
    // Below this, ties shape the trait, and subtracting covariates would only hide them.
    private const double LeastUntiedShare = 0.95;

    // Of the variance, so that nobody is drawn as a copy of their relatives.
    private const double LeastResidualShare = 0.01;

    private readonly Phenotypes trait;
    private readonly TraitTransform transform;
    private readonly ScoredRelatives[] families;

    // Over the measured people, family by family.
    private readonly double[] fitted;
    private readonly double[] ascendingResiduals;

    public ResidualShuffle(Phenotypes trait, QuantitativeOptions options, Work work)
    {
        this.trait = trait;
        transform = options.Transform;
        double[] values = [.. trait.Families.SelectMany(family => family.Values)];
        double[] coefficients =
            UntiedShare(values) < LeastUntiedShare
                ? new double[trait.Columns.Count]
                : trait.LeastSquares();
        double[] residuals = [.. trait.Families.SelectMany(each => each.Residuals(coefficients))];
        fitted = [.. values.Zip(residuals, (value, residual) => value - residual)];
        ascendingResiduals = [.. residuals.Order()];

        Phenotypes scores = trait.WithDrawn(residuals, TraitTransform.RankNormal);
        NullFit fit = NullFit.Of(VarianceModel.Of(scores, options, new Population(), work), work);
        double untiedShare = UntiedShare(residuals);
        families = Decorrelate(fit, BeforeTies(fit, untiedShare), work);
        if (untiedShare < LeastUntiedShare)
        {
            RestoreHiddenVariation(untiedShare);
        }
    }

    /// <param name="turn">
    /// Gives a family's decorrelated scores a uniformly random direction, and keeps their length.
    /// </param>
    public Phenotypes Draw(Func<MeasuredFamily, double[], double[]> turn)
    {
        List<double> scores = new(fitted.Length);
        foreach ((MeasuredFamily family, ScoredRelatives model) in trait.Families.Zip(families))
        {
            double[] deviations = SmallMatrix.Times(model.Root, turn(family, model.Decorrelated));
            for (int i = 0; i < deviations.Length; i++)
            {
                scores.Add(model.Means[i] + deviations[i]);
            }
        }

        int[] ranking = [.. Enumerable.Range(0, scores.Count)];
        Array.Sort([.. scores], ranking);
        double[] values = [.. fitted];
        for (int rank = 0; rank < ranking.Length; rank++)
        {
            values[ranking[rank]] += ascendingResiduals[rank];
        }

        return trait.WithDrawn(values, transform);
    }

    /// <summary>
    /// Tied scores give small families only a few lengths. Turned, they lie on a few spheres, where
    /// relatives pass a threshold together less often than normal scores do. Noise in place of what
    /// the ties hid fills the gaps.
    /// </summary>
    private void RestoreHiddenVariation(double untiedShare)
    {
        RandomStream random = new((long)default(Fingerprint).Add(trait.Name).Value);
        (double kept, double hidden) = (Math.Sqrt(untiedShare), Math.Sqrt(1 - untiedShare));
        foreach (double[] scores in families.Select(family => family.Decorrelated))
        {
            for (int i = 0; i < scores.Length; i++)
            {
                scores[i] = kept * scores[i] + hidden * random.NextNormal();
            }
        }
    }

    /// <summary>The share of a normal variable's variance that survives these ties.</summary>
    private static double UntiedShare(double[] values)
    {
        double[] tied = RankNormal.Of([.. values.Order()]);
        double[] untied = RankNormal.Of([.. values.Select((_, rank) => (double)rank)]);
        return Math.Pow(Correlation.Pearson(tied, untied), 2);
    }

    /// <summary>
    /// Ties weaken the likeness of relatives by that share. Dealing out tied values does so again,
    /// so the scores are drawn with the likeness that they would have had without.
    /// </summary>
    private static double[] BeforeTies(NullFit fit, double untiedShare)
    {
        double[] parameters = [.. fit.Parameters];
        int residual = fit.Model.FirstVariance;
        double total = fit.TotalVariance;
        double familial = total - parameters[residual];
        double raised = Math.Min(familial / untiedShare, total * (1 - LeastResidualShare));
        parameters[residual] = total - raised;
        for (int term = residual + 1; familial > 0 && term < parameters.Length; term++)
        {
            parameters[term] *= raised / familial;
        }

        return parameters;
    }

    private static ScoredRelatives[] Decorrelate(NullFit fit, double[] drawnWith, Work work)
    {
        VarianceModel model = fit.Model;
        Dictionary<int, (double[] Root, double[] InverseRoot)> roots = [];
        foreach (int first in model.FirstAlike.Distinct())
        {
            work.ThrowIfCancelled();
            int n = model.Families[first].People.Length;
            roots[first] = (
                Power(model.Covariance(first, drawnWith), n, 0.5),
                Power(model.Covariance(first, fit.Parameters), n, -0.5)
            );
        }

        ScoredRelatives Of(MeasuredFamily family, int index)
        {
            (double[] root, double[] inverseRoot) = roots[model.FirstAlike[index]];
            double[] residuals = family.Residuals(fit.Parameters);
            double[] means = [.. family.Values.Zip(residuals, (score, rest) => score - rest)];
            return new(means, SmallMatrix.Times(inverseRoot, residuals), root);
        }

        return [.. model.Phenotypes.Families.Select(Of)];
    }

    /// <summary>
    /// The symmetric root keeps each decorrelated value nearest its own person's, so that traits
    /// measured in different people still line up.
    /// </summary>
    private static double[] Power(double[] covariance, int n, double power)
    {
        // Twins under a heritability of 1 have a direction with no variance, and no residual in it.
        const double LeastVariance = 1e-9;
        Evd<double> system = CreateMatrix.Dense(n, n, covariance).Evd(Symmetricity.Symmetric);
        Matrix<double> scales = CreateMatrix.DiagonalOfDiagonalVector(
            system.D.Diagonal().Map(value => Math.Pow(Math.Max(value, LeastVariance), power))
        );
        return (system.EigenVectors * scales * system.EigenVectors.Transpose()).ToRowMajorArray();
    }

    /// <summary>One family's normal scores are Means + Root × Decorrelated.</summary>
    private sealed record ScoredRelatives(double[] Means, double[] Decorrelated, double[] Root);
}
