using LinkageSig.Numerics;

namespace LinkageSig.Scans.Quantitative;

/// <summary>
/// HigherMoment divides by the variance that each person's skewness and kurtosis imply, which misses
/// relatives who are extreme together. The squared weights show the true one.
/// </summary>
internal static class InformationCheck
{
    public static void WarnIfTooSmall(QuantitativeAnalysis analysis, Work work)
    {
        VarianceModel model = analysis.Fit.Model;
        if (analysis.Statistic != Statistic.HigherMoment || model.Population.IsFixed)
        {
            return;
        }

        double actual = 0;
        double assumed = 0;
        int pairs = 0;
        foreach ((int family, ScoreCoefficients weights) in analysis.Weights)
        {
            foreach ((int a, int b, double relatedness) in model.Families[family].PlacedPairs())
            {
                work.ThrowIfCancelled();
                actual += relatedness * Math.Pow(weights.Score[a * weights.Working.Count + b], 2);
                assumed += relatedness * weights.Working.VarianceOfWeight(a, b);
                pairs++;
            }
        }

        // The square of a product of two normals has a variance of 8.
        double ratio = actual / assumed;
        double error = Math.Sqrt(8.0 / Math.Min(pairs, model.Phenotypes.PersonCount));
        if (ratio > 1 + Math.Max(0.3, 4 * error))
        {
            double share = Tails.Normal(Tails.NormalQuantile(0.001) / Math.Sqrt(ratio));
            string other = model.Phenotypes.Study.ImportedPositions is null
                ? nameof(Statistic.RobustHigherMoment)
                : nameof(Statistic.RobustScore);
            work.Warn(
                $"The pointwise p-values and LODs of {analysis.Name} cannot be trusted: its score "
                    + $"has {ratio:0.0} times the variance that it assumes, so about "
                    + $"{100 * share:0.#}% of unlinked positions will have p < 0.001. Use "
                    + $"{other} or -Transform RankNormal. Genome-wide p-values allow for this."
            );
        }
    }
}
