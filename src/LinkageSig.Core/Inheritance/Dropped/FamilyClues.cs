using System.Collections.Concurrent;
using LinkageSig.Inheritance.Sampled;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Dropped;

/// <summary>
/// Stands in for the sampler in the replicates of one family: what clues as informative as its
/// markers would say of its dropped inheritance. Threads may share it.
/// </summary>
internal sealed class FamilyClues(Study study, ShapeGroup group, FamilyShape member, int seed)
{
    // Apart from the streams that draw the crossovers and genotypes from the same key.
    private const long ClueStream = -3;
    private const long DrawStream = -4;

    // The noise of a mean over the draws may have this share of the variance of the true mean.
    private const double MostNoise = 0.01;
    private const int FewestDraws = 16;
    private const int MostDraws = 64;

    private readonly Family family = study.Families[member.Role.Family];
    private readonly ConcurrentDictionary<int, ClueSites> sites = [];
    private readonly Lock matching = new();
    private ClueRate? rate;

    private long Name => (long)default(Fingerprint).Add(family.Id).Value;

    private ShapeMeioses Meioses => field ??= new(group.Descent, member, family);

    private Chromosome[] Chromosomes =>
        [.. study.Chromosomes.Where(c => study.ModelOf(c.Number).Kind == group.Descent.Kind)];

    /// <summary>Measured once, and only when a null distribution asks.</summary>
    public ClueRate Rate(Work work)
    {
        lock (matching)
        {
            long key = (long)default(Fingerprint).Add(Name).Add(seed).Value;
            return rate ??= ClueRate.Match(Chromosomes, SitesOn, group.Labelled, key, work);
        }
    }

    /// <summary>One tally, as if of a chain, of what the clues say.</summary>
    /// <remarks>The analyses of one replicate see much the same clues to each meiosis.</remarks>
    public TTally Tally<TTally>(
        Grid grid,
        DroppedDescent dropped,
        Func<GridBridge, TTally> newTally,
        Work work
    )
        where TTally : ITally<TTally>
    {
        ClueSites own = SitesOn(grid.Chromosome);
        ClueRate matched = Rate(work);
        PickChances chances = own.Observe(
            Meioses.PicksAt(dropped, own.Places),
            matched.Rate,
            grid.Places(study),
            slot => new RandomStream((long)dropped.Key, ClueStream, Meioses.InWhole(slot))
        );
        double known = Math.Max(MostNoise, matched.Information);
        int draws = (int)Math.Clamp((1 - known) / known / MostNoise, FewestDraws, MostDraws);
        TTally tally = newTally(new GridBridge(own.Loci, grid.Positions));
        tally.Record(chances, draws, new RandomStream((long)dropped.Key, DrawStream, Name));
        return tally;
    }

    private ClueSites SitesOn(int chromosome) =>
        sites.GetOrAdd(chromosome, number => new ClueSites(
            FamilyLoci.Of(study, family, number, group.Descent, member.People)
        ));
}
