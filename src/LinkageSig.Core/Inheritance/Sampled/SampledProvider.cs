using System.Collections.Concurrent;
using LinkageSig.Inheritance.Dropped;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Sampled;

/// <summary>Answers from Markov chains over paths of inheritance, for a family of any size.</summary>
internal sealed class SampledProvider(Study study, int seed) : IInheritanceProvider
{
    private readonly ConcurrentDictionary<FamilyShape, FamilyClues> clues = [];

    public Study Study => study;

    public IPairSource Pairs(IReadOnlyList<ShapeGroup> groups, IbdDetail detail, Work work) =>
        new SampledPairs(this, groups, detail);

    public IMeanSource Means(IReadOnlyList<DescentFunction> functions, Work work) =>
        new SampledMeanSource(this, functions, work);

    /// <param name="people">[person in the descent]: their place in the family.</param>
    public IDescentChain Chain(Family family, int chromosome, Descent descent, int[] people) =>
        new SampledChain(
            FamilyLoci.Of(study, family, chromosome, descent, people),
            people,
            study.ChromosomeNumbered(chromosome),
            seed,
            StreamOf(family, chromosome)
        );

    public FamilyClues CluesOf(ShapeGroup group, FamilyShape member) =>
        clues.GetOrAdd(member, _ => new FamilyClues(study, group, member, seed));

    /// <summary>Runs one family's chains, or runs them on, as far as the evidence asks.</summary>
    /// <param name="question">What the chains answer. They are kept under it.</param>
    /// <returns>The tallies of the chains that count.</returns>
    public TTally[] Sample<TTally>(
        object question,
        ShapeGroup group,
        FamilyShape member,
        Evidence evidence,
        Func<GridBridge, TTally> newTally,
        Work work
    )
        where TTally : ITally<TTally>
    {
        Family family = evidence.Families[member.Role.Family];
        if (family.Dropped is { } dropped)
        {
            // No null distribution could afford chains for each of its replicates.
            return [CluesOf(group, member).Tally(evidence.Grid, dropped, newTally, work)];
        }

        int chromosome = evidence.Grid.Chromosome;
        Sampling? sampling = evidence.Sampling;
        ChainSet<TTally> chains = sampling?.Keep((question, member.Role.Family), Begin) ?? Begin();
        if (sampling?.LeftOut is null)
        {
            chains.Refine(sampling?.Strictness ?? 1, work);
            WarnOf(chains.Unexplained, family, work);
        }

        return Sampling.Without(chains.Tallies, sampling?.LeftOut);

        ChainSet<TTally> Begin()
        {
            FamilyLoci loci = FamilyLoci.Of(
                study,
                family,
                chromosome,
                group.Descent,
                member.People
            );
            GridBridge bridge = new(loci, evidence.Grid.Positions);
            return new(loci, seed, StreamOf(family, chromosome), () => newTally(bridge));
        }
    }

    /// <summary>Many families run side by side, and a few share out their chains.</summary>
    public static void ForEachFamily(int count, Action<int, Work> sample, Work work)
    {
        int done = 0;
        bool sideBySide = count >= 4 * work.Threads;
        Work outer = sideBySide ? work : work with { Threads = 1 };
        var warnings = new List<string>[count];
        outer.For(count, index =>
        {
            warnings[index] = [];
            Work own = work with
            {
                Threads = sideBySide ? 1 : work.Threads,
                Warn = warnings[index].Add,
            };
            sample(index, own);
            work.Progress("Sampling inheritance", Interlocked.Increment(ref done) / (double)count);
        });
        foreach (string warning in warnings.SelectMany(said => said))
        {
            work.Warn(warning);
        }
    }

    /// <summary>A family's chains are the same whichever other families are analysed.</summary>
    private static long StreamOf(Family family, int chromosome) =>
        (long)default(Fingerprint).Add(family.Id).Add(chromosome).Value;

    private void WarnOf(int[] unexplained, Family family, Work work)
    {
        if (unexplained.Length > 0)
        {
            work.Warn(
                $"No inheritance pattern was found that explains family {family.Id} at "
                    + $"{Phrases.List(unexplained.Select(marker => study.Markers[marker].Name))}, "
                    + "so a genotype was taken to be wrong there. Check those genotypes, or "
                    + "import with an -ErrorRate."
            );
        }
    }
}
