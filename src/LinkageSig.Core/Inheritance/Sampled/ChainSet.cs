using LinkageSig.Numerics;

namespace LinkageSig.Inheritance.Sampled;

/// <summary>Independent chains for one family and chromosome, which run until they agree.</summary>
internal sealed class ChainSet<TTally>
    where TTally : ITally<TTally>
{
    private const int RecordsInSweep = 3;
    private const int FirstAnnealingSteps = 8;

    private readonly FamilyLoci loci;
    private readonly BlockPlanner planner;
    private readonly RandomStream[] streams;
    private readonly Effort effort;
    private PickRows[] paths = [];
    private int sweeps;
    private int annealingSteps;

    public ChainSet(FamilyLoci loci, long seed, long stream, Func<TTally> newTally)
    {
        this.loci = loci;
        planner = new BlockPlanner(loci.Descent, loci.Typed);
        effort = Effort.For(loci);
        IEnumerable<int> chains = Enumerable.Range(0, Sampling.Chains);
        streams = [.. chains.Select(chain => new RandomStream(seed, stream, chain))];
        Tallies = [.. chains.Select(_ => newTally())];
    }

    public TTally[] Tallies { get; }

    /// <summary>The markers that no chain could explain.</summary>
    public int[] Unexplained { get; private set; } = [];

    /// <summary>Doubles the work until the chains agree, or have had their share.</summary>
    /// <param name="strictness">Divides the tolerance, and multiplies that share.</param>
    public void Refine(int strictness, Work work)
    {
        if (sweeps == 0)
        {
            paths = new ChainStarts(loci, planner, work).Draw(streams);
        }

        while (
            sweeps == 0
            || (
                sweeps < effort.MostSweeps * strictness
                && TTally.Disagreement(Tallies) * strictness > 1
            )
        )
        {
            Lengthen(Math.Max(effort.FirstSweeps, sweeps), work);
        }

        while (
            annealingSteps < effort.MostAnnealingSteps * strictness
            && TTally.Doubtful(Tallies, strictness) is { Length: > 0 } points
        )
        {
            int steps = Math.Max(FirstAnnealingSteps, annealingSteps / 2);
            ForEachChain(work, (chain, sampler) =>
            {
                Advance(chain, 1, sampler);
                Tallies[chain]
                    .Examine(new(points, steps, planner), paths[chain], streams[chain], work);
            });
            annealingSteps += steps;
        }
    }

    private void ForEachChain(Work work, Action<int, DescentSampler> run) =>
        work.For(paths.Length, () => new DescentSampler(loci, planner, work), run);

    private void Lengthen(int more, Work work)
    {
        var contradicted = new IEnumerable<int>[paths.Length];
        ForEachChain(work, (chain, sampler) =>
        {
            Advance(chain, more, sampler);
            contradicted[chain] = sampler.Contradicted(paths[chain]);
        });
        sweeps += more;
        Unexplained =
        [
            .. contradicted.Aggregate(Enumerable.Intersect).Select(l => loci.Indexes[l]),
        ];
    }

    private void Advance(int chain, int count, DescentSampler sampler)
    {
        RandomStream random = streams[chain];
        PickRows path = paths[chain];
        for (int sweep = 0; sweep < count; sweep++)
        {
            Block[] blocks = planner.Sweep(random);
            for (int part = 0, next = 0; part < RecordsInSweep; part++)
            {
                for (; next < blocks.Length * (part + 1) / RecordsInSweep; next++)
                {
                    sampler.Update(path, blocks[next], random);
                }

                Tallies[chain].Record(path, random);
            }
        }
    }
}
