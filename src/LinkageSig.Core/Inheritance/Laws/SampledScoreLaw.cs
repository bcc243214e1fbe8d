using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Laws;

/// <summary>
/// A score's law from a weighted sample of inheritance vectors: Ängquist and Hössjer's (15), with
/// importance sampling.
/// </summary>
internal sealed class SampledScoreLaw : ScoreLaw
{
    // A constant score varies this little, relative to its size, through rounding alone.
    private const double Rounding = 1e-9;

    // They give a scan's standard deviation to about half of one percent.
    private const int VectorsForScan = 50_000;

    private readonly double[] meiosisRates;
    private readonly LawSample sample;
    private (double, double)? searchedRange;

    /// <param name="rates">Null when the crossover rate is not wanted.</param>
    public SampledScoreLaw(
        SharingPaths paths,
        DescentScore score,
        BySex? rates,
        LawSample sample,
        Work work
    )
        : base(score)
    {
        (Paths, this.sample) = (paths, sample);
        meiosisRates = rates is { } perMorgan
            ? Array.ConvertAll(paths.Meioses, slot => RateIn(paths.Descent, slot, perMorgan))
            : [];
        Draw[] draws = Sample(raw => raw, work);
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
                .Select(alike => (Standardise(alike.Key), alike.Sum() / total)),
        ];
    }

    public override IReadOnlyList<(double Z, double Probability)> Outcomes { get; }

    public override Estimate CrossoverRate { get; }

    public override (double Lowest, double Highest) Range =>
        searchedRange ?? (Outcomes.Min(outcome => outcome.Z), Outcomes.Max(outcome => outcome.Z));

    public override bool IsExact => false;

    public SharingPaths Paths { get; }

    public override double Mean { get; }

    public override double Deviation { get; }

    /// <summary>
    /// A law that depends on the pedigree alone, with its range found by a search.
    /// </summary>
    public static SampledScoreLaw ForScan(ShapeGroup group, DescentScore score, Work work)
    {
        SharingPaths paths = new(group.Descent, group.Labelled);
        SampledScoreLaw law = new(paths, score, null, new LawSample(VectorsForScan, 0, 0), work);
        if (!law.IsConstant)
        {
            double Extreme(int sign) =>
                law.Standardise(
                    ScoreRange.Extreme(law.NewWalk(), paths.Meioses.Length, sign, work)
                );
            (double lowest, double highest) = law.Range;
            law.searchedRange = (Math.Min(lowest, Extreme(-1)), Math.Max(highest, Extreme(1)));
        }

        return law;
    }

    public InheritanceWalk NewWalk() => new(Paths, Score);

    public override double CrossoverRateOf(Func<double, double> transform, Work work)
    {
        Draw[] draws = Sample(raw => transform(Standardise(raw)), work);
        return draws.Sum(draw => draw.Weight * draw.Jumps) / 4 / draws.Sum(draw => draw.Weight);
    }

    /// <param name="transform">The function of the raw score whose jumps are summed.</param>
    private Draw[] Sample(Func<double, double> transform, Work work)
    {
        var draws = new Draw[sample.Vectors];
        work.For(
            draws.Length,
            () => (Walk: NewWalk(), Tilt: new SharingTilt(Paths)),
            (index, scratch) =>
            {
                RandomStream random = new(sample.Seed, index, sample.Substream);
                double weight = scratch.Tilt.Drop(scratch.Walk, random);
                double raw = scratch.Walk.Score();
                draws[index] = new Draw(
                    weight,
                    raw,
                    SquaredJumps(scratch.Walk, raw, transform, work)
                );
                if (index % 256 == 0)
                {
                    work.Progress("Sampling inheritance vectors", (double)index / draws.Length);
                }
            }
        );
        return draws;
    }

    /// <summary>
    /// The f of Ängquist and Hössjer (14), with each jump counted twice at its upper end, where the
    /// sample is dense, and not at its lower.
    /// </summary>
    private double SquaredJumps(
        InheritanceWalk walk,
        double raw,
        Func<double, double> transform,
        Work work
    )
    {
        double sum = 0;
        double level = transform(raw);
        for (int meiosis = 0; meiosis < meiosisRates.Length; meiosis++)
        {
            work.ThrowIfCancelled();
            double fall = walk.CrossOver(meiosis)
                ? Math.Max(0, level - transform(walk.Score()))
                : 0;
            walk.CrossOver(meiosis);
            sum += 2 * meiosisRates[meiosis] * fall * fall;
        }

        return sum;
    }

    private readonly record struct Draw(double Weight, double Score, double Jumps);
}

/// <summary>How many inheritance vectors to draw, and from which random stream.</summary>
internal sealed record LawSample(int Vectors, int Seed, long Substream);
