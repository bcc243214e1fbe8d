namespace LinkageSig.Significance.Multiplier;

/// <summary>
/// How nearly normal an analysis's summed score can be, judged from its families' scores.
/// </summary>
/// <param name="Clusters">
/// The independent families, or clusters of them. One whose scores happen to be 0 counts, since
/// rounding could decide that.
/// </param>
/// <param name="EffectiveClusters">
/// (Σvᵢ)² / Σvᵢ², where vᵢ is a cluster's mean share of the variance. It is Clusters when all weigh
/// the same.
/// </param>
/// <param name="Skewness">
/// Of the summed score: ΣUᵢ³ / (ΣUᵢ²)^1.5, averaged over positions. Of several components, the most
/// skewed.
/// </param>
internal sealed record ScoreProfile(int Clusters, double EffectiveClusters, double Skewness)
{
    // Neighbouring positions say nearly the same, so a spread of them is enough.
    private const int MostSites = 256;

    public static ScoreProfile Of(ScanSelection selection) => Of(AnalysisScores.Of(selection));

    public static ScoreProfile Of(AnalysisScores analysis)
    {
        ClusterScores scores = new(analysis, AnalysisScores.NumberClusters(analysis));
        var shares = new double[scores.Count];
        var skews = new double[analysis.Components.Count];
        int stride = (analysis.Sites.Length + MostSites - 1) / MostSites;
        int visited = 0;
        for (int site = 0; site < analysis.Sites.Length; site += stride, visited++)
        {
            scores.Load(analysis.Sites[site]);
            for (int component = 0; component < skews.Length; component++)
            {
                skews[component] += AddShares(scores.Component(component), shares);
            }
        }

        double total = 0;
        double squares = 0;
        double skewness = 0;
        foreach (double share in shares)
        {
            total = total + share;
            squares = squares + share * share;
        }

        foreach (double skew in skews)
        {
            skewness = Math.MaxMagnitude(skewness, skew / visited);
        }

        return new ScoreProfile(shares.Length, total > 0 ? total * total / squares : 0, skewness);
    }

    /// <summary>
    /// Adds each cluster's share of the variance at one position, and returns the skewness there.
    /// </summary>
    private static double AddShares(ReadOnlySpan<double> scores, double[] shares)
    {
        double squares = 0;
        double cubes = 0;
        foreach (double score in scores)
        {
            squares += score * score;
            cubes += score * score * score;
        }

        for (int i = 0; squares > 0 && i < scores.Length; i++)
        {
            shares[i] += scores[i] * scores[i] / squares;
        }

        return squares > 0 ? cubes / (squares * Math.Sqrt(squares)) : 0;
    }
}
