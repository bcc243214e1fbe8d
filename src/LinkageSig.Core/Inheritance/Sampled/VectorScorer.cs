using System.Runtime.CompilerServices;

namespace LinkageSig.Inheritance.Sampled;

/// <summary>Scores inheritance vectors, of which neighbours are often alike. For one thread.</summary>
internal sealed class VectorScorer
{
    private readonly WeightedScore score;
    private readonly int[] people;
    private readonly StrandScorer scorer;

    public VectorScorer(WeightedScore score)
    {
        (this.score, people) = (score, score.Group.Labelled);
        scorer = score.Law.Score(score.Group.Descent, people);
    }

    /// <summary>[vector]: the standardised score, without its weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Score(PickRows vectors)
    {
        GridStrands strands = new(score.Group.Descent, vectors);
        (double lowest, double highest) = score.Law.Range;
        var carried = new int[2 * people.Length];
        var scores = new double[vectors.Count];
        for (int point = 0; point < scores.Length; point++)
        {
            bool isNew = point == 0;
            for (int i = 0; i < carried.Length; i++)
            {
                int strand = strands[2 * people[i / 2] + i % 2, point];
                isNew |= strand != carried[i];
                carried[i] = strand;
            }

            // The range of a large family's score comes from a search, which a draw might beat.
            scores[point] = isNew
                ? Math.Clamp(score.Law.Standardise(scorer(carried)), lowest, highest)
                : scores[point - 1];
        }

        return scores;
    }
}
