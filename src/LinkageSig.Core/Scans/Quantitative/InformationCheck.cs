using LinkageSig.Numerics;

namespace LinkageSig.Scans.Quantitative;

/// <summary>
/// A model's information is the variance of the score in an average study. It misses relatives who
/// are extreme together, whose squared weights show the variance in this one.
/// </summary>
internal static class InformationCheck
{
    /// <summary>The variance given the phenotypes, as a multiple of the model's.</summary>
    public static double Inflation(QuantitativeAnalysis analysis, Work work)
    {
        double actual = 0;
        double assumed = 0;
        Dictionary<WorkingCovariance, double> assumedOfAlike = [];
        foreach ((int index, ScoreCoefficients weights) in analysis.Weights)
        {
            Relatives relatives = analysis.Fit.Model.Families[index];
            if (
                !relatives.Family.Genotypes.Any
                && relatives.Family.ImportedIbd is not { Count: > 0 }
            )
            {
                continue;
            }

            WorkingCovariance working = weights.Working;
            bool isKnown = assumedOfAlike.TryGetValue(working, out double own);
            foreach ((int a, int b, double relatedness) in relatives.PlacedPairs())
            {
                work.ThrowIfCancelled();
                actual += relatedness * Math.Pow(weights.Score[a * working.Count + b], 2);
                own += isKnown ? 0 : relatedness * working.VarianceOfWeight(a, b);
            }

            assumedOfAlike[working] = own;
            assumed += own;
        }

        return actual > 0 && assumed > 0 ? actual / assumed : 1;
    }

    /// <summary>The normal-theory tests have their own warning, from the trait's moments.</summary>
    public static void WarnIfTooSmall(QuantitativeAnalysis analysis, Work work)
    {
        VarianceModel model = analysis.Fit.Model;
        if (analysis.Statistic != Statistic.HigherMoment || model.Population.IsFixed)
        {
            return;
        }

        // The square of a product of two normals has a variance of 8.
        int pairs = model.Families.Sum(family => family.VaryingPairs.Count);
        double error = Math.Sqrt(8.0 / Math.Min(pairs, model.Phenotypes.PersonCount));
        double ratio = Inflation(analysis, work);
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
