using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LinkageSig.Inheritance;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using Lane = System.Runtime.Intrinsics.Vector256<double>;

namespace LinkageSig.Scans.Quantitative;

/// <summary>A family that can show linkage, with its IBD on one chromosome.</summary>
/// <param name="EndsCluster">The families of a cluster are adjacent, and this is the last.</param>
/// <param name="Influence">
/// On the null parameters, centred so that it sums to 0 over the scored families.
/// </param>
internal readonly record struct ScoredFamily(
    ScoreCoefficients Weights,
    PairRow[] Pairs,
    FamilyIbd Ibd,
    bool EndsCluster,
    double[] Influence
);

/// <summary>
/// One family's terms in the score sums, along a strip of positions. Each result is added to a span
/// with a vector for each block.
/// </summary>
/// <remarks>
/// The innermost loops run along the strip, so that a small family's bookkeeping is paid once for
/// many positions.
/// </remarks>
internal sealed class FamilyTerms(
    int components,
    int mostPairs,
    int mostPeople,
    int width,
    CancellationToken cancellation
)
{
    // [component][pair × width + block]: D. Then [component][cell × width + block]: DP, and [person
    // × width + block].
    private readonly Lane[][] deviations =
    [
        new Lane[mostPairs * width],
        new Lane[components > 1 ? mostPairs * width : 0],
    ];
    private readonly Lane[][] products = new Lane[components][];
    private readonly Lane[][] traces = [new Lane[width], new Lane[width]];
    private readonly Lane[] squares = new Lane[mostPeople * width];
    private readonly double[] pairWeights = new double[mostPairs];
    private ScoredFamily family;
    private int start;
    private int blocks;
    private int n;

    /// <summary>
    /// Reads the family's deviations from position <paramref name="first"/> on, and adds their
    /// squares.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(in ScoredFamily next, int first, Span<Lane> squaredDeviations)
    {
        family = next;
        start = first;
        blocks = squaredDeviations.Length;
        n = next.Weights.Working.Count;
        for (int c = 0; c < components; c++)
        {
            for (int pair = 0; pair < next.Pairs.Length; pair++)
            {
                PairRow row = next.Pairs[pair];
                Span<Lane> strip = Strip(deviations[c], pair);
                for (int block = 0; block < strip.Length; block++)
                {
                    Lane deviation = row.Deviation(c, first + block * DoubleLanes.Count);
                    strip[block] = deviation;
                    squaredDeviations[block] += deviation * deviation;
                }
            }
        }
    }

    /// <summary>½ tr(DW).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddWeighted(int component, double[] matrix, Span<Lane> sums)
    {
        PairRow[] pairs = family.Pairs;
        for (int pair = 0; pair < pairs.Length; pair++)
        {
            DoubleLanes.AddMultiple(
                pairs[pair].Weight(matrix, n),
                Strip(deviations[component], pair),
                sums
            );
        }
    }

    /// <summary>w′Σw, with Σ the covariance of the family's imputed π.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddImputedVariance(Span<Lane> sums)
    {
        PairRow[] pairs = family.Pairs;
        if (family.Ibd.ImputedVariance is { } sampled)
        {
            AddSampledVariance(sampled, sums);
            return;
        }

        for (int a = 0, first = start; a < pairs.Length; a++)
        {
            pairWeights[a] = pairs[a].Weight(family.Weights.Score, n);
            for (int b = 0; b <= a; b++)
            {
                float[] covariance = family.Ibd.ImputedCovariance![
                    Pedigree.PairIndex(pairs[a].Pair, pairs[b].Pair)
                ];
                double weight = pairWeights[a] * pairWeights[b] * (a == b ? 1 : 2);
                for (int block = 0; block < sums.Length; block++)
                {
                    sums[block] +=
                        DoubleLanes.Load(covariance, first + block * DoubleLanes.Count) * weight;
                }
            }
        }
    }

    /// <summary>
    /// A second estimate of w′Σw that cannot be negative: its value with fully informative markers,
    /// times the share of their prior variance that the pairs' squared deviations reach.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddSteadyVariance(Span<Lane> sums)
    {
        PairRow[] pairs = family.Pairs;
        IImputedVariance? sampled = family.Ibd.ImputedVariance;
        double[]? prior = family.Ibd.PriorCovariance;
        double complete = sampled?.PriorOf(WeightsByPair()) ?? 0;
        double expected = 0;
        Span<Lane> reached = Strip(traces[0], 0);
        reached.Clear();
        for (int a = 0; a < pairs.Length; a++)
        {
            int pair = pairs[a].Pair;
            double weight = pairWeights[a] = pairs[a].Weight(family.Weights.Score, n);
            expected +=
                weight
                * weight
                * (sampled?.PriorOfPairs[pair] ?? prior![Pedigree.PairIndex(pair, pair)]);
            for (int b = 0; sampled is null && b <= a; b++)
            {
                double covariance = prior![Pedigree.PairIndex(pair, pairs[b].Pair)];
                complete += (a == b ? 1 : 2) * weight * pairWeights[b] * covariance;
            }

            Span<Lane> deviation = Strip(deviations[0], a);
            DoubleLanes.AddProducts(weight * weight, deviation, deviation, reached);
        }

        for (int block = 0; expected > 0 && block < sums.Length; block++)
        {
            sums[block] += Vector256.Min(reached[block] * (1 / expected), Lane.One) * complete;
        }
    }

    /// <summary>The working model's information.</summary>
    /// <param name="sums">[(c × components + d) × width + block], for d ≤ c.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddInformation(Lane[] sums)
    {
        WorkingCovariance working = family.Weights.Working;
        for (int c = 0; c < components; c++)
        {
            MultiplyByPrecision(c, working.Precision);
            for (int d = 0; d <= c; d++)
            {
                Span<Lane> sum = Strip(sums, c * components + d);
                for (int i = 0; i < n; i++)
                {
                    // With itself, a product's terms come in equal twos.
                    for (int j = 0; j < (c == d ? i + 1 : n); j++)
                    {
                        double weight = (0.5 - working.Coupling) * (c == d && j < i ? 2 : 1);
                        DoubleLanes.AddProducts(
                            weight,
                            Strip(products[c], i * n + j),
                            Strip(products[d], j * n + i),
                            sum
                        );
                    }
                }

                DoubleLanes.AddProducts(-working.Coupling / 2, Strip(traces[c], 0), traces[d], sum);
            }
        }

        if (working.Correction is { } correction)
        {
            SubtractCorrection(working.Precision, correction, Strip(sums, 0));
        }
    }

    /// <summary>[pair of the family's IBD]: its weight in the score.</summary>
    private double[] WeightsByPair()
    {
        var weights = new double[family.Ibd.Pairs.Count];
        foreach (PairRow row in family.Pairs)
        {
            weights[row.Pair] = row.Weight(family.Weights.Score, n);
        }

        return weights;
    }

    private void AddSampledVariance(IImputedVariance sampled, Span<Lane> sums)
    {
        float[] variances = sampled.Of(WeightsByPair());
        for (int block = 0; block < sums.Length; block++)
        {
            sums[block] += DoubleLanes.Load(variances, start + block * DoubleLanes.Count);
        }
    }

    /// <summary>DP and its trace: one row of P for each end of each pair.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MultiplyByPrecision(int component, double[] precision)
    {
        Lane[] product = products[component] ??= new Lane[mostPeople * mostPeople * width];
        product.AsSpan(0, n * n * width).Clear();
        for (int pair = 0; pair < family.Pairs.Length; pair++)
        {
            cancellation.ThrowIfCancellationRequested();
            int a = family.Pairs[pair].A * n;
            int b = family.Pairs[pair].B * n;
            ReadOnlySpan<Lane> deviation = Strip(deviations[component], pair);
            for (int j = 0; j < n; j++)
            {
                DoubleLanes.AddMultiple(precision[b + j], deviation, Strip(product, a + j));
                if (a != b)
                {
                    DoubleLanes.AddMultiple(precision[a + j], deviation, Strip(product, b + j));
                }
            }
        }

        Array.Clear(traces[component]);
        for (int i = 0; i < n; i++)
        {
            DoubleLanes.AddMultiple(1, Strip(product, i * n + i), traces[component]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SubtractCorrection(double[] precision, double[] correction, Span<Lane> sum)
    {
        squares.AsSpan(0, n * width).Clear();
        for (int j = 0; j < n; j++)
        {
            for (int i = 0; i < n; i++)
            {
                DoubleLanes.AddMultiple(
                    precision[i * n + j] / 2,
                    Strip(products[0], i * n + j),
                    Strip(squares, j)
                );
            }

            for (int i = 0; i <= j; i++)
            {
                DoubleLanes.AddProducts(
                    -correction[j * n + i] * (i < j ? 2 : 1),
                    Strip(squares, i),
                    Strip(squares, j),
                    sum
                );
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Lane> Strip(Lane[] rows, int row) => rows.AsSpan(row * width, blocks);
}
