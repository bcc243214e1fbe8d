using LinkageSig.Numerics;
using LinkageSig.Scans;

namespace LinkageSig.Significance.Analytic;

/// <summary>A score's law from a weighted sample of inheritance vectors: Ängquist and Hössjer's (15), with importance sampling.</summary>
internal sealed class SampledScoreLaw : FamilyScoreLaw
{
    /// <summary>With more, the square of the highest S_all overflows.</summary>
    public const int MostAffectedForAll = 100;

    // A constant score varies this little, relative to its size, through rounding alone.
    private const double Rounding = 1e-9;

    private readonly Statistic statistic;

    public SampledScoreLaw(AffectedPedigree family, LawOptions options, Work work)
    {
        statistic = options.Statistic;
        Descent = new Descent(family);
        double[] rates =
        [
            .. Descent.Meioses.Select((_, meiosis) => options.RateIn(Descent.ParentOf(meiosis))),
        ];
        var draws = new Draw[options.Vectors];

        // Each shape has its own draws, apart from those of other shapes and of a simulated genome with the same seed.
        long substream = (long)default(Fingerprint).Add(family.Key(options)).Value;
        work.For(
            draws.Length,
            () => (Walk: NewWalk(), Tilt: new SharingTilt(Descent)),
            (index, scratch) =>
            {
                double weight = scratch.Tilt.Drop(
                        scratch.Walk,
                        new RandomStream(options.Seed, index, substream)
                    ),
                    score = scratch.Walk.Score();
                draws[index] = new Draw(
                    weight,
                    score,
                    SquaredJumps(scratch.Walk, score, rates, work)
                );
                if (index % 256 == 0)
                {
                    work.Progress("Sampling inheritance vectors", (double)index / draws.Length);
                }
            }
        );

        double total = draws.Sum(draw => draw.Weight);
        Mean = draws.Sum(draw => draw.Weight * draw.Score) / total;
        double Square(Draw draw) => (draw.Score - Mean) * (draw.Score - Mean);
        double squares = draws.Sum(draw => draw.Weight * Square(draw));
        Deviation = Math.Sqrt(squares / total);
        if (Deviation <= Rounding * Mean)
        {
            Outcomes = [(0, 1)];
            return;
        }

        // ρ is a ratio of two means over the same draws, and its error is the delta method's.
        double rate = draws.Sum(draw => draw.Weight * draw.Jumps) / 4 / squares;
        CrossoverRate = new Estimate(
            rate,
            Math.Sqrt(
                draws.Sum(draw =>
                    Math.Pow(draw.Weight * (draw.Jumps / 4 - rate * Square(draw)) / squares, 2)
                )
            )
        );
        Outcomes =
        [
            .. draws
                .GroupBy(draw => draw.Score, draw => draw.Weight)
                .Select(alike => ((alike.Key - Mean) / Deviation, alike.Sum() / total)),
        ];
    }

    public override IReadOnlyList<(double Z, double Probability)> Outcomes { get; }

    public override Estimate CrossoverRate { get; }

    public Descent Descent { get; }

    /// <summary>Of the raw score S.</summary>
    public double Mean { get; }

    public double Deviation { get; }

    public InheritanceWalk NewWalk() => new(Descent, statistic);

    /// <summary>The f of (14), with each jump counted twice at its upper end, where the sample is dense, and not at its lower.</summary>
    private static double SquaredJumps(
        InheritanceWalk walk,
        double score,
        double[] rates,
        Work work
    )
    {
        double sum = 0;
        for (int meiosis = 0; meiosis < rates.Length; meiosis++)
        {
            work.ThrowIfCancelled();
            double fall = walk.CrossOver(meiosis) ? Math.Max(0, score - walk.Score()) : 0;
            walk.CrossOver(meiosis);
            sum += 2 * rates[meiosis] * fall * fall;
        }

        return sum;
    }

    private readonly record struct Draw(double Weight, double Score, double Jumps);
}
