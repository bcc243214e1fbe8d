using System.Numerics.Tensors;
using LinkageSig.Numerics;
using LinkageSig.Scans.Multivariate.RankOne;

namespace LinkageSig.Scans.Multivariate.Semidefinite;

/// <summary>
/// The weights of the chi-squares whose mixture is the null distribution of W on the semi-definite
/// cone.
/// </summary>
/// <remarks>
/// On a cone with flat faces, weight j is the chance of landing on a face of j dimensions. This one
/// is curved, and the derivative of the projection has eigenvalues between 0 and 1. Weyl's tube
/// formula then makes each the chance that its direction counts as a dimension, independently.
/// </remarks>
internal sealed class SemidefiniteWeights
{
    private const int Batches = 20;

    // A draw costs more with more components, but it then spreads over more weights.
    private const int MostDraws = 20_000;
    private const int FewestDraws = 500;
    private const int DrawsTimesSquaredSize = 1_000_000;

    // It makes a direction without information count for nothing.
    private const double Ridge = 1e-9;

    private readonly RankOneMetric metric;
    private readonly SemidefiniteProjector projector;
    private readonly DenseMap toScore;
    private readonly DenseMap toNormals;
    private readonly (int P, int Q)[] pairs;

    private SemidefiniteWeights(RankOneMetric metric)
    {
        this.metric = metric;
        projector = new SemidefiniteProjector(metric);
        toScore = new DenseMap(metric.Root);
        toNormals = new DenseMap(metric.Root.Transpose());
        pairs = Packed.Pairs(metric.Order);
    }

    /// <summary>[degrees of freedom].</summary>
    public static double[] Of(RankOneMetric metric, int seed, Work work)
    {
        if (metric.Order == 1)
        {
            return [0.5, 0.5];
        }

        SemidefiniteWeights sampler = new(metric);
        int size = sampler.pairs.Length;
        int draws = Math.Clamp(DrawsTimesSquaredSize / (size * size), FewestDraws, MostDraws);
        var sums = new double[Batches][];
        work.For(Batches, batch =>
        {
            RandomStream random = new(seed, batch);
            double[] sum = sums[batch] = new double[size + 1];
            for (int draw = 0; draw < draws / Batches; draw++)
            {
                work.ThrowIfCancelled();
                double[] chances = CountOfSuccesses(sampler.DrawEigenvalues(random));
                Span<double> reached = sum.AsSpan(0, chances.Length);
                TensorPrimitives.Add(reached, chances, reached);
            }
        });

        // The even weights sum to ½, and so do the odd ones, on any cone that is not a subspace.
        double[] totals = [.. Enumerable.Range(0, size + 1).Select(j => sums.Sum(sum => sum[j]))];
        double OfParity(int j) => totals.Where((_, other) => (other - j) % 2 == 0).Sum();
        return [.. totals.Select((total, j) => total / OfParity(j) / 2)];
    }

    /// <summary>[j]: the chance that j of these independent events happen.</summary>
    private static double[] CountOfSuccesses(double[] events)
    {
        var chances = new double[events.Length + 1];
        chances[0] = 1;
        foreach (double chance in events)
        {
            for (int j = events.Length; j >= 0; j--)
            {
                chances[j] = chances[j] * (1 - chance) + (j > 0 ? chances[j - 1] * chance : 0);
            }
        }

        return chances;
    }

    /// <summary>The eigenvalues of (G + C)⁻¹G, for a symmetric G and a diagonal C.</summary>
    private static double[] Eigenvalues(double[] gram, List<double> curvatures)
    {
        int n = curvatures.Count;
        double[] factor = [.. gram];
        for (int i = 0; i < n; i++)
        {
            factor[i * (n + 1)] += curvatures[i];
        }

        // With LL′ = G + C, they are those of L⁻¹GL′⁻¹.
        Cholesky.TryFactor(factor, n);
        var half = new double[n * n];
        for (int i = 0; i < n; i++)
        {
            Cholesky.SolveLower(factor, n, gram.AsSpan(i * n, n));
            for (int j = 0; j < n; j++)
            {
                half[j * n + i] = gram[i * n + j];
            }
        }

        for (int i = 0; i < n; i++)
        {
            Cholesky.SolveLower(factor, n, half.AsSpan(i * n, n));
        }

        JacobiEigen.Diagonalise(half, n, factor, 1e-4);
        return [.. Enumerable.Range(0, n).Select(i => Math.Clamp(half[i * (n + 1)], 0, 1))];
    }

    /// <summary>Those of the projection's derivative along the cone, for one null score.</summary>
    private double[] DrawEigenvalues(RandomStream random)
    {
        int order = metric.Order;
        var normals = new double[metric.Root.ColumnCount];
        for (int i = 0; i < normals.Length; i++)
        {
            normals[i] = random.NextNormal();
        }

        Span<double> score = stackalloc double[toScore.PaddedRows];
        Span<double> values = stackalloc double[order];
        Span<double> vectors = stackalloc double[order * order];
        toScore.Apply(normals, score);
        if (projector.Maximise(score, 0, values, vectors) == 0)
        {
            return [];
        }

        // The cone runs along each product of two eigenvectors of which x keeps one or both. With
        // just one, it bends away from the residual by the ratio of their eigenvalues.
        List<double[]> tangents = [];
        List<double> curvatures = [];
        Span<double> product = stackalloc double[pairs.Length];
        foreach ((int p, int q) in pairs)
        {
            double kept = Math.Max(values[p], values[q]);
            double dropped = Math.Max(0, -Math.Min(values[p], values[q]));
            if (kept > 0)
            {
                Packed.IsometricProduct(
                    vectors.Slice(p * order, order),
                    vectors.Slice(q * order, order),
                    product
                );
                TensorPrimitives.Multiply(product, Packed.Weight(p, q), product);
                tangents.Add(new double[toNormals.PaddedRows]);
                toNormals.Apply(product, tangents[^1]);
                curvatures.Add(metric.Largest * (dropped / kept + Ridge));
            }
        }

        double[] gram =
        [
            .. tangents.SelectMany(row => tangents.Select(column => SmallMatrix.Dot(row, column))),
        ];
        return Eigenvalues(gram, curvatures);
    }
}
