using MathNet.Numerics.Statistics;

namespace LinkageSig.Inheritance.Sampled;

/// <summary>
/// The variance of Σ w π̂, as that of Σ w π without markers less that with them. A large family has
/// too many pairs for a covariance matrix, so both come from draws.
/// </summary>
internal sealed class SampledVariance(
    (int First, int Second)[] pairs,
    PriorSharing prior,
    GridStrands[] posterior
) : IImputedVariance
{
    // A statistic asks again for each strip of positions, with the same weights.
    private Tuple<double[], float[]>? latest;

    public IReadOnlyList<double> PriorOfPairs => prior.Variances;

    public double PriorOf(double[] weights) => prior.VarianceOf(weights);

    public float[] Of(double[] weights)
    {
        if (latest is { } known && known.Item1.AsSpan().SequenceEqual(weights))
        {
            return known.Item2;
        }

        double unconditional = PriorOf(weights);
        float[][] sums = Array.ConvertAll(posterior, draw => draw.WeightedSharing(pairs, weights));
        float[] variances =
        [
            .. Enumerable
                .Range(0, posterior[0].Count)
                .Select(point =>
                    (float)(unconditional - sums.Select(sum => sum[point]).Variance())
                ),
        ];
        latest = Tuple.Create(weights, variances);
        return variances;
    }
}
