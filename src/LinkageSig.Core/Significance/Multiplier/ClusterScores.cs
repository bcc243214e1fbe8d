using System.Runtime.CompilerServices;

namespace LinkageSig.Significance.Multiplier;

/// <summary>Scratch space that holds one position's scores, summed within clusters.</summary>
internal sealed class ClusterScores
{
    private readonly int[] clusterOfFamily;
    private readonly double[] values;
    private readonly int components;

    public ClusterScores(AnalysisScores analysis, Dictionary<string, int> clusterNumbers)
    {
        clusterOfFamily = [.. analysis.Clusters.Select(cluster => clusterNumbers[cluster])];
        components = analysis.Components.Count;
        Count = clusterNumbers.Count;
        values = new double[components * Count];
    }

    public int Count { get; }

    public ReadOnlySpan<double> Component(int component) => values.AsSpan(component * Count, Count);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(ScoreSite site)
    {
        Array.Clear(values);
        float[][] rows = site.Scores.Values;
        int point = site.Point;
        for (int component = 0; component < components; component++)
        {
            Span<double> sums = values.AsSpan(component * Count, Count);
            for (int family = 0; family < clusterOfFamily.Length; family++)
            {
                sums[clusterOfFamily[family]] += rows[family * components + component][point];
            }
        }
    }

    /// <summary>U, the sum over clusters.</summary>
    public double[] Total()
    {
        var total = new double[components];
        for (int i = 0; i < values.Length; i++)
        {
            total[i / Count] += values[i];
        }

        return total;
    }

    /// <summary>
    /// The V that the statistic divides by at the loaded site: the model's where there is one, else
    /// Σ UᵢUᵢ′.
    /// </summary>
    public double[] Variance(ScoreSite site, StatisticScale scale) =>
        scale == StatisticScale.NplScore && site.Scores.NplScoreVariance is double nplVariance
            ? [nplVariance]
            : site.Variance ?? SumOfSquares();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] SumOfSquares()
    {
        var variance = new double[components * components];
        for (int a = 0; a < components; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                ReadOnlySpan<double> left = Component(a);
                ReadOnlySpan<double> right = Component(b);
                double sum = 0;
                for (int i = 0; i < left.Length; i++)
                {
                    sum += left[i] * right[i];
                }

                variance[a * components + b] = variance[b * components + a] = sum;
            }
        }

        return variance;
    }
}
