using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LinkageSig.Scans.Triangle;

/// <summary>
/// The log likelihood ratio of pairs with uncertain IBD at one position, and its maximum over the
/// triangle.
/// </summary>
/// <remarks>
/// A point of the triangle is (¼, ½, ¼) moved a share a of the way to (0, ½, ½) and a share r of
/// the way to (0, 0, 1). A pair's likelihood ratio is then 1 + a x + r y, with x = P2 − P0 and y =
/// 4 P2 − 1. The sum of logs is concave.
/// </remarks>
internal readonly ref struct TriangleLikelihood
{
    private const int MaxIterations = 200;

    // Newton's method squares its error, so the step that follows this decrement is the last that
    // matters.
    private const double FinalDecrement = 1e-7;

    // A sum of logs is self-concordant: below this decrement per unit weight, a full step stays
    // feasible and climbs.
    private const double SafeDecrement = 0.4;

    // Below this information per unit weight, x and y are the rounding error of pairs with no data.
    private const double NoInformation = 1e-11;

    private readonly ReadOnlySpan<Vector<double>> xs;
    private readonly ReadOnlySpan<Vector<double>> ys;
    private readonly ReadOnlySpan<Vector<double>> weights;
    private readonly PairWeights pairs;

    /// <param name="x">Padded like the weights.</param>
    public TriangleLikelihood(ReadOnlySpan<double> x, ReadOnlySpan<double> y, PairWeights pairs)
    {
        xs = MemoryMarshal.Cast<double, Vector<double>>(x);
        ys = MemoryMarshal.Cast<double, Vector<double>>(y);
        weights = MemoryMarshal.Cast<double, Vector<double>>(pairs.Padded);
        this.pairs = pairs;
    }

    /// <summary>The maximum over the possible triangle.</summary>
    /// <param name="start">A neighbouring position's fit, which saves iterations.</param>
    public TriangleFit Maximise(TriangleFit start, out bool converged)
    {
        converged = true;
        if (!RisesFromNull())
        {
            return TriangleFit.Null;
        }

        // The edge z₀ = 0 is impossible for a pair that shares nothing, so start short of it.
        double r = 1 - 2 * start.Z1;
        double a = 1 - 4 * start.Z0 - r;
        double shrink = a + r > 0.9 ? 0.9 : 1;
        return Climb(a * shrink, r * shrink, SharingRegion.Possible, out converged);
    }

    /// <summary>The maximum over all probabilities: Feng, Chen and Thompson's (1).</summary>
    public TriangleFit MaximiseUnconstrained(out bool converged) =>
        Climb(0, 0, SharingRegion.Unconstrained, out converged);

    /// <summary>
    /// Newton's method, with each quadratic model maximised exactly over the region.
    /// </summary>
    private TriangleFit Climb(double a, double r, SharingRegion region, out bool converged)
    {
        converged = false;
        for (int iteration = 0; iteration < MaxIterations && !converged; iteration++)
        {
            TriangleQuadratic model = Expand(a, r);
            if (model.InformationAa + model.InformationRr < NoInformation * pairs.Total)
            {
                converged = true;
                return TriangleFit.Null;
            }

            (double stepA, double stepR) = model.BestStep(a, r, region);
            double decrement = model.Curvature(stepA, stepR) / pairs.Least;
            double length =
                decrement < SafeDecrement
                    ? 1
                    : Backtrack(a, r, stepA, stepR, model.Slope(stepA, stepR));
            a = a + length * stepA;
            r = r + length * stepR;
            converged = decrement < FinalDecrement;
        }

        double z0 = Math.Max(0, 1 - a - r) / 4;
        double z1 = Math.Clamp(1 - r, 0, 2) / 2;
        double chiSquare = 2 * LogRatio(a, r);
        return chiSquare > 0 ? new TriangleFit(z0, z1, 1 - z0 - z1, chiSquare) : TriangleFit.Null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TriangleQuadratic Expand(double a, double r)
    {
        Vector<double> slopeA = default;
        Vector<double> slopeR = default;
        Vector<double> aa = default;
        Vector<double> ar = default;
        Vector<double> rr = default;
        for (int i = 0; i < weights.Length; i++)
        {
            Vector<double> inverse =
                Vector<double>.One / (Vector<double>.One + a * xs[i] + r * ys[i]);
            Vector<double> x = xs[i] * inverse;
            Vector<double> y = ys[i] * inverse;
            Vector<double> weightedX = weights[i] * x;
            Vector<double> weightedY = weights[i] * y;
            slopeA += weightedX;
            slopeR += weightedY;
            aa += weightedX * x;
            ar += weightedX * y;
            rr += weightedY * y;
        }

        return new TriangleQuadratic(
            Vector.Sum(slopeA),
            Vector.Sum(slopeR),
            Vector.Sum(aa),
            Vector.Sum(ar),
            Vector.Sum(rr)
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool RisesFromNull()
    {
        Vector<double> slopeA = default;
        Vector<double> slopeR = default;
        for (int i = 0; i < weights.Length; i++)
        {
            slopeA += weights[i] * xs[i];
            slopeR += weights[i] * ys[i];
        }

        return Vector.Sum(slopeA) > 0 || Vector.Sum(slopeR) > 0;
    }

    /// <summary>
    /// Multiplies ratios of equal weight before taking a log. Each is at most 4, so a short run
    /// stays in range.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LogRatio(double a, double r)
    {
        const int LongestRun = 16;
        Vector<double> sum = default;
        for (int i = 0; i < weights.Length; )
        {
            Vector<double> weight = weights[i];
            Vector<double> product = Vector<double>.One;
            for (
                int end = Math.Min(weights.Length, i + LongestRun);
                i < end && weights[i] == weight;
                i++
            )
            {
                product *= Vector.MaxNative(
                    Vector<double>.Zero,
                    Vector<double>.One + a * xs[i] + r * ys[i]
                );
            }

            sum += weight * Vector.Log(product);
        }

        return Vector.Sum(sum);
    }

    private double Backtrack(double a, double r, double stepA, double stepR, double slope)
    {
        double here = LogRatio(a, r);
        double length = 1;
        while (
            length > 1e-12
            && LogRatio(a + length * stepA, r + length * stepR) < here + length * slope / 4
        )
        {
            length /= 2;
        }

        return length;
    }
}

/// <summary>
/// The pairs' weights, padded with zeros to whole vectors. Equal weights should be adjacent.
/// </summary>
internal sealed class PairWeights
{
    public PairWeights(IReadOnlyCollection<double> weights)
    {
        int lanes = Vector<double>.Count;
        Padded = [.. weights, .. new double[(lanes - weights.Count % lanes) % lanes]];
        Least = weights.Min();
        Total = weights.Sum();
    }

    public double[] Padded { get; }

    public double Least { get; }

    public double Total { get; }
}
