using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LinkageSig.Numerics;
using Lane = System.Runtime.Intrinsics.Vector256<double>;

namespace LinkageSig.Scans.Quantitative;

/// <summary>
/// Lin and Zou's Uᵢ = Σ (Y − Ȳ)(X − X̄) over each family's sib pairs, with its V and R, at four
/// positions at once.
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
    SibPairResponses[] traits,
    int predictors,
    int[] families,
    bool[] endsCluster,
    SibPair[][][] pairs,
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
        Lane[] means = new Lane[k];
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
                Lane sum = means[c] * -traits[trait].Totals[families[i]];
                foreach (ref readonly SibPair pair in pairs[trait][i].AsSpan())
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
    private void SumPredictors(int trait, int start, Lane[] means, Lane[] varies, Lane[] slope)
    {
        double count = traits[trait].PairCount;
        for (int a = 0; a < predictors; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                Lane sum = Lane.Zero;
                Lane products = Lane.Zero;
                foreach (SibPair[] family in pairs[trait])
                {
                    foreach (ref readonly SibPair pair in family.AsSpan())
                    {
                        Lane deviation = pair.Row.Deviation(a, start);
                        sum += deviation;
                        products += deviation * pair.Row.Deviation(b, start);
                    }
                }

                int c = trait * predictors + a;
                int d = trait * predictors + b;
                means[c] = sum / count;
                slope[c * components + d] = slope[d * components + c] = products - sum * means[d];
                varies[c] = Vector256.GreaterThan(
                    slope[c * components + c],
                    Vector256.Create(PairRow.NoInformation * count)
                );
            }
        }
    }
}
