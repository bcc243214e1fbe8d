using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using MathNet.Numerics.Statistics;

namespace LinkageSig.Inheritance.Sampled;

/// <summary>
/// How the sharing of a family's pairs varies, from vectors that are drawn without regard to the
/// markers. Threads may share it.
/// </summary>
internal sealed class PriorSharing
{
    // They give a variance to about two percent.
    private const int Draws = 8192;

    private readonly (int First, int Second)[] pairs;
    private readonly GridStrands strands;

    // Every replicate asks again, with the same weights.
    private Tuple<double[], double>? latest;

    public PriorSharing(Descent descent, (int First, int Second)[] pairs)
    {
        RandomStream random = new(0);
        PickRows vectors = new(Draws, descent.SlotCount);
        for (int draw = 0; draw < Draws; draw++)
        {
            foreach (ref ulong word in vectors[draw])
            {
                word = random.NextBits();
            }
        }

        (this.pairs, strands) = (pairs, new GridStrands(descent, vectors));
        Variances = Array.ConvertAll(pairs, pair =>
            ArrayStatistics.Variance(strands.WeightedSharing([pair], [1]))
        );
    }

    /// <summary>[pair]: of its π.</summary>
    public double[] Variances { get; }

    /// <summary>The variance of Σ w π.</summary>
    public double VarianceOf(double[] weights)
    {
        if (latest is not { } known || !known.Item1.AsSpan().SequenceEqual(weights))
        {
            double variance = ArrayStatistics.Variance(strands.WeightedSharing(pairs, weights));
            latest = known = Tuple.Create(weights, variance);
        }

        return known.Item2;
    }
}
