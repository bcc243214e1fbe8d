using LinkageSig.Inheritance.Multipoint;

namespace LinkageSig.Scans.Npl;

/// <summary>The weighted sharing score of one group of like families.</summary>
internal sealed class NplGroup
{
    // In larger families the score has too many terms for interpolation to save anything.
    private const int MostInterpolatedBits = 12;

    private readonly Lazy<MeanSummary> mean;

    public NplGroup(ShapeGroup shape, ScoreTable table, double weight)
    {
        (Shape, Table, Weight) = (shape, table, weight);
        Scores = [.. table.Scores.Select(score => weight * score)];
        (Lowest, Highest) = (Scores.Min(), Scores.Max());
        float[] byVector = Array.ConvertAll(table.ClassOf, scoreClass => (float)Scores[scoreClass]);
        mean = new(() =>
            new MeanSummary(byVector)
            {
                Bandwidth =
                    shape.Space.Bits > MostInterpolatedBits
                        ? null
                        : Bandwidth.Of(shape.Space, WalshTerms(table)),
            }
        );
        MeanAndClasses = new MeanSummary(byVector, new VectorClasses(table.ClassOf, Scores.Length));
    }

    public ShapeGroup Shape { get; }

    public ScoreTable Table { get; }

    public double Weight { get; }

    public int FamilyCount => Shape.Members.Length;

    /// <summary>[class]: the standardised score times the weight.</summary>
    public double[] Scores { get; }

    public double Lowest { get; }

    public double Highest { get; }

    /// <summary>All that the NPL score and the linear model need.</summary>
    public MeanSummary Mean => mean.Value;

    public MeanSummary MeanAndClasses { get; }

    /// <summary>The masks at which the score's Walsh transform is not 0. It needs double precision to tell.</summary>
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
