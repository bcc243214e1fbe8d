using LinkageSig.Inheritance;
using LinkageSig.Numerics;

namespace LinkageSig.Scans.Quantitative;

/// <summary>
/// The tests that fit a locus at each position: the likelihood ratio, its robust and t forms, and
/// the Wald tests. They are Chen, Broman and Liang's (2) to (4).
/// </summary>
/// <remarks>
/// Where no component of the score is positive the null fit is already the maximum, and Z is the
/// score test's.
/// </remarks>
internal sealed class LikelihoodAnalysis(
    Statistic statistic,
    NullFit fit,
    bool dominance,
    Work work
)
    : QuantitativeAnalysis(
        statistic,
        fit,
        dominance ? 2 : 1,
        statistic is Statistic.RobustLrt or Statistic.RobustWald
            ? ScoreVariance.Empirical
            : ScoreVariance.Information,
        null,
        work
    )
{
    private const double Tolerance = 1e-6;

    // Without one chain a fit barely moves, so the gain that its first step promises will do.
    private const double JackknifeTolerance = 0.01;

    // A thread walks a run of positions, starting each from the one before. The runs do not depend
    // on the threads, so nor do the results.
    private const int RunLength = 16;

    private readonly Constraints constraints = fit.Model.ConstraintsWith(dominance ? 2 : 1);
    private readonly double[] nullPoint = [.. fit.Parameters, .. new double[dominance ? 2 : 1]];

    /// <summary>The locus takes its variance from the polygenes.</summary>
    public override (int Component, double Effect)? EffectLimit =>
        (0, Fit.Parameters[Fit.Model.FirstVariance + 1]);

    private bool IsRobust => VarianceKind == ScoreVariance.Empirical;

    /// <summary>
    /// Chen, Broman and Liang's (12): the weight of two degrees of freedom, from the information
    /// about σa² and σd².
    /// </summary>
    public static double MixingProportion(double[] information) =>
        information[0] * information[3] > 0
            ? Math.Acos(
                Math.Clamp(information[1] / Math.Sqrt(information[0] * information[3]), -1, 1)
            ) / (2 * Math.PI)
            : 0;

    protected override Analysis Refit(NullFit fit, Work work) =>
        new LikelihoodAnalysis(Statistic, fit, HasDominance, work);

    protected override ChromosomeScan Test(
        ChromosomeData data,
        ScoredFamily[] families,
        ScoreSums sums,
        Work work
    )
    {
        Grid grid = data.Grid;
        var points = new ScanPoint[grid.Positions.Length];

        // [position]: the fit with every chain of a sampler.
        double[]?[]? fits = data.Sampling?.Keep(this, () => new double[]?[points.Length]);
        bool isJackknife = data.Sampling?.LeftOut is not null;
        List<int> rising = [];
        for (int position = 0; position < points.Length; position++)
        {
            if (sums.Score(position) > 0 || (HasDominance && sums.Score(position, 1) > 0))
            {
                rising.Add(position);
            }
            else
            {
                points[position] = PointOf(sums.Z(position), 0, nullPoint);
            }
        }

        var pairs = new PairRow[Fit.Model.Families.Length][];
        Array.Fill(pairs, []);
        for (int i = 0; i < families.Length; i++)
        {
            pairs[Scored[i]] = families[i].Pairs;
        }

        int[][] runs = [.. rising.Chunk(RunLength)];
        int finished = 0;
        work.For(
            runs.Length,
            () =>
                new Likelihood(Fit.Model, Fit.Batches, Components.Count, pairs, work.Cancellation),
            (run, likelihood) =>
            {
                FitRun(likelihood, runs[run], points, fits, isJackknife);
                work.Progress(
                    $"Fitting {Name}",
                    (double)Interlocked.Increment(ref finished) / runs.Length
                );
            }
        );
        return sums.FamilyScores is null
            ? new ChromosomeScan(grid, points)
            : WithScores(grid, points, sums);
    }

    private void FitRun(
        Likelihood likelihood,
        int[] positions,
        ScanPoint[] points,
        double[]?[]? fits,
        bool isJackknife
    )
    {
        ScoringAscent ascent = new(constraints, isJackknife ? JackknifeTolerance : Tolerance);
        double[] earlier = new double[constraints.Count];
        double[] onward = new double[constraints.Count];
        for (int i = 0, neighbours = 0; i < positions.Length; i++)
        {
            // After two neighbours, start further along the line through their fits, if that keeps
            // within the bounds.
            neighbours =
                ascent.Converged && positions[i - 1] == positions[i] - 1 ? neighbours + 1 : 0;
            bool canExtend = neighbours > 1;
            for (int p = 0; p < onward.Length; p++)
            {
                onward[p] = 2 * ascent.Point[p] - earlier[p];
                earlier[p] = ascent.Point[p];
                canExtend &= onward[p] >= constraints.Lower[p] && onward[p] <= constraints.Upper[p];
            }

            double[] nearby = neighbours > 0 ? ascent.Point : nullPoint;
            double[]? whole = isJackknife ? fits![positions[i]] : null;
            ascent.Start(whole ?? (canExtend ? onward : nearby), nullPoint, Fit.LogLikelihood);
            likelihood.MoveTo(positions[i]);
            likelihood.Maximise(ascent, Curvature.Average);
            if (fits is not null && !isJackknife)
            {
                fits[positions[i]] = [.. ascent.Point];
            }

            double chiSquare = ChiSquareOf(ascent, likelihood);
            points[positions[i]] = PointOf(Math.Sqrt(chiSquare), chiSquare, ascent.Point) with
            {
                Converged = ascent.Converged,
            };
        }
    }

    private double ChiSquareOf(ScoringAscent ascent, Likelihood likelihood)
    {
        int locus = Fit.Model.NullCount;
        int count = constraints.Count;
        double ratio = Math.Max(0, 2 * (ascent.Value - Fit.LogLikelihood));
        double effect = ascent.Point[locus];
        if (effect == 0 && ascent.Point[^1] == 0)
        {
            return 0;
        }

        if (Statistic is Statistic.VarianceComponents or Statistic.StudentT)
        {
            return ratio;
        }

        likelihood.Evaluate(ascent.Point, Curvature.Expected);
        ReadOnlySpan<double> row = new ConstrainedStep(constraints)
            .Invert(likelihood.Information)
            .AsSpan(locus * count, count);
        double sandwich = 0;
        foreach (int[] cluster in IsRobust ? Clusters : [])
        {
            double influence = 0;
            foreach (int family in cluster)
            {
                influence += likelihood.WeighFamilyGradient(family, row);
            }

            sandwich += influence * influence;
        }

        double chiSquare = Statistic switch
        {
            Statistic.Wald => effect * effect / row[locus],
            Statistic.RobustWald => effect * effect / sandwich,
            _ => ratio * row[locus] / sandwich,
        };
        return double.IsFinite(chiSquare) ? chiSquare : 0;
    }

    private ScanPoint PointOf(double z, double chiSquare, double[] parameters)
    {
        VarianceModel model = Fit.Model;
        double total = model.TotalVariance(parameters);
        return new ScanPoint(HasDominance ? double.NaN : z, chiSquare)
        {
            Effect = parameters[model.NullCount] / total,
            Extras =
                HasDominance ? [("DominanceEffect", parameters[^1] / total)]
                : model.IsStudent ? [("DegreesOfFreedom", 1 / parameters[model.Tail])]
                : [],
        };
    }

    /// <summary>
    /// A model-based test divides by the efficient information, and a robust one by the squared
    /// scores.
    /// </summary>
    private ChromosomeScan WithScores(Grid grid, ScanPoint[] points, ScoreSums sums)
    {
        int components = Components.Count;
        int nuisance = Fit.Model.NullCount;
        var efficient = new double[points.Length][];
        for (int position = 0; position < points.Length; position++)
        {
            double[] information = sums.Information(position);
            efficient[position] = information;
            double[] shared = sums.SharedInformation(position);
            if (HasDominance)
            {
                ScanPoint point = points[position];
                double mixing = MixingProportion(information);
                points[position] = point with
                {
                    PValue = Tails.ChiBarSquare(point.ChiSquare, 0.5 - mixing, 0.5, mixing),
                    Extras = [.. point.Extras, ("MixingProportion", mixing)],
                };
            }

            for (int i = 0; i < information.Length; i++)
            {
                information[i] -= Fit.CovarianceOf(
                    shared.AsSpan(i / components * nuisance, nuisance),
                    shared.AsSpan(i % components * nuisance, nuisance)
                );
            }
        }

        return new ChromosomeScan(
            grid,
            points,
            new FamilyScores(components, sums.FamilyScores!)
            {
                Variance = IsRobust ? null : efficient,
                Slope = efficient,
            }
        );
    }
}
