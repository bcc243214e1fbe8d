using System.Runtime.CompilerServices;
using LinkageSig.Numerics;
using MathNet.Numerics.Distributions;

namespace LinkageSig.Scans.Multivariate.RankOne;

/// <summary>W, its share ρ of the score's squared length, and Han and Chang's ν.</summary>
internal readonly record struct RankOneDraw(double Statistic, double Share, int PositiveVariances);

/// <summary>
/// Draws null scores. With ξ the standard normals behind one, W = ρ|ξ|², where the share ρ depends
/// only on ξ's direction.
/// </summary>
internal sealed class RankOneSampler(RankOneMetric metric)
{
    private readonly RankOneProjector projector = new(metric);
    private readonly DenseMap toScore = new(metric.Root);
    private readonly DenseMap toNormals = new(metric.Root.Transpose());
    private readonly int order = metric.Order;

    /// <summary>The degrees of freedom of |ξ|².</summary>
    public int Rank { get; } = metric.Root.ColumnCount;

    /// <summary>
    /// Whether <see cref="WeightNearCone"/> applies. Its weights vary too much on a cone that is
    /// flattened.
    /// </summary>
    public bool CanDrawNearCone => order > 1 && metric.Smallest > 0.01 * metric.Largest;

    /// <summary>Steps 2 and 3 of Han and Chang's method.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RankOneDraw Draw(RandomStream random)
    {
        Span<double> normals = stackalloc double[Rank];
        Span<double> score = stackalloc double[toScore.PaddedRows];
        FillNormal(normals, random);
        toScore.Apply(normals, score);
        Span<double> c = stackalloc double[order];
        double statistic = projector.Maximise(score, 0, c);
        double share = Math.Min(1, statistic / SmallMatrix.Dot(normals, normals));
        return new RankOneDraw(statistic, share, metric.PositiveVariances(c));
    }

    /// <summary>
    /// An unbiased estimate of the density of ρ at <paramref name="share"/>, however rare that is.
    /// </summary>
    /// <remarks>
    /// A direction is built from a random point x(c) of the cone and a random normal n to the cone
    /// there. Weyl's tube formula gives its weight: the Beta density that ρ would have on a flat
    /// cone, times the cone's area at c, times the shrinkage by its curvature along n. A direction
    /// that is closer to some other part of the cone belongs to that part, and weighs nothing here.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double WeightNearCone(double share, RandomStream random)
    {
        int stride = toNormals.PaddedRows;
        Span<double> c = stackalloc double[order];
        Span<double> foot = stackalloc double[stride];
        Span<double> tangents = stackalloc double[order * stride];
        Span<double> gram = stackalloc double[order * order];
        Span<double> factor = stackalloc double[order * order];
        FillNormal(c, random);
        Scale(c, 1 / Math.Sqrt(SmallMatrix.Dot(c, c)));
        Frame(c, foot, tangents, gram);
        gram.CopyTo(factor);
        Cholesky.TryFactor(factor, order);
        double logGram = Cholesky.LogDeterminant(factor, order);
        double footLength = Math.Sqrt(SmallMatrix.Dot(foot, foot));
        double logArea = logGram / 2 - order * Math.Log(footLength) - Math.Log(4);

        Span<double> direction = stackalloc double[Rank];
        Span<double> score = stackalloc double[toScore.PaddedRows];
        DrawNormalTo(tangents, factor, direction, random);
        Scale(direction, Math.Sqrt((1 - share) / SmallMatrix.Dot(direction, direction)));
        toScore.Apply(direction, score);
        Packed.UnpackIsometric(score, order, factor);
        double along = Math.Sqrt(share) / footLength;
        for (int i = 0; i < factor.Length; i++)
        {
            factor[i] = gram[i] - 2 * factor[i] / along;
        }

        if (!Cholesky.TryFactor(factor, order))
        {
            return 0;
        }

        for (int i = 0; i < Rank; i++)
        {
            direction[i] += along * foot[i];
        }

        toScore.Apply(direction, score);
        Scale(c, Math.Sqrt(along));
        double nearest = share * (1 + 1e-6);
        return !metric.ProvesGlobal(score, c) && projector.Maximise(score, nearest, c) > nearest
            ? 0
            : Math.Exp(
                Beta.PDFLn(order / 2.0, (Rank - order) / 2.0, share)
                    + logArea
                    + Cholesky.LogDeterminant(factor, order)
                    - logGram
            );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FillNormal(Span<double> values, RandomStream random)
    {
        foreach (ref double value in values)
        {
            value = random.NextNormal();
        }
    }

    private static void Scale(Span<double> values, double factor)
    {
        foreach (ref double value in values)
        {
            value *= factor;
        }
    }

    /// <summary>
    /// Writes x(c), its derivatives in c, and the lower triangle of their inner products.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Frame(
        ReadOnlySpan<double> c,
        Span<double> foot,
        Span<double> tangents,
        Span<double> gram
    )
    {
        int stride = foot.Length;
        Span<double> product = stackalloc double[Packed.Length(order)];
        Span<double> axis = stackalloc double[order];
        Packed.IsometricProduct(c, c, product);
        toNormals.Apply(product, foot);
        for (int p = 0; p < order; p++)
        {
            axis.Clear();
            axis[p] = 2;
            Packed.IsometricProduct(c, axis, product);
            toNormals.Apply(product, tangents[(p * stride)..]);
            for (int q = 0; q <= p; q++)
            {
                gram[p * order + q] = SmallMatrix.Dot(
                    tangents.Slice(p * stride, Rank),
                    tangents[(q * stride)..]
                );
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawNormalTo(
        ReadOnlySpan<double> tangents,
        ReadOnlySpan<double> gramFactor,
        Span<double> normal,
        RandomStream random
    )
    {
        int stride = tangents.Length / order;
        Span<double> coefficients = stackalloc double[order];
        FillNormal(normal, random);
        for (int p = 0; p < order; p++)
        {
            coefficients[p] = SmallMatrix.Dot(normal, tangents[(p * stride)..]);
        }

        Cholesky.Solve(gramFactor, order, coefficients);
        for (int p = 0; p < order; p++)
        {
            for (int i = 0; i < normal.Length; i++)
            {
                normal[i] -= coefficients[p] * tangents[p * stride + i];
            }
        }
    }
}
