using LinkageSig.Numerics;

namespace LinkageSig.Scans.Quantitative;

/// <summary>
/// The maximum-likelihood fit of a variance model with no locus, in standardised units.
/// </summary>
/// <param name="Covariance">
/// Of the estimates, row-major. It is 0 along whatever the population's values fix.
/// </param>
/// <param name="Influence">[family][parameter]: how far that family moves the estimate.</param>
internal sealed record NullFit(
    VarianceModel Model,
    TraitBatch[] Batches,
    double[] Parameters,
    double LogLikelihood,
    bool Converged,
    double[] Covariance,
    double[][] Influence
)
{
    private const double Tolerance = 1e-12;

    public double TotalVariance => Model.TotalVariance(Parameters);

    public double DegreesOfFreedom =>
        Model.IsStudent ? 1 / Parameters[Model.Tail] : double.PositiveInfinity;

    public static NullFit Of(VarianceModel model, Work work)
    {
        int count = model.NullCount;
        Constraints constraints = model.ConstraintsWith(0);
        TraitBatch[] batches = TraitBatch.Of(model);
        Likelihood likelihood = new(model, batches, 0, [], work.Cancellation);
        ScoringAscent ascent = new(constraints, Tolerance);
        double[] start = model.Start();
        ascent.Start(start, start, double.NegativeInfinity);
        likelihood.Maximise(ascent, Curvature.Expected);
        if (!double.IsFinite(ascent.Value))
        {
            throw new LinkageException(
                "NullModelFailed",
                $"The null model of '{model.Phenotypes.Name}' has no finite likelihood. "
                    + "Check that -Mean and -Variance are in the trait's units."
            );
        }

        if (!ascent.Converged)
        {
            work.Warn(
                $"The null model of '{model.Phenotypes.Name}' did not converge, so what "
                    + "rests on it has Converged = False. Look for outliers, for twins with "
                    + "equal values, and for more terms than the families can support."
            );
        }

        if (ascent.Trial[model.FirstVariance] == 0)
        {
            work.Warn(
                $"The null model of '{model.Phenotypes.Name}' has no residual variance: "
                    + "relatives are at least as alike as it can explain. A covariate or "
                    + "-SharedEnvironment may be missing. The robust statistics stay valid."
            );
        }

        likelihood.Evaluate(ascent.Trial, Curvature.Expected);
        double[] covariance = new ConstrainedStep(constraints).Invert(likelihood.Information);
        var influence = new double[model.Families.Length][];
        for (int family = 0; family < influence.Length; family++)
        {
            influence[family] = new double[count];
            for (int i = 0; i < count; i++)
            {
                influence[family][i] = likelihood.WeighFamilyGradient(
                    family,
                    covariance.AsSpan(i * count, count)
                );
            }
        }

        return new NullFit(
            model,
            batches,
            ascent.Trial,
            likelihood.Value,
            ascent.Converged,
            covariance,
            influence
        );
    }

    /// <summary>a′Cb, for the gradients a and b of two functions of the parameters.</summary>
    public double CovarianceOf(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        double sum = 0;
        for (int i = 0; i < first.Length; i++)
        {
            sum += first[i] * SmallMatrix.Dot(second, Covariance.AsSpan(i * first.Length));
        }

        return sum;
    }

    /// <summary>
    /// The same model, with phenotypes drawn from this fit and transformed as the real ones were.
    /// </summary>
    public VarianceModel Draw(RandomStream random)
    {
        List<double> values = [];
        var factors = new double[Model.Families.Length][];
        for (int f = 0; f < Model.Families.Length; f++)
        {
            MeasuredFamily family = Model.Phenotypes.Families[f];
            if (Model.FirstAlike[f] == f)
            {
                factors[f] = Model.Covariance(f, Parameters);
                Cholesky.TryFactor(factors[f], family.Count);
            }

            double[] factor = factors[Model.FirstAlike[f]];
            double[] residuals = family.Residuals(Parameters);
            double[] noise = new double[family.Count];
            double spread = Model.IsStudent
                ? Math.Sqrt(DegreesOfFreedom / random.NextChiSquare(DegreesOfFreedom))
                : 1;
            for (int i = 0; i < noise.Length; i++)
            {
                noise[i] = spread * random.NextNormal();
                values.Add(
                    family.Values[i]
                        - residuals[i]
                        + SmallMatrix.Dot(noise, factor.AsSpan(i * noise.Length))
                );
            }
        }

        return Model with
        {
            Phenotypes = Model.Phenotypes.WithDrawn([.. values], Model.Transform),
        };
    }
}
