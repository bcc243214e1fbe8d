using System.Numerics;

namespace LinkageSig.Regions;

/// <summary>What the genotypes leave open about one stretch of a person's strand.</summary>
/// <param name="OtherFounders">Those from whom it may as well have come.</param>
/// <param name="IsPhased">False if it may as well have come from the other parent.</param>
/// <param name="Certainty">
/// Of the typed people, the least chance that one carries the strand, or lacks it, as shown.
/// </param>
internal sealed record SegmentDoubts(int[] OtherFounders, bool IsPhased, double Certainty);

/// <summary>Compares the best path with draws from the distribution of paths.</summary>
/// <param name="typed">People of the descent.</param>
internal sealed class PathDoubts(CrossoverPath best, CrossoverPath[] draws, int[] typed)
{
    // An alternative is named if at least this share of the draws take it.
    private const double LeastShare = 0.1;

    // A draw rests on fewer markers, so its crossovers may lie this many cM beyond the flanks.
    private const double Reach = 3;

    private const int PointsPerSegment = 7;

    private readonly int[] typedSlots = [.. typed.SelectMany(i => new[] { 2 * i, 2 * i + 1 })];

    // By the strands of a stretch. [strand]: a bit for each typed person who carries it.
    private readonly Dictionary<int[], BigInteger[]> carriers = [];

    /// <summary>[crossover of the best path]: other slots whose meiosis would do as well.</summary>
    public int[][] OtherMeioses()
    {
        List<int>[] votes = [.. best.Crossovers.Select(_ => new List<int>())];
        foreach (CrossoverPath draw in draws)
        {
            foreach ((int crossover, int slot) in Match(draw))
            {
                votes[crossover].Add(slot);
            }
        }

        // Many meioses can share the doubt, so that each gets few of the draws.
        int[] Others(List<int> slots, int crossover)
        {
            int[] others = [.. slots.Where(slot => slot != best.Crossovers[crossover].Slot)];
            return others.Length >= LeastShare * draws.Length ? [.. others.Distinct().Order()] : [];
        }

        return [.. votes.Select(Others)];
    }

    public SegmentDoubts Of(int slot, double start, double end)
    {
        List<int> founders = [];
        int swapped = 0;
        var mismatches = new int[typed.Length];
        int founder = best.StrandsAt((start + end) / 2)[slot] / 2;
        for (int point = 0; point < PointsPerSegment; point++)
        {
            double position = double.Lerp(start, end, (point + 0.5) / PointsPerSegment);
            BigInteger shown = Carriers(best.StrandsAt(position), slot);
            foreach (CrossoverPath draw in draws)
            {
                int[] strands = draw.StrandsAt(position);
                BigInteger straight = Carriers(strands, slot) ^ shown;
                BigInteger crossed = Carriers(strands, slot ^ 1) ^ shown;
                bool crossedFits = BigInteger.PopCount(crossed) < BigInteger.PopCount(straight);
                bool founderMoved =
                    strands[slot] / 2 != founder && strands[slot ^ 1] / 2 == founder;
                swapped += crossedFits || (founderMoved && crossed == straight) ? 1 : 0;

                // The draw's counterpart is the strand with the same carriers, on either side.
                founders.Add(strands[crossedFits ? slot ^ 1 : slot] / 2);
                for (
                    BigInteger left = crossedFits ? crossed : straight;
                    !left.IsZero;
                    left &= left - 1
                )
                {
                    mismatches[(int)BigInteger.TrailingZeroCount(left)]++;
                }
            }
        }

        double trials = founders.Count;
        IEnumerable<int> others = founders
            .CountBy(other => other)
            .Where(votes => votes.Key != founder && votes.Value >= LeastShare * trials)
            .Select(votes => votes.Key);
        return new SegmentDoubts(
            [.. others.Order()],
            swapped < LeastShare * trials,
            1 - mismatches.DefaultIfEmpty().Max() / trials
        );
    }

    private BigInteger Carriers(int[] strands, int slot)
    {
        if (!carriers.TryGetValue(strands, out BigInteger[]? byStrand))
        {
            byStrand = carriers[strands] = new BigInteger[strands.Length];
            for (int i = 0; i < typedSlots.Length; i++)
            {
                byStrand[strands[typedSlots[i]]] |= BigInteger.One << (i / 2);
            }
        }

        return byStrand[strands[slot]];
    }

    /// <summary>
    /// Pairs crossovers of the best path with those of a draw: first in the same meiosis, and then
    /// the nearest.
    /// </summary>
    private IEnumerable<(int Crossover, int Slot)> Match(CrossoverPath draw)
    {
        IEnumerable<(int Own, int Drawn)> candidates =
            from own in best.Crossovers.Index()
            let first = draw.StretchAt(own.Item.Before.Position - Reach)
            let end = draw.StretchAt(own.Item.After.Position + Reach)
            from drawn in Enumerable.Range(first, end - first)
            let other = draw.Crossovers[drawn]
            where other.Slot == own.Item.Slot || draw.Shows(drawn, typedSlots)
            orderby other.Slot != own.Item.Slot, Math.Abs(other.Position - own.Item.Position)
            select (own.Index, drawn);
        var isOwnTaken = new bool[best.Crossovers.Length];
        var isDrawnTaken = new bool[draw.Crossovers.Length];
        foreach ((int own, int drawn) in candidates)
        {
            if (!isOwnTaken[own] && !isDrawnTaken[drawn])
            {
                isOwnTaken[own] = isDrawnTaken[drawn] = true;
                yield return (own, draw.Crossovers[drawn].Slot);
            }
        }
    }
}
