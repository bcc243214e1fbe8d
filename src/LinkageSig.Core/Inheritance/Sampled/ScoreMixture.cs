namespace LinkageSig.Inheritance.Sampled;

/// <summary>The law of a weighted score, as values with their chances.</summary>
internal sealed class ScoreMixture((double Z, double Probability)[] outcomes, double weight)
{
    // Bins of this width in asinh Z change log E[exp(δ Z)] by far less than sampling does.
    private const double BinWidth = 0.01;

    private readonly double lowest = weight * outcomes.Min(outcome => outcome.Z);
    private readonly double highest = weight * outcomes.Max(outcome => outcome.Z);

    public static ScoreMixture Unlinked(WeightedScore score)
    {
        List<(double Z, double Probability)> outcomes = [.. score.Law.Outcomes];

        // A sampled law may have missed an extreme, which at least one vector has.
        double oneVector = Math.Pow(2, -score.Group.Descent.Bits);
        (double lowest, double highest) = score.Law.Range;
        outcomes.AddRange(
            new[] { lowest, highest }
                .Where(extreme => !outcomes.Exists(outcome => outcome.Z == extreme))
                .Select(extreme => (extreme, oneVector))
                .ToArray()
        );
        return new ScoreMixture(
            [
                .. outcomes
                    .GroupBy(o => (o.Z == highest, Math.Round(Math.Asinh(o.Z) / BinWidth)))
                    .Select(bin => (Bin: bin, Probability: bin.Sum(o => o.Probability)))
                    .Select(each =>
                        (
                            each.Bin.Sum(o => o.Z * o.Probability) / each.Probability,
                            each.Probability
                        )
                    ),
            ],
            score.Weight
        );
    }

    /// <summary>log E[exp(δ w Z)], and its first two derivatives in δ.</summary>
    public (double Value, double Slope, double Curvature) Cumulant(double delta)
    {
        double extreme = delta < 0 ? lowest : highest;
        (double total, double first, double second) = (0, 0, 0);
        foreach ((double z, double probability) in outcomes)
        {
            double gap = weight * z - extreme;
            double term = probability * Math.Exp(delta * gap);
            (total, first, second) = (total + term, first + term * gap, second + term * gap * gap);
        }

        double mean = first / total;
        return (delta * extreme + Math.Log(total), extreme + mean, second / total - mean * mean);
    }
}
