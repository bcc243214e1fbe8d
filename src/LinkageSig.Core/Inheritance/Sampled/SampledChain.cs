using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Sampled;

/// <summary>Paths of descent in a family of any size, from independent Markov chains.</summary>
/// <param name="people">[person in the descent]: their place in the family.</param>
internal sealed class SampledChain(
    FamilyLoci loci,
    int[] people,
    Chromosome chromosome,
    int seed,
    long stream
) : IDescentChain
{
    private const int SettlingSweeps = 11;
    private const int MostClimbs = 6;

    private readonly BlockPlanner planner = new(loci.Descent, loci.Typed);
    private PickRows[]? paths;
    private int draws;

    public double? LogLikelihood(Work work) => null;

    /// <summary>Successive draws come from different chains.</summary>
    public DescentPath SamplePath(RandomStream random, Work work)
    {
        PickRows path = Paths(work)[draws++ % Sampling.Chains];
        new DescentSampler(loci, planner, work).Sweep(path, random);
        return Describe(path);
    }

    /// <summary>The best of the paths that each chain reaches by climbing block after block.</summary>
    public DescentPath BestPath(Work work)
    {
        PickRows[] starts = Paths(work);
        var climbed = new (PickRows Path, double LogChance)[starts.Length];
        work.For(
            starts.Length,
            () => new DescentSampler(loci, planner, work),
            (chain, sampler) =>
            {
                RandomStream random = new(seed, stream, Sampling.Chains + chain);
                PickRows path = new(loci.Count, loci.Descent.SlotCount);
                starts[chain].CopyTo(path);
                double height = double.NegativeInfinity;
                for (int climb = 0, idle = 0; climb < MostClimbs && idle < 2; climb++)
                {
                    Array.ForEach(planner.Sweep(random), block =>
                        sampler.Update(path, block, null)
                    );
                    double next = sampler.Fit(path).Total;
                    (idle, height) = (next > height + 1e-3 ? 0 : idle + 1, next);
                }

                climbed[chain] = (path, height);
            }
        );
        return Describe(climbed.MaxBy(each => each.LogChance).Path);
    }

    private PickRows[] Paths(Work work)
    {
        if (paths is null)
        {
            RandomStream[] streams =
            [
                .. Enumerable
                    .Range(0, Sampling.Chains)
                    .Select(chain => new RandomStream(seed, stream, chain)),
            ];
            PickRows[] started = new ChainStarts(loci, planner, work).Draw(streams);
            work.For(
                started.Length,
                () => new DescentSampler(loci, planner, work),
                (chain, sampler) =>
                {
                    for (int sweep = 0; sweep < SettlingSweeps; sweep++)
                    {
                        sampler.Sweep(started[chain], streams[chain]);
                    }
                }
            );
            paths = started;
        }

        return paths;
    }

    /// <summary>A marker at which nobody is typed takes the picks of the next that counts.</summary>
    private DescentPath Describe(PickRows path)
    {
        var picks = new byte[chromosome.MarkerCount][];
        for (int marker = 0, locus = 0; marker < picks.Length; marker++)
        {
            picks[marker] = new byte[loci.Descent.SlotCount];
            foreach (int slot in loci.Descent.Meioses)
            {
                picks[marker][slot] = (byte)PickRows.Pick(path[locus], slot);
            }

            locus +=
                locus + 1 < loci.Count && loci.Indexes[locus] == chromosome.FirstMarker + marker
                    ? 1
                    : 0;
        }

        return new DescentPath(loci.Descent, people, picks);
    }
}
