using System.Runtime.CompilerServices;
using LinkageSig.Numerics;
using LinkageSig.Scans.Multivariate.RankOne;
using MathNet.Numerics.LinearAlgebra;

namespace LinkageSig.Scans.Multivariate.Semidefinite;

/// <summary>W = the maximum of 2 s·x − x′Mx over positive semi-definite x.</summary>
/// <remarks>
/// The metric's change of loadings keeps the cone, and brings M near the identity. Were it that, x
/// would be s without its negative eigenvalues. So projected gradient steps with Nesterov's
/// momentum need few rounds, and the problem is convex.
/// </remarks>
internal sealed class SemidefiniteProjector : ConeProjector
{
    private const int MaxSteps = 5000;

    // The last step's squared length, as a share of that of a step along the whole score.
    private const double Tolerance = 1e-13;

    private readonly RankOneMetric metric;
    private readonly DenseMap whitening;
    private readonly DenseMap standardising;
    private readonly DenseMap information;
    private readonly int order;
    private readonly int size;

    /// <param name="toScore">Applied first to what <see cref="Statistic"/> is given.</param>
    public SemidefiniteProjector(RankOneMetric metric, Matrix<double>? toScore = null)
    {
        this.metric = metric;
        order = metric.Order;
        size = Packed.Length(order);
        Matrix<double> whitens = toScore is null ? metric.Whitening : metric.Whitening * toScore;
        whitening = new DenseMap(whitens);
        standardising = new DenseMap(metric.InverseRoot * whitens);
        information = new DenseMap(metric.Root.TransposeAndMultiply(metric.Root));
    }

    // W ≤ u′I⁻u, which settles nearly every position of a genome-wide replicate.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Statistic(ReadOnlySpan<double> score, double floor = 0)
    {
        if (standardising.SquaredLength(score) <= floor)
        {
            return 0;
        }

        Span<double> whitened = stackalloc double[whitening.PaddedRows];
        whitening.Apply(score, whitened);
        return Maximise(
            whitened,
            floor,
            stackalloc double[order],
            stackalloc double[order * order]
        );
    }

    /// <summary>W, and the diagonal of the A at which it is reached.</summary>
    public (double Statistic, double[] Variances) Project(ReadOnlySpan<double> score)
    {
        var whitened = new double[whitening.PaddedRows];
        var values = new double[order];
        var vectors = new double[order * order];
        whitening.Apply(score, whitened);
        double statistic = Maximise(whitened, 0, values, vectors);

        // The eigenvectors are rows, and so the columns of this matrix.
        Matrix<double> loadings = metric.Loadings * CreateMatrix.Dense(order, order, vectors);
        Vector<double> kept = CreateVector.Dense(values).PointwiseMaximum(0);
        return (statistic, (loadings.PointwisePower(2) * kept).ToArray());
    }

    /// <summary>
    /// W for a whitened score; or 0 when a bound shows that it is at most the floor.
    /// </summary>
    /// <param name="values">
    /// Receives the eigenvalues of x + (s − Mx)/L, for M's largest eigenvalue L. At the maximum
    /// the positive ones are those of x, and the negative ones those of the residual over L.
    /// </param>
    /// <param name="vectors">Receives their eigenvectors, as rows.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Maximise(
        ReadOnlySpan<double> whitened,
        double floor,
        Span<double> values,
        Span<double> vectors
    )
    {
        ReadOnlySpan<double> score = whitened[..size];
        double rate = 1 / metric.Largest;
        double negligible = Tolerance * rate * rate * SmallMatrix.Dot(score, score);
        Span<double> point = stackalloc double[size];
        Span<double> ahead = stackalloc double[size];
        Span<double> next = stackalloc double[size];
        Span<double> product = stackalloc double[information.PaddedRows];
        for (int step = 0, run = 0; step < MaxSteps; step++)
        {
            information.Apply(ahead, product);
            for (int j = 0; j < size; j++)
            {
                next[j] = ahead[j] + rate * (score[j] - product[j]);
            }

            DropNegativePart(next, values, vectors);

            // W ≤ |s₊|² over M's smallest eigenvalue, and the first step ends at s₊/L.
            if (step == 0 && SmallMatrix.Dot(next, next) <= floor * metric.Smallest * rate * rate)
            {
                return 0;
            }

            double moved = 0;
            double alongMomentum = 0;
            for (int j = 0; j < size; j++)
            {
                moved += (next[j] - ahead[j]) * (next[j] - ahead[j]);
                alongMomentum += (next[j] - ahead[j]) * (next[j] - point[j]);
            }

            // Momentum starts afresh once the gradient has turned against it.
            run = alongMomentum < 0 ? 0 : run + 1;
            double momentum = Math.Max(0, run - 1.0) / (run + 2);
            for (int j = 0; j < size; j++)
            {
                ahead[j] = next[j] + momentum * (next[j] - point[j]);
                point[j] = next[j];
            }

            if (moved <= negligible)
            {
                break;
            }
        }

        information.Apply(point, product);
        return Math.Max(0, 2 * SmallMatrix.Dot(point, score) - SmallMatrix.Dot(point, product));
    }

    /// <summary>Moves an isometric form to the nearest positive semi-definite one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DropNegativePart(Span<double> packed, Span<double> values, Span<double> vectors)
    {
        Span<double> matrix = stackalloc double[order * order];
        Span<double> square = stackalloc double[size];
        Packed.UnpackIsometric(packed, order, matrix);
        JacobiEigen.Diagonalise(matrix, order, vectors, 1e-10);
        packed.Clear();
        for (int i = 0; i < order; i++)
        {
            values[i] = matrix[i * (order + 1)];
            if (values[i] > 0)
            {
                ReadOnlySpan<double> vector = vectors.Slice(i * order, order);
                Packed.IsometricProduct(vector, vector, square);
                for (int j = 0; j < size; j++)
                {
                    packed[j] += values[i] * square[j];
                }
            }
        }
    }
}
