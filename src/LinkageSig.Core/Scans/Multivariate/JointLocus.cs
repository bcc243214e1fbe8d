using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LinkageSig.Numerics;
using LinkageSig.Scans.Multivariate.RankOne;
using MathNet.Numerics.LinearAlgebra;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace LinkageSig.Scans.Multivariate;

/// <summary>
/// The score, information and fit of the joint model at one position after another. Each thread
/// needs its own.
/// </summary>
internal sealed class JointLocus
{
    private const double Tolerance = 1e-6;

    // Less information than this is only the rounding of single-precision IBD.
    private const double NoInformation = 1e-8;

    // With fewer people than this for each trait, the likelihood is far enough from quadratic to
    // have a second peak now and then.
    private const int SmallStudy = 100;

    private readonly bool isSmall;
    private readonly JointNullModel model;
    private readonly JointLayout layout;
    private readonly JointLikelihood.PairSlot[] slots;
    private readonly JointLikelihood likelihood;
    private readonly JointMaximiser maximiser;
    private readonly Work work;
    private readonly Lanes[] sums;
    private readonly Lanes[] scratch;
    private readonly Lanes[][] familyGradients;
    private readonly double[] information;
    private readonly double[] gradient;

    // [A's element × 2m + nuisance element]: the regression of A's score on those of H and E.
    private readonly double[] regression;

    public JointLocus(JointNullModel model, JointLikelihood.PairSlot[] slots, Work work)
    {
        this.model = model;
        this.slots = slots;
        this.work = work;
        layout = model.Layout;
        isSmall = model.Traits.Min(trait => trait.PersonCount) < SmallStudy * layout.Traits;
        likelihood = new JointLikelihood(layout, model.Batches, work);
        maximiser = new JointMaximiser(layout, likelihood, hasLocus: true);
        sums = new Lanes[layout.Elements * layout.Count];
        scratch = new Lanes[2 * model.Batches[0].Rows * model.Batches[0].Rows];
        familyGradients = [.. model.Batches.Select(_ => new Lanes[layout.Elements])];
        information = [.. model.Information];
        gradient = new double[layout.Count];
        regression = new double[2 * layout.Elements * layout.Elements];
    }

    /// <summary>
    /// The information for A with H and E projected out, row-major: the inverse of Han and Chang's
    /// V.
    /// </summary>
    public double[] EfficientInformation { get; private set; } = [];

    /// <summary>The slope of the log-likelihood in A at the null fit, with G held fixed.</summary>
    public double[] Score =>
        [
            .. Enumerable
                .Range(0, layout.Elements)
                .Select(j => gradient[j] + gradient[layout.Heritable + j]),
        ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveTo(int position)
    {
        likelihood.MoveTo(slots, position);
        Array.Clear(sums);
        Array.Clear(gradient);
        for (int b = 0; b < model.Batches.Length; b++)
        {
            work.ThrowIfCancelled();
            Array.Clear(familyGradients[b]);
            model
                .Kernels[b]
                .AddLocusGradient(model.Batches[b], likelihood.Excess[b], familyGradients[b]);
            model.Traces[b].AddLocus(likelihood.Excess[b], sums, scratch);
            for (int j = 0; j < layout.Elements; j++)
            {
                gradient[j] += Vector256.Sum(familyGradients[b][j]);
            }
        }

        model.Fit.Gradient.AsSpan(layout.Heritable).CopyTo(gradient.AsSpan(layout.Heritable));
        JointLikelihood.SumLanes(sums, information);
        for (int j = 0; j < layout.Elements; j++)
        {
            for (int other = j + 1; other < layout.Means; other++)
            {
                information[other * layout.Count + j] = information[j * layout.Count + other];
            }
        }

        ProjectOutNuisance();
    }

    /// <summary>
    /// Writes each family's efficient score, as [family × elements + element][position].
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteFamilyScores(float[][] scores, int position)
    {
        int m = layout.Elements;
        for (int b = 0; b < model.Batches.Length; b++)
        {
            JointBatch.Member[] members = model.Batches[b].Members;
            for (int j = 0; j < m; j++)
            {
                Lanes efficient =
                    familyGradients[b][j]
                    - DoubleLanes.Dot(
                        regression.AsSpan(j * 2 * m, 2 * m),
                        model.FamilyGradients[b].AsSpan(layout.Heritable)
                    );
                for (int lane = 0; lane < members.Length; lane++)
                {
                    scores[members[lane].Place * m + j][position] = (float)efficient[lane];
                }
            }
        }
    }

    /// <summary>
    /// The maximum-likelihood fit. It starts from the score test's global maximum, so no position
    /// depends on another.
    /// </summary>
    public (JointPoint Point, bool Converged) Fit()
    {
        JointPoint none = model.Fit with
        {
            Loadings = new double[layout.Traits],
            Gradient = gradient,
        };
        if (Array.TrueForAll(EfficientInformation, element => element == 0))
        {
            return (none, true);
        }

        RankOneMetric metric = new(
            layout.Traits,
            CreateMatrix.Dense(layout.Elements, layout.Elements, EfficientInformation)
        );
        RankOneProjector projector = new(metric);
        (double statistic, double[] loadings) = projector.Project(Score);
        if (statistic == 0)
        {
            return (none, true);
        }

        // Where information is scarce, the score test's loadings can exceed the traits' unit
        // variances.
        (JointPoint Point, bool Converged) best = maximiser.Climb(
            none with
            {
                Loadings = Shortened(loadings, 1),
            },
            information,
            Tolerance
        );
        foreach (double[] rival in isSmall ? projector.LesserDirections(Score) : [])
        {
            (JointPoint Point, bool Converged) other = maximiser.Climb(
                WithLocus(Shortened(rival, 0.6)),
                information,
                Tolerance
            );
            best =
                other.Converged
                && other.Point.LogLikelihood > best.Point.LogLikelihood + 10 * Tolerance
                    ? other
                    : best;
        }

        return best.Point.LogLikelihood > none.LogLikelihood + 1e-9 ? best : (none, best.Converged);
    }

    private static double[] Shortened(double[] loadings, double limit)
    {
        double shrink = Math.Min(1, limit / Math.Sqrt(SmallMatrix.Dot(loadings, loadings)));
        return Array.ConvertAll(loadings, loading => shrink * loading);
    }

    /// <summary>The null fit, with the locus in place of half of the polygenes.</summary>
    private JointPoint WithLocus(double[] loadings)
    {
        double[] theta = [.. model.Fit.Theta];
        foreach ((int j, (int p, int q)) in Packed.Pairs(layout.Traits).Index())
        {
            theta[j] = loadings[p] * loadings[q];
            theta[layout.Heritable + j] = theta[layout.Heritable + j] / 2 + theta[j];
        }

        return likelihood.At(theta, loadings);
    }

    private void ProjectOutNuisance()
    {
        int m = layout.Elements;
        var efficient = new double[m * m];
        double trace = 0;
        for (int j = 0; j < m; j++)
        {
            Span<double> coefficients = regression.AsSpan(j * 2 * m, 2 * m);
            information.AsSpan(j * layout.Count + layout.Heritable, 2 * m).CopyTo(coefficients);
            Cholesky.Solve(model.NuisanceFactor, 2 * m, coefficients);
            for (int l = 0; l <= j; l++)
            {
                efficient[j * m + l] = efficient[l * m + j] =
                    information[j * layout.Count + l]
                    - SmallMatrix.Dot(
                        coefficients,
                        information.AsSpan(l * layout.Count + layout.Heritable)
                    );
            }

            trace += efficient[j * m + j];
        }

        EfficientInformation = trace > NoInformation ? efficient : new double[m * m];
    }
}
