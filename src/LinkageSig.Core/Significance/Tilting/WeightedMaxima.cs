using System.Numerics.Tensors;
using LinkageSig.Numerics;

namespace LinkageSig.Significance.Tilting;

/// <summary>
/// The maxima of tilted chromosomes, highest first, with the weights that undo the tilts.
/// </summary>
/// <remarks>
/// The weights of one chromosome's maxima beyond a level add up to its chance q of reaching it.
/// Chromosomes are independent without linkage, so the genome's is 1 − Π(1 − q).
/// </remarks>
internal sealed class WeightedMaxima
{
    private readonly int chromosomes;
    private readonly double squaredWeights;

    /// <param name="counts">[proposal]: how many of the draws it was expected to make.</param>
    public WeightedMaxima(IEnumerable<TiltedDraw> draws, double[] counts, int chromosomes)
    {
        this.chromosomes = chromosomes;
        Draws = [.. draws.OrderByDescending(draw => draw.Maximum)];
        Weights = Array.ConvertAll(Draws, draw => 1 / TensorPrimitives.Dot(draw.Densities, counts));

        // Each chromosome's weights should add up to 1. The large ones, which made the difference,
        // take it up as a control variate, and those of the far tail stay as they are.
        squaredWeights = TensorPrimitives.SumOfSquares<double>(Weights);
        double slope = (chromosomes - TensorPrimitives.Sum<double>(Weights)) / squaredWeights;
        Balanced = Array.ConvertAll(Weights, weight => weight * Math.Max(0, 1 + slope * weight));
    }

    public TiltedDraw[] Draws { get; }

    /// <summary>One over the density of the whole mixture: Veach's balance heuristic.</summary>
    public double[] Weights { get; }

    private double[] Balanced { get; }

    public int CountReaching(double level)
    {
        int first = Array.FindIndex(Draws, draw => !SampledNull.Reaches(draw.Maximum, level));
        return first < 0 ? Draws.Length : first;
    }

    /// <summary>The genome's chance of a maximum among the highest so many.</summary>
    public Estimate Chance(int highest)
    {
        double[] chances = ByChromosome(highest);
        double p = OfGenome(chances);

        // The delta method, on what the control variate leaves of each draw's term.
        double[] slopes =
        [
            .. chances.Select((_, c) => 1 - OfGenome([.. chances.Where((_, other) => other != c)])),
        ];
        double Term(int i) => i < highest ? Weights[i] * slopes[Draws[i].Chromosome] : 0;
        IEnumerable<int> all = Enumerable.Range(0, Draws.Length);
        double control = all.Sum(i => Term(i) * Weights[i]) / squaredWeights;

        // Terms are taken relative to p, or their squares could underflow.
        double[] residuals = [.. all.Select(i => (Term(i) - control * Weights[i]) / p)];
        double sum = residuals.Sum();
        double variance =
            TensorPrimitives.SumOfSquares<double>(residuals) - sum * sum / Draws.Length;
        return p > 0 ? new Estimate(p, p * Math.Sqrt(Math.Max(0, variance))) : default;
    }

    /// <summary>The highest maximum whose chance is more than alpha, or else the lowest.</summary>
    public double Quantile(double alpha)
    {
        int low = 0;
        int high = Draws.Length - 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            bool isLikelier = OfGenome(ByChromosome(middle + 1)) > alpha;
            (low, high) = isLikelier ? (low, middle) : (middle + 1, high);
        }

        return Draws[low].Maximum;
    }

    /// <summary>1 − Π(1 − q), in a form that keeps the digits of small chances.</summary>
    private static double OfGenome(double[] chances) =>
        chances.Aggregate(0.0, (any, chance) => any + (1 - any) * chance);

    private double[] ByChromosome(int highest)
    {
        var chances = new double[chromosomes];
        for (int i = 0; i < highest; i++)
        {
            chances[Draws[i].Chromosome] += Balanced[i];
        }

        return highest == Draws.Length
            ? Array.ConvertAll(chances, _ => 1.0)
            : Array.ConvertAll(chances, chance => Math.Min(1, chance));
    }
}
