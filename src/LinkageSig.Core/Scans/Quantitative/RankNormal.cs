using LinkageSig.Numerics;

namespace LinkageSig.Scans.Quantitative;

/// <summary>
/// Blom's normal scores, Φ⁻¹((rank − ⅜) / (n + ¼)). Tied values share their mean rank.
/// </summary>
internal static class RankNormal
{
    public static double[] Of(double[] values)
    {
        int[] order = [.. Enumerable.Range(0, values.Length)];
        double[] sorted = [.. values];
        Array.Sort(sorted, order);
        var scores = new double[values.Length];
        for (int first = 0, end = 0; first < sorted.Length; first = end)
        {
            while (end < sorted.Length && sorted[end] == sorted[first])
            {
                end++;
            }

            double rank = (first + 1 + end) / 2.0;
            double score = -Tails.NormalQuantile((rank - 0.375) / (values.Length + 0.25));
            for (int i = first; i < end; i++)
            {
                scores[order[i]] = score;
            }
        }

        return scores;
    }
}
