using System.Runtime.CompilerServices;
using LinkageSig.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace LinkageSig.Scans.Multivariate.RankOne;

/// <summary>W = the global maximum over c of (c′Sc)₊² / Q(c), for a score matrix S.</summary>
/// <remarks>
/// The cone is not convex. The climb starts from S's leading eigenvector, which is the answer when
/// Q is round. Usually the peak that it reaches can be proved global. If not, the further Q is from
/// round, the more eigenvectors can rival it, and the more other starts are tried.
/// </remarks>
internal sealed class RankOneProjector : ConeProjector
{
    // Eigenvectors are only starting points, so they need little accuracy.
    private const double EigenTolerance = 0.03;

    // Up to this ratio of Q's bounds, starts in the planes of rival eigenvectors were enough in
    // every exhaustive comparison.
    private const double NearlyRound = 1.4;

    private readonly RankOneMetric metric;
    private readonly DenseMap whitening;
    private readonly DenseMap standardising;
    private readonly int order;
    private readonly int scatteredStarts;
    private readonly double rivalShare;

    /// <param name="toScore">Applied first to what <see cref="Statistic"/> is given.</param>
    public RankOneProjector(RankOneMetric metric, Matrix<double>? toScore = null)
    {
        this.metric = metric;
        order = metric.Order;
        Matrix<double> toWhitened = toScore is null ? metric.Whitening : metric.Whitening * toScore;
        whitening = new DenseMap(toWhitened);
        standardising = new DenseMap(metric.InverseRoot * toWhitened);
        double ratio = Math.Min(metric.Largest / metric.Smallest, 1e3);
        rivalShare = 1 - 2 * (1 - 1 / ratio) - EigenTolerance;
        scatteredStarts =
            ratio < NearlyRound ? 0 : (int)Math.Ceiling(order * order * Math.Log(ratio));
    }

    // W ≤ u′I⁻u, which settles nearly every position of a genome-wide replicate.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Statistic(ReadOnlySpan<double> score, double floor = 0) =>
        standardising.SquaredLength(score) <= floor ? 0 : WhitenAndMaximise(score, floor);

    /// <summary>W, and the loadings a at which it is reached: all zero when W is.</summary>
    public (double Statistic, double[] Loadings) Project(ReadOnlySpan<double> score)
    {
        double[] whitened = new double[whitening.PaddedRows];
        double[] best = new double[order];
        whitening.Apply(score, whitened);
        return (
            Maximise(whitened, 0, best),
            (metric.Loadings * CreateVector.Dense(best)).AsArray()
        );
    }

    /// <summary>
    /// The loadings along S's other eigenvectors with positive eigenvalues: where a likelihood that
    /// is not quadratic may peak again.
    /// </summary>
    public double[][] LesserDirections(ReadOnlySpan<double> score)
    {
        double[] whitened = new double[whitening.PaddedRows];
        double[] values = new double[order * order];
        double[] vectors = new double[order * order];
        whitening.Apply(score, whitened);
        Packed.UnpackIsometric(whitened, order, values);
        JacobiEigen.Diagonalise(values, order, vectors, EigenTolerance);
        int top = JacobiEigen.IndexOfLargest(values, order);
        return
        [
            .. Enumerable
                .Range(0, order)
                .Where(i => i != top && values[i * (order + 1)] > 0)
                .Select(i =>
                    (
                        metric.Loadings
                        * CreateVector.Dense(vectors[(i * order)..((i + 1) * order)])
                        * Math.Sqrt(values[i * (order + 1)] / metric.Largest)
                    ).AsArray()
                ),
        ];
    }

    /// <summary>
    /// W for a whitened score; or 0, leaving <paramref name="best"/> alone, when a bound shows that
    /// W is at most the floor.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Maximise(ReadOnlySpan<double> whitened, double floor, Span<double> best)
    {
        // W ≤ λ²/min Q, for S's largest eigenvalue λ.
        if (
            Packed.EigenvaluesAreBelow(
                whitened,
                order,
                Math.Sqrt(Math.Max(0, floor) * metric.Smallest)
            )
        )
        {
            return 0;
        }

        int size = order * order;
        Span<double> score = stackalloc double[size];
        Span<double> values = stackalloc double[size];
        Span<double> vectors = stackalloc double[size];
        Packed.UnpackIsometric(whitened, order, score);
        score.CopyTo(values);
        JacobiEigen.Diagonalise(values, order, vectors, EigenTolerance);
        int top = JacobiEigen.IndexOfLargest(values, order);
        double leading = values[top * (order + 1)];
        if (!(leading > 0))
        {
            return 0;
        }

        RankOneAscent ascent = new(metric, whitened, score, best);
        ReadOnlySpan<double> first = vectors.Slice(top * order, order);
        ascent.From(first);
        Span<double> start = stackalloc double[order];
        for (int i = 0; i < order && !ascent.IsProved; i++)
        {
            if (i == top || values[i * (order + 1)] < rivalShare * leading)
            {
                continue;
            }

            ReadOnlySpan<double> rival = vectors.Slice(i * order, order);
            ascent.From(rival);
            for (int sign = -1; sign <= 1; sign += 2)
            {
                for (int p = 0; p < order; p++)
                {
                    start[p] = first[p] + sign * rival[p];
                }

                ascent.From(start);
            }
        }

        if (scatteredStarts > 0 && !ascent.IsProved)
        {
            Scatter(ref ascent, values, vectors);
        }

        return ascent.Maximum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double WhitenAndMaximise(ReadOnlySpan<double> score, double floor)
    {
        Span<double> whitened = stackalloc double[whitening.PaddedRows];
        whitening.Apply(score, whitened);
        return Maximise(whitened, floor, stackalloc double[order]);
    }

    /// <summary>
    /// Climbs from a fixed sequence of directions, spread over the region where c′Sc is positive.
    /// </summary>
    private void Scatter(
        ref RankOneAscent ascent,
        scoped ReadOnlySpan<double> values,
        scoped ReadOnlySpan<double> vectors
    )
    {
        RandomStream random = new(seed: 0);
        Span<double> weights = stackalloc double[order];
        Span<double> start = stackalloc double[order];
        for (int attempt = 0; attempt < scatteredStarts && !ascent.IsProved; attempt++)
        {
            double positive = 0;
            double negative = 0;
            for (int i = 0; i < order; i++)
            {
                weights[i] = random.NextNormal();
                double term = values[i * (order + 1)] * weights[i] * weights[i];
                positive = positive + Math.Max(0, term);
                negative = negative + Math.Max(0, -term);
            }

            double shrink =
                negative < positive ? 1 : Math.Sqrt(positive / negative * random.NextDouble());
            start.Clear();
            for (int i = 0; i < order; i++)
            {
                double weight = values[i * (order + 1)] < 0 ? shrink * weights[i] : weights[i];
                for (int p = 0; p < order; p++)
                {
                    start[p] += weight * vectors[i * order + p];
                }
            }

            ascent.From(start);
        }
    }
}
