using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LinkageSig.Inheritance.Dropped;
using LinkageSig.Numerics;

namespace LinkageSig.Inheritance.Sampled;

/// <summary>
/// A trait's likelihood ratio along a grid. For each path it is summed, by peeling, over the
/// inheritance at the trait locus, given that at the markers on either side (Lange and Sobel 1991).
/// </summary>
internal sealed class RatioTally(TraitPeeler trait, GridBridge bridge) : ITally<RatioTally>
{
    private readonly TraitLikelihood likelihood = new(trait);
    private readonly PickRows atGrid = new(bridge.Count, trait.Descent.SlotCount);
    private readonly double[] sums = new double[bridge.Count];
    private readonly double[] ratios = new double[bridge.Count];
    private readonly double[] largest = new double[bridge.Count];
    private readonly double[] annealedSums = new double[bridge.Count];
    private readonly double[] annealedSquares = new double[bridge.Count];
    private readonly int[] annealings = new int[bridge.Count];
    private readonly int[] annealingSteps = new int[bridge.Count];
    private int draws;

    private double[] Positions => bridge.Positions;

    /// <summary>Longer chains are no remedy where rare vectors carry the ratio.</summary>
    public static double Disagreement(RatioTally[] chains)
    {
        double[] errors = ChainAgreement.ByPosition(chains, Pool);
        return errors.Zip(HaveLeverage(chains), (error, isRare) => isRare ? 0 : error).Max();
    }

    public static int[] Doubtful(RatioTally[] chains, int strictness)
    {
        double[] errors = ChainAgreement.ByPosition(chains, Pool);
        bool[] haveLeverage = HaveLeverage(chains);
        bool IsDoubtful(int point) =>
            chains[0].annealingSteps[point] == 0
                ? haveLeverage[point]
                : strictness * errors[point] > 1 && IsAnnealingNoisy(chains, point);

        return [.. Enumerable.Range(0, errors.Length).Where(IsDoubtful)];
    }

    /// <summary>[position]. Annealing replaces the plain mean wherever it has been done.</summary>
    public static double[] Pool(RatioTally[] chains) =>
        [.. chains[0].sums.Select((_, point) => chains.Average(chain => chain.MeanAt(point)))];

    public void Examine(Examination what, PickRows path, RandomStream random, Work work)
    {
        bridge.Draw(path, random, atGrid, ..);
        foreach (int point in what.Points)
        {
            // A slower annealing is more precise, and so counts for more.
            RatioAnnealer annealer = new(
                bridge.Loci,
                what.Planner,
                likelihood,
                Positions[point],
                work
            );
            double ratio = annealer.Estimate(path, atGrid[point], what.Steps, random);
            annealedSums[point] += what.Steps * ratio;
            annealedSquares[point] += what.Steps * ratio * ratio;
            annealings[point]++;
            annealingSteps[point] += what.Steps;
        }
    }

    public void Record(PickRows path, RandomStream random)
    {
        Peel(path, random, 0, bridge.Count);
        Add(ratios);
    }

    /// <remarks>Only the meioses that cannot be peeled are drawn, so a few draws serve.</remarks>
    public void Record(PickChances chances, int draws, RandomStream random)
    {
        foreach (
            PickRows eldest in trait.DrawnOften > 0 ? chances.Draw(draws / 8, random) : [atGrid]
        )
        {
            Add(chances.Ratios(trait, likelihood, eldest));
        }
    }

    /// <summary>
    /// [position]: whether a ratio was seen nearby that is notable, and so far above the mean here
    /// that the vectors which give it could matter without having been drawn.
    /// </summary>
    private static bool[] HaveLeverage(RatioTally[] chains)
    {
        const double Notable = 1;
        const double NearbyCentimorgans = 3;
        double leverage = Math.Max(10, chains.Sum(chain => chain.draws) / 20.0);
        double[] positions = chains[0].Positions;
        double[] means = Pool(chains);
        var have = new bool[positions.Length];
        for (int seen = 0; seen < positions.Length; seen++)
        {
            double most = chains.Max(chain => chain.largest[seen]);
            for (int point = 0; most > Notable && point < positions.Length; point++)
            {
                bool isNear = Math.Abs(positions[point] - positions[seen]) <= NearbyCentimorgans;
                have[point] |= (isNear || means[point] > Notable) && most > leverage * means[point];
            }
        }

        return have;
    }

    /// <summary>Chains that each repeat their own answer gain nothing from more annealing.</summary>
    private static bool IsAnnealingNoisy(RatioTally[] chains, int point)
    {
        const double NotableShare = 0.1;
        int repeats = chains[0].annealings[point] - 1;
        double mean = chains.Average(chain => chain.MeanAt(point));
        double between = chains.Average(chain => Math.Pow(chain.MeanAt(point) - mean, 2));
        double within = chains.Average(chain =>
            chain.annealedSquares[point] / chain.annealingSteps[point]
            - Math.Pow(chain.MeanAt(point), 2)
        );
        return repeats == 0 || within / repeats > NotableShare * between;
    }

    private void Add(double[] drawn)
    {
        for (int point = 0; point < sums.Length; point++)
        {
            sums[point] += drawn[point];
            largest[point] = Math.Max(largest[point], drawn[point]);
        }

        draws++;
    }

    private double MeanAt(int point) =>
        annealingSteps[point] > 0
            ? annealedSums[point] / annealingSteps[point]
            : sums[point] / draws;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Peel(PickRows path, RandomStream random, int point, int end)
    {
        int[] meioses = trait.Descent.Meioses;
        ulong[] drawn = PickRows.Mask(trait.Descent.SlotCount, meioses.Take(trait.DrawnOften));
        if (trait.DrawnOften > 0)
        {
            bridge.Draw(path, random, atGrid, point..end);
        }

        Span<float> chances = stackalloc float[LaneElimination.LaneCount];
        while (point < end)
        {
            int count = 1;
            while (
                count < chances.Length
                && point + count < end
                && atGrid.Agree(point, point + count, drawn)
            )
            {
                count++;
            }

            foreach (int slot in meioses.AsSpan(trait.DrawnOften))
            {
                for (int lane = 0; lane < count; lane++)
                {
                    chances[lane] = bridge.Chance(path, point + lane, slot);
                }

                likelihood.Chances[slot] = Vector512.Create<float>(chances);
            }

            Vector512<float> peeled = likelihood.Compute(atGrid[point], trait.DrawnOften, [])[0];
            for (int lane = 0; lane < count; lane++)
            {
                ratios[point++] = likelihood.Ratio(peeled, lane);
            }
        }
    }
}
