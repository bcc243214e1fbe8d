using LinkageSig.Significance.Analytic;
using MathNet.Numerics;

namespace LinkageSig.Significance;

/// <summary>How much of a genome the p-values allow for.</summary>
/// <param name="Length">In cM.</param>
/// <param name="Stretches">The number of unbroken runs of positions.</param>
internal sealed record Search(double Length, int Stretches)
{
    // The human autosomes span about 3,500 cM, and a sparse map misses their ends.
    private const double ShortestGenome = 2500;

    public bool IsPartOfGenome => Length < ShortestGenome;

    /// <summary>A formula's own genome, or else all that any of the curves covers.</summary>
    public static Search Of(IReadOnlyList<Curve> curves, GenomewideNull distribution)
    {
        double Setting(string name) =>
            distribution.Extras.FirstOrDefault(extra => extra.Name == name).Value;
        if (Setting("ChromosomeCount") is > 0 and double count)
        {
            return new Search(Setting("GenomeLength"), (int)count);
        }

        double length = 0;
        int stretches = 0;
        foreach (IGrouping<int, Curve> chromosome in curves.GroupBy(curve => curve.Chromosome))
        {
            double reached = double.NegativeInfinity;
            foreach ((double start, double end) in chromosome.SelectMany(RunsOf).Order())
            {
                stretches += start > reached ? 1 : 0;
                length += Math.Max(0, end - Math.Max(start, reached));
                reached = Math.Max(reached, end);
            }
        }

        return new Search(length, stretches);
    }

    /// <summary>
    /// The p-value that a level would have had in a scan of the human autosomes; null when this was
    /// one. Peaks are a Poisson process, so 1 − p is raised to the ratio of their expected numbers.
    /// </summary>
    public double? WholeGenomePValue(double p, double chiSquare)
    {
        if (!IsPartOfGenome)
        {
            return null;
        }

        Search whole = new(Genome.Human.Length, Genome.Human.Count);
        double ratio = Math.Max(1, whole.Tests(chiSquare) / Tests(chiSquare));
        return p >= 1 ? 1 : -SpecialFunctions.Expm1(ratio * SpecialFunctions.Log1p(-p));
    }

    /// <summary>
    /// A coarser grid of the same stretch is no break, so a run ends only where rows were left out
    /// for longer than a peak is wide.
    /// </summary>
    private static IEnumerable<(double Start, double End)> RunsOf(Curve curve)
    {
        const double WidestStep = 20;
        double[] positions = curve.Positions;
        bool BreaksBefore(int i) =>
            curve.Loci is { } loci
            && loci[i].PointIndex > loci[i - 1].PointIndex + 1
            && positions[i] - positions[i - 1] > WidestStep;

        int first = 0;
        for (int next = 1; next <= positions.Length; next++)
        {
            if (next == positions.Length || BreaksBefore(next))
            {
                yield return (positions[first], positions[next - 1]);
                first = next;
            }
        }
    }

    /// <summary>Lander and Kruglyak's C + 2ρGz², with the crossover rate of sibs.</summary>
    private double Tests(double chiSquare) =>
        Stretches + 2 * PairwiseRate.OfSibs * Length / 100 * Math.Max(0, chiSquare);
}
