using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LinkageSig.Numerics;
using Lane = System.Runtime.Intrinsics.Vector256<double>;

namespace LinkageSig.Scans.Quantitative;

/// <summary>
/// Lin and Zou's Uᵢ = Σ (Y − Ȳ)(X − X̄) over each family's pairs, with its V and R, at four
/// positions at once. The means are those of each kind of pair.
/// </summary>
/// <remarks>
/// A component is trait × predictors + predictor; the predictors are π̂, then κ̂. One that does not
/// vary at a position is 0 there.
/// </remarks>
/// <param name="pairs">[trait][i], for the i-th of <paramref name="families"/>.</param>
/// <param name="endsCluster">
/// [i]: the families of a cluster are adjacent, and this is the last.
/// </param>
/// <param name="familyScores">[i × components + component][position], filled unless null.</param>
internal sealed class HasemanElstonSums(
    PairResponses[] traits,
    int predictors,
    int[] families,
    bool[] endsCluster,
    PairResponse[][][] pairs,
    float[][]? familyScores
)
{
    private readonly int components = traits.Length * predictors;

    /// <summary>
    /// U, and row-major V and R, at the four positions from <paramref name="start"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Lane[] Score, Lane[] Variance, Lane[] Slope) At(int start)
    {
        int k = components;
        Lane[] score = new Lane[k];
        Lane[] variance = new Lane[k * k];
        Lane[] slope = new Lane[k * k];
        Lane[][] means = new Lane[k][];
        Lane[] varies = new Lane[k];
        Lane[] cluster = new Lane[k];
        for (int trait = 0; trait < traits.Length; trait++)
        {
            SumPredictors(trait, start, means, varies, slope);
        }

        for (int i = 0; i < families.Length; i++)
        {
            for (int c = 0; c < k; c++)
            {
                (int trait, int predictor) = Math.DivRem(c, predictors);
                Lane sum = -DoubleLanes.Dot(traits[trait].Totals[families[i]], means[c]);
                foreach (ref readonly PairResponse pair in pairs[trait][i].AsSpan())
                {
                    sum += pair.Row.Deviation(predictor, start) * pair.Response;
                }

                sum &= varies[c];
                score[c] += sum;
                cluster[c] += sum;
                if (familyScores is not null)
                {
                    DoubleLanes.Store(sum, familyScores[i * k + c], start);
                }
            }

            for (int c = 0; endsCluster[i] && c < k; c++)
            {
                for (int d = c; d < k; d++)
                {
                    variance[d * k + c] = variance[c * k + d] += cluster[c] * cluster[d];
                }

                cluster[c] = Lane.Zero;
            }
        }

        return (score, variance, slope);
    }

    /// <summary>One trait's X̄, and its block of R = Σ (X − X̄)(X − X̄)′.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumPredictors(int trait, int start, Lane[][] means, Lane[] varies, Lane[] slope)
    {
        int[] counts = traits[trait].Counts;
        Lane least = Vector256.Create(PairRow.NoInformation * traits[trait].PairCount);
        for (int a = 0; a < predictors; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                var sums = new Lane[counts.Length];
                Lane products = Lane.Zero;
                foreach (PairResponse[] family in pairs[trait])
                {
                    foreach (ref readonly PairResponse pair in family.AsSpan())
                    {
                        Lane deviation = pair.Row.Deviation(a, start);
                        sums[pair.Kind] += deviation;
                        products += deviation * pair.Row.Deviation(b, start);
                    }
                }

                int c = trait * predictors + a;
                int d = trait * predictors + b;
                means[c] = new Lane[counts.Length];
                for (int kind = 0; kind < counts.Length; kind++)
                {
                    means[c][kind] = sums[kind] / counts[kind];
                    products -= sums[kind] * means[d][kind];
                }

                slope[c * components + d] = slope[d * components + c] = products;
                varies[c] = Vector256.GreaterThan(slope[c * components + c], least);
            }
        }
    }
}
