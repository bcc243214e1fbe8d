using System.Runtime.CompilerServices;
using LinkageSig.Numerics;

namespace LinkageSig.Scans.Multivariate.RankOne;

/// <summary>
/// Damped Newton climbs of 2c′Sc − Q(c), whose maximum is W. It keeps the best of them.
/// </summary>
internal ref struct RankOneAscent
{
    private const int MaxSteps = 200;

    // The last step's gain is predicted, not evaluated, which leaves an error near the 3/2 power of
    // this.
    private const double Tolerance = 1e-6;

    private readonly RankOneMetric metric;
    private readonly ReadOnlySpan<double> whitened;
    private readonly ReadOnlySpan<double> score;
    private readonly Span<double> best;

    /// <param name="score">The matrix of <paramref name="whitened"/>.</param>
    /// <param name="best">Receives the c of the highest climb.</param>
    public RankOneAscent(
        RankOneMetric metric,
        ReadOnlySpan<double> whitened,
        ReadOnlySpan<double> score,
        Span<double> best
    )
    {
        this.metric = metric;
        this.whitened = whitened;
        this.score = score;
        this.best = best;
    }

    public double Maximum { get; private set; }

    /// <summary>
    /// Whether the maximum has been proved global. Later climbs are then skipped.
    /// </summary>
    public bool IsProved { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void From(scoped ReadOnlySpan<double> start)
    {
        if (IsProved)
        {
            return;
        }

        Span<double> point = stackalloc double[start.Length];
        start.CopyTo(point);
        double value = Climb(point);
        if (value > Maximum)
        {
            IsProved = value > Maximum * (1 + Tolerance) && metric.ProvesGlobal(whitened, point);
            Maximum = value;
            point.CopyTo(best);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly double Climb(scoped Span<double> point)
    {
        int k = point.Length;
        Span<double> contracted = stackalloc double[k * k];
        Span<double> hessian = stackalloc double[k * k];
        Span<double> gradient = stackalloc double[k];
        Span<double> trial = stackalloc double[k];
        double value = Rescale(point, contracted, gradient);
        double damping = 0;
        for (int step = 0; step < MaxSteps && value > 0; step++)
        {
            // The gradient is 4(S − M)c, and the Hessian is −4(3M − S).
            double curvature = value / SmallMatrix.Dot(point, point);
            for (int i = 0; i < hessian.Length; i++)
            {
                hessian[i] = 3 * contracted[i] - score[i];
            }

            for (int p = 0; p < k; p++)
            {
                hessian[p * (k + 1)] += damping * curvature;
            }

            if (Cholesky.TryFactor(hessian, k))
            {
                gradient.CopyTo(trial);
                Cholesky.Solve(hessian, k, trial);
                double gain = 2 * SmallMatrix.Dot(gradient, trial);
                for (int p = 0; p < k; p++)
                {
                    trial[p] += point[p];
                }

                if (gain < (damping == 0 ? Tolerance : Tolerance * Tolerance) * value)
                {
                    trial.CopyTo(point);
                    return value + gain;
                }

                double reached = Rescale(trial, contracted, gradient);
                if (reached > value)
                {
                    value = reached;
                    trial.CopyTo(point);
                    damping = damping < 0.03 ? 0 : damping / 4;
                    continue;
                }

                Rescale(point, contracted, gradient);
            }

            damping = Math.Max(0.02, 4 * damping);
        }

        return value;
    }

    /// <summary>
    /// Gives c its best length, writes M and (S − M)c there, and returns the value: 0 when c′Sc is
    /// not positive.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly double Rescale(
        scoped Span<double> point,
        scoped Span<double> contracted,
        scoped Span<double> gradient
    )
    {
        int k = point.Length;
        Span<double> pull = stackalloc double[k];
        metric.Contract(point, contracted);
        for (int p = 0; p < k; p++)
        {
            gradient[p] = SmallMatrix.Dot(point, score[(p * k)..]);
            pull[p] = SmallMatrix.Dot(point, contracted[(p * k)..]);
        }

        double numerator = SmallMatrix.Dot(point, gradient);
        double quartic = SmallMatrix.Dot(point, pull);
        if (!(numerator > 0 && quartic > 0))
        {
            return 0;
        }

        double square = numerator / quartic;
        double length = Math.Sqrt(square);
        for (int p = 0; p < k; p++)
        {
            point[p] *= length;
            gradient[p] = length * (gradient[p] - square * pull[p]);
        }

        for (int i = 0; i < contracted.Length; i++)
        {
            contracted[i] *= square;
        }

        return numerator * square;
    }
}
