using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Significance;
using LinkageSig.Significance.Tilting;

namespace LinkageSig.Validation;

/// <summary>
/// Many tilted chromosomes that are scored from their clues, of which a few also get markers and
/// chains. Those measure the difference between the two, which has far less error than either.
/// </summary>
internal sealed class PairedDraws
{
    private const int Pilots = 500;
    private const int Cheap = 3000;

    private readonly WeightedMaxima sample;

    // The weight of a pair near the level.
    private readonly double step;

    // Each with its share of the null distribution, over its chance of being chosen.
    private readonly (double Weight, double Clues, double Chains)[] pairs;

    /// <param name="request">Of one scan of one chromosome.</param>
    /// <param name="level">The chains run mostly where the clues come near it.</param>
    public PairedDraws(NullRequest request, double level, int count, Run run)
    {
        TiltedDropper dropper = TiltedDropper.For(request, run.Work)!;
        MixturePlanner planner = new(dropper);
        WeightedMaxima Weigh(TiltedDraw[] draws, double[] shares) =>
            new(draws, Array.ConvertAll(shares, share => share * draws.Length), 1);

        WeightedMaxima pilot = Weigh(
            run.Each("pilot", Pilots, (i, work) => dropper.Draw(-1 - i, planner.First, work)),
            planner.First
        );
        Shortfall wanted = new(pilot.CountReaching(level), 1);
        double[] mixture = planner.Next(pilot, [wanted], Cheap, run.Work);
        TiltedDraw[] drawn = run.Each("clues", Cheap, (i, work) => dropper.Draw(i, mixture, work));
        sample = Weigh(drawn, mixture);

        double[] interest = Interest(level);
        step = interest.Sum() / count;
        int[] chosen = [.. EveryStep(interest, step)];
        Scan scan = request.Scans[0].Scan;
        pairs = run.Each("chains", chosen.Length, (i, work) =>
        {
            int rank = chosen[i];
            int replicate = Array.IndexOf(drawn, sample.Draws[rank]);
            Family[] typed = dropper.Simulate(replicate, mixture, typesAll: true).Copies[
                scan.Study
            ];
            return (
                sample.Weights[rank] / Math.Min(1, interest[rank] / step),
                sample.Draws[rank].Maximum,
                ByChains(scan, typed, work)
            );
        });
    }

    /// <summary>The chance that the sampler reaches a level on the chromosome.</summary>
    public Estimate ChanceByChains(double level)
    {
        Estimate byClues = sample.Chance(sample.CountReaching(level));
        double[] gaps = Array.ConvertAll(pairs, pair =>
            pair.Weight * ((pair.Chains >= level ? 1 : 0) - (pair.Clues >= level ? 1 : 0))
        );

        // One more pair than was seen is taken to disagree, so that none does not mean no error.
        double error = Math.Sqrt(gaps.Append(step).Sum(gap => gap * gap));
        return new Estimate(byClues.Value + gaps.Sum(), double.Hypot(byClues.StandardError, error));
    }

    private static double ByChains(Scan scan, Family[] typed, Work work)
    {
        Family[] families = Array.ConvertAll(typed, copy => copy with { Dropped = null });
        ChromosomeData data = scan.Plan.Load(
            scan.Plan.Grids[0],
            families,
            ScanDetail.StatisticOnly,
            work
        );
        return scan
            .Analysis.Evaluate(data, ScanDetail.StatisticOnly, work)
            .Points.Max(p => p.ChiSquare);
    }

    /// <summary>A systematic sample, with chances in proportion to size.</summary>
    private static IEnumerable<int> EveryStep(double[] sizes, double step)
    {
        double sum = step / 2;
        foreach ((int index, double size) in sizes.Index())
        {
            if ((sum += Math.Min(size, step)) >= step)
            {
                sum -= step;
                yield return index;
            }
        }
    }

    /// <summary>[rank]: a draw's weight, damped below the level by how much commoner it is.</summary>
    private double[] Interest(double level)
    {
        double atLevel = sample.Weights.Take(sample.CountReaching(level)).Sum();
        double above = 0;
        return Array.ConvertAll(sample.Weights, weight =>
            weight * Math.Min(1, Math.Pow(atLevel / (above += weight), 1.5))
        );
    }
}
