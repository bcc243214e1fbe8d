using System.Runtime.CompilerServices;
using LinkageSig.Inheritance;
using LinkageSig.Numerics;
using LinkageSig.Scans.Npl;

namespace LinkageSig.Significance.Analytic;

/// <summary>A score's law from every inheritance vector, up to founder symmetry: Ängquist and Hössjer's (12) and (24).</summary>
internal sealed class ExactScoreLaw : FamilyScoreLaw
{
    private readonly ScoreTable table;
    private double[]? scoreOfVector;

    public ExactScoreLaw(AffectedPedigree family, LawOptions options, Work work)
    {
        InheritanceSpace space = new(family.Pedigree);
        table = new ScoreTable(space, family.Affected, options.Statistic, work);
        Outcomes = [.. table.Scores.Zip(table.Probabilities)];

        List<int> masks = [];
        double rate = 0;
        foreach (Meiosis meiosis in space.Meioses)
        {
            work.ThrowIfCancelled();
            double jump = MeanSquaredJump(table.ClassOf, table.Scores, meiosis.Mask);
            rate += options.RateIn(family.Pedigree[meiosis.Parent]) * jump / 4;
            if (jump > 0)
            {
                masks.Add(meiosis.Mask);
            }
        }

        CrossoverRate = new Estimate(rate);
        Masks = masks;
    }

    public override IReadOnlyList<(double Z, double Probability)> Outcomes { get; }

    public override Estimate CrossoverRate { get; }

    /// <summary>What a crossover does to the vector, for each meiosis in which one can change the score.</summary>
    public IReadOnlyList<int> Masks { get; }

    public double[] ScoreOfVector =>
        scoreOfVector ??= Array.ConvertAll(table.ClassOf, scoreClass => table.Scores[scoreClass]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double MeanSquaredJump(int[] classOf, double[] scores, int mask)
    {
        // A jump is as large one way as the other, so only the vectors without the mask's lowest bit are visited.
        int bit = mask & -mask;
        double sum = 0;
        for (
            int vector = 0;
            mask != 0 && vector < classOf.Length;
            vector = ((vector | bit) + 1) & ~bit
        )
        {
            double jump = scores[classOf[vector]] - scores[classOf[vector ^ mask]];
            sum += jump * jump;
        }

        return 2 * sum / classOf.Length;
    }
}
