using System.Numerics;
using LinkageSig.Numerics;

namespace LinkageSig.Inheritance.Sampled;

/// <summary>
/// Starts a family's chains. Behind untyped generations a chain can settle, over a long stretch, in
/// a pattern that fits far worse than another chain's and that no block can leave. It then takes
/// that stretch from the other, before anything is recorded.
/// </summary>
internal sealed class ChainStarts(FamilyLoci loci, BlockPlanner planner, Work work)
{
    // A stretch is stuck if it falls short by so many natural logs, and by so many times what a
    // sweep changes. Patterns that are both plausible differ by less, and are left alone.
    private const double LeastShortfall = 20;
    private const double TimesUsualChange = 3;
    private const int MostRounds = 3;
    private const int SettlingSweeps = 2;

    /// <returns>[chain].</returns>
    public PickRows[] Draw(RandomStream[] streams)
    {
        var paths = new PickRows[streams.Length];
        var fits = new PathFit[streams.Length];
        var changes = new double[streams.Length];
        ForEachChain(streams.Length, (chain, sampler) =>
        {
            paths[chain] = sampler.Start(streams[chain]);
            PathFit before = sampler.Fit(paths[chain]);
            sampler.Sweep(paths[chain], streams[chain]);
            fits[chain] = sampler.Fit(paths[chain]);
            changes[chain] = fits[chain].Shortfall(before).Gain;
        });

        double usualChange = changes.Order().ElementAt(changes.Length / 2);
        double limit = Math.Max(LeastShortfall, TimesUsualChange * usualChange);
        for (int round = 0; round < MostRounds; round++)
        {
            (PickRows Path, PathFit Fit)[] donors = [.. paths.Zip(fits)];
            ForEachChain(streams.Length, (chain, sampler) =>
            {
                if (Mend(donors[chain], donors, limit) is { } mended)
                {
                    for (int sweep = 0; sweep < SettlingSweeps; sweep++)
                    {
                        sampler.Sweep(mended, streams[chain]);
                    }

                    (paths[chain], fits[chain]) = (mended, sampler.Fit(mended));
                }
            });
        }

        return paths;
    }

    /// <returns>A copy with the stuck stretches replaced, or null if there are none.</returns>
    public PickRows? Mend(
        (PickRows Path, PathFit Fit) own,
        (PickRows Path, PathFit Fit)[] donors,
        double limit
    )
    {
        PickRows? mended = null;
        PathFit fit = new([.. own.Fit.Genotypes], [.. own.Fit.Crossovers]);
        foreach ((PickRows path, PathFit better) in donors.OrderByDescending(d => d.Fit.Total))
        {
            while (
                fit.Shortfall(better) is var (stretch, gain)
                && gain > limit
                && better.TotalOver(stretch) > fit.TotalOver(stretch)
            )
            {
                if (mended is null)
                {
                    mended = new(loci.Count, loci.Descent.SlotCount);
                    own.Path.CopyTo(mended);
                }

                Splice(path, stretch, mended);
                better.Genotypes.AsSpan(stretch).CopyTo(fit.Genotypes.AsSpan(stretch));
                better.Crossovers.AsSpan(stretch).CopyTo(fit.Crossovers.AsSpan(stretch));
            }
        }

        return mended;
    }

    private static int Distance(ReadOnlySpan<ulong> first, ReadOnlySpan<ulong> second)
    {
        int count = 0;
        for (int word = 0; word < first.Length; word++)
        {
            count += BitOperations.PopCount(first[word] ^ second[word]);
        }

        return count;
    }

    private void ForEachChain(int count, Action<int, DescentSampler> run) =>
        work.For(count, () => new DescentSampler(loci, planner, work), run);

    private void Splice(PickRows donor, Range stretch, PickRows path)
    {
        (int start, int end) = (stretch.Start.Value, stretch.End.Value);
        for (int locus = start; locus < end; locus++)
        {
            donor[locus].CopyTo(path[locus]);
        }

        Join(path, start);
        Join(path, end);
    }

    /// <summary>Renames founder strands from a locus on, so that few meioses cross over there.</summary>
    private void Join(PickRows path, int first)
    {
        if (first == 0 || first == loci.Count)
        {
            return;
        }

        foreach (Renaming[][] choices in planner.Symmetries)
        {
            Renaming[] best = choices.MinBy(renamings =>
            {
                ulong[] row = [.. path[first]];
                Array.ForEach(renamings, renaming => renaming.Apply(row));
                return Distance(row, path[first - 1]);
            })!;
            foreach (Renaming renaming in best)
            {
                for (int locus = first; locus < loci.Count; locus++)
                {
                    renaming.Apply(path[locus]);
                }
            }
        }
    }
}
