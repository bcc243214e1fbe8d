using LinkageSig.Inheritance.Dropped;
using LinkageSig.Numerics;

namespace LinkageSig.Inheritance.Sampled;

/// <summary>How often a score of descent took each of its values, along a grid.</summary>
internal sealed class ScoreTally : ITally<ScoreTally>
{
    private readonly WeightedScore score;
    private readonly GridBridge bridge;
    private readonly VectorScorer scorer;
    private readonly PickRows atGrid;
    private readonly Dictionary<double, int>[] counts;
    private readonly double[] sums;
    private int draws;

    public ScoreTally(WeightedScore score, GridBridge bridge)
    {
        (this.score, this.bridge, scorer) = (score, bridge, new VectorScorer(score));
        atGrid = new PickRows(bridge.Count, score.Group.Descent.SlotCount);
        counts = [.. bridge.Positions.Select(_ => new Dictionary<double, int>())];
        sums = new double[bridge.Count];
    }

    /// <summary>Judged as the likelihood ratio of the linear model at its largest effect.</summary>
    public static double Disagreement(ScoreTally[] chains)
    {
        double lowest = chains[0].score.Law.Range.Lowest;
        return ChainAgreement.OfRatios(chains, some =>
            Array.ConvertAll(Pool(some), z => Math.Max(1, 1 - z / lowest))
        );
    }

    /// <summary>[position]: the mean standardised score.</summary>
    public static double[] Pool(ScoreTally[] chains)
    {
        double draws = chains.Sum(chain => chain.draws);
        return [.. chains[0].sums.Select((_, point) => chains.Sum(c => c.sums[point]) / draws)];
    }

    /// <summary>The standardised scores at one position, with their shares of the draws.</summary>
    public static (double Z, double Probability)[] OutcomesAt(ScoreTally[] chains, int point)
    {
        double draws = chains.Sum(chain => chain.draws);
        return
        [
            .. chains
                .SelectMany(chain => chain.counts[point])
                .GroupBy(count => count.Key, count => count.Value)
                .Select(alike => (alike.Key, alike.Sum() / draws)),
        ];
    }

    public void Record(PickRows path, RandomStream random)
    {
        bridge.Draw(path, random, atGrid, ..);
        Add(atGrid);
    }

    public void Record(PickChances chances, int draws, RandomStream random) =>
        Array.ForEach(chances.Draw(draws, random), Add);

    private void Add(PickRows vectors)
    {
        foreach ((int point, double z) in scorer.Score(vectors).Index())
        {
            counts[point][z] = counts[point].GetValueOrDefault(z) + 1;
            sums[point] += z;
        }

        draws++;
    }
}
