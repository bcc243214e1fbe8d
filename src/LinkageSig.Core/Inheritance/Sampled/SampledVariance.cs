using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using MathNet.Numerics.Statistics;

namespace LinkageSig.Inheritance.Sampled;

/// <summary>
/// The variance of Σ w π̂, as that of Σ w π without markers less that with them. A large family has
/// too many pairs for a covariance matrix, so both come from draws.
/// </summary>
/// <param name="prior">Vectors that were drawn without regard to the markers.</param>
internal sealed class SampledVariance(
    (int First, int Second)[] pairs,
    GridStrands prior,
    GridStrands[] posterior
) : IImputedVariance
{
    // They give a variance to about two percent.
    private const int PriorDraws = 8192;

    // A statistic asks again for each strip of positions, with the same weights.
    private Tuple<double[], float[]>? latest;

    public static GridStrands DrawPrior(Descent descent)
    {
        RandomStream random = new(0);
        PickRows vectors = new(PriorDraws, descent.SlotCount);
        for (int draw = 0; draw < PriorDraws; draw++)
        {
            foreach (ref ulong word in vectors[draw])
            {
                word = random.NextBits();
            }
        }

        return new GridStrands(descent, vectors);
    }

    public float[] Of(double[] weights)
    {
        if (latest is { } known && known.Item1.AsSpan().SequenceEqual(weights))
        {
            return known.Item2;
        }

        double unconditional = prior.WeightedSharing(pairs, weights).Variance();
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
