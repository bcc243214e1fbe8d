using System.Runtime.CompilerServices;
using LinkageSig.Inheritance.Exact;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Laws;

/// <summary>
/// A score's law from every inheritance vector, up to founder symmetry: Ängquist and Hössjer (12)
/// and (24).
/// </summary>
internal sealed class ExactScoreLaw : ScoreLaw
{
    private readonly List<(int Mask, double Rate)> crossovers = [];
    private double[]? scoreOfVector;

    /// <param name="rates">
    /// Null when the crossover rate is not wanted, as it cannot be with swaps.
    /// </param>
    public ExactScoreLaw(
        InheritanceSpace space,
        int[] affected,
        DescentScore score,
        BySex? rates,
        Work work
    )
        : base(score)
    {
        Table = new ScoreTable(space, affected, score, work);
        Outcomes = [.. Table.Scores.Zip(Table.Probabilities)];
        if (rates is not { } perMorgan)
        {
            return;
        }

        List<int> masks = [];
        double rate = 0;
        foreach (Meiosis meiosis in space.Meioses)
        {
            work.ThrowIfCancelled();
            double jump = MeanSquaredJump(Table.ClassOf, Table.Scores, meiosis.Mask);
            rate += RateIn(space.Descent, meiosis.Slot, perMorgan) * jump / 4;
            if (jump > 0)
            {
                masks.Add(meiosis.Mask);
                crossovers.Add((meiosis.Mask, RateIn(space.Descent, meiosis.Slot, perMorgan)));
            }
        }

        CrossoverRate = new Estimate(rate);
        Masks = masks;
    }

    public override IReadOnlyList<(double Z, double Probability)> Outcomes { get; }

    public override double Mean => Table.Mean;

    public override double Deviation => Table.Deviation;

    public override (double Lowest, double Highest) Range =>
        (Table.Scores.Min(), Table.Scores.Max());

    public override Estimate CrossoverRate { get; }

    public override bool IsExact => true;

    public ScoreTable Table { get; }

    /// <summary>
    /// What a crossover does to the vector, for each meiosis in which one can change the score.
    /// </summary>
    public IReadOnlyList<int> Masks { get; } = [];

    public double[] ScoreOfVector =>
        scoreOfVector ??= Array.ConvertAll(Table.ClassOf, scoreClass => Table.Scores[scoreClass]);

    public override double CrossoverRateOf(Func<double, double> transform, Work work)
    {
        double[] scores = [.. Table.Scores.Select(transform)];
        return crossovers.Sum(crossover =>
        {
            work.ThrowIfCancelled();
            return crossover.Rate * MeanSquaredJump(Table.ClassOf, scores, crossover.Mask) / 4;
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double MeanSquaredJump(int[] classOf, double[] scores, int mask)
    {
        // A jump is as large one way as the other, so only the vectors without the mask's lowest
        // bit are visited.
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
