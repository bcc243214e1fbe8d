namespace LinkageSig.Inheritance.Exact;

/// <summary>One group's weighted score, for every inheritance vector.</summary>
internal sealed class TabulatedScore
{
    // In larger families the score has too many terms for interpolation to save anything.
    private const int MostInterpolatedBits = 12;

    private readonly Lazy<MeanSummary> mean;

    public TabulatedScore(InheritanceSpace space, ScoreTable table, WeightedScore function)
    {
        Table = table;
        FamilyCount = function.Group.Members.Length;
        Scores = [.. table.Scores.Select(score => function.Weight * score)];
        (Lowest, Highest) = (Scores.Min(), Scores.Max());
        float[] byVector = Array.ConvertAll(table.ClassOf, scoreClass => (float)Scores[scoreClass]);
        mean = new(() =>
            new MeanSummary(byVector)
            {
                Bandwidth =
                    space.Bits > MostInterpolatedBits
                        ? null
                        : Bandwidth.Of(space, WalshTerms(table)),
            }
        );
        MeanAndClasses = new MeanSummary(
            byVector,
            new VectorClasses(table.ClassOf, Scores.Length),
            Scores
        );
    }

    public ScoreTable Table { get; }

    public int FamilyCount { get; }

    /// <summary>[class]: the standardised score times the weight.</summary>
    public double[] Scores { get; }

    public double Lowest { get; }

    public double Highest { get; }

    /// <summary>All that the NPL score and the linear model need.</summary>
    public MeanSummary Mean => mean.Value;

    public MeanSummary MeanAndClasses { get; }

    /// <summary>
    /// The masks at which the score's Walsh transform is not 0. It needs double precision to tell.
    /// </summary>
    private static IEnumerable<int> WalshTerms(ScoreTable table)
    {
        double[] terms = Array.ConvertAll(table.ClassOf, scoreClass =>
            table.Scores[scoreClass] / table.ClassOf.Length
        );
        for (int bit = 1; bit < terms.Length; bit *= 2)
        {
            for (int v = 0; v < terms.Length; v = (v + bit + 1) & ~bit)
            {
                (terms[v], terms[v + bit]) = (terms[v] + terms[v + bit], terms[v] - terms[v + bit]);
            }
        }

        return Enumerable.Range(0, terms.Length).Where(mask => Math.Abs(terms[mask]) > 1e-10);
    }
}
