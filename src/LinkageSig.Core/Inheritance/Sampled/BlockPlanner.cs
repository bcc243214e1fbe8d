using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Sampled;

/// <summary>Chooses blocks of neighbouring meioses at random. Chains share it.</summary>
internal sealed class BlockPlanner
{
    private const int FewestSlots = 3;

    // Each further meiosis doubles a block's table, which at this size costs as much as the rest.
    private const int MostSlots = 6;
    private const int SettlingRounds = 3;

    private readonly Descent descent;
    private readonly MeiosisGraph graph;
    private readonly bool[] isTyped;

    private readonly Renaming[] rephasings;
    private readonly Couple[] untypedCouples;

    // [person]: one more than the greatest of their children's.
    private readonly int[] heights;

    public BlockPlanner(Descent descent, int[] typed)
    {
        (this.descent, graph) = (descent, new MeiosisGraph(descent));
        Pedigree pedigree = descent.Pedigree;
        isTyped = [.. People.Select(typed.Contains)];

        rephasings = [.. People.Select(graph.Rephase)];
        untypedCouples =
        [
            .. People
                .Where(child => descent.Kind != ChromosomeKind.X && descent.HasMeiosis[2 * child])
                .GroupBy(child => (pedigree[child].Father, pedigree[child].Mother))
                .Where(sibs => !isTyped[sibs.Key.Father] && !isTyped[sibs.Key.Mother])
                .Where(sibs => sibs.Count() > 1)
                .Select(sibs => new Couple(
                    [sibs.Key.Father, sibs.Key.Mother],
                    [.. graph.Above(sibs.Key.Father).Union(graph.Above(sibs.Key.Mother))],
                    [graph.Exchange([.. sibs], false), graph.Exchange([.. sibs], true)]
                )),
        ];
        heights = new int[pedigree.Count];
        foreach (int person in People.Reverse().Where(person => !pedigree[person].IsFounder))
        {
            foreach (int parent in new[] { pedigree[person].Father, pedigree[person].Mother })
            {
                heights[parent] = Math.Max(heights[parent], heights[person] + 1);
            }
        }
    }

    /// <summary>If so, no strand passes unseen, and a chain's start needs little mending.</summary>
    public bool AreParentsTyped => descent.Meioses.All(slot => isTyped[descent.GenomeOf(slot)]);

    /// <summary>
    /// [founder, or untyped founding couple][choice]: renamings that no marker could detect. The
    /// first choice is none.
    /// </summary>
    public IEnumerable<Renaming[][]> Symmetries
    {
        get
        {
            foreach (Couple couple in untypedCouples.Where(couple => couple.Above.Length == 0))
            {
                (Renaming first, Renaming second) = (
                    rephasings[couple.Members[0]],
                    rephasings[couple.Members[1]]
                );
                if (first.Slots.Union(second.Slots).All(couple.Exchanges[0].Slots.Contains))
                {
                    Renaming[][] phases =
                    [
                        [],
                        [first],
                        [second],
                        [first, second],
                    ];
                    yield return
                    [
                        .. phases,
                        .. phases.Select(Renaming[] (phase) => [couple.Exchanges[0], .. phase]),
                    ];
                }
            }

            foreach (int founder in People.Where(person => descent.Pedigree[person].IsFounder))
            {
                yield return
                [
                    [],
                    [rephasings[founder]],
                ];
            }
        }
    }

    private IEnumerable<int> People => Enumerable.Range(0, descent.Pedigree.Count);

    /// <summary>
    /// The blocks that start a chain. Generations join from the youngest up, and each settles
    /// before the next, so that a strand is known before its origin is sought.
    /// </summary>
    public IEnumerable<Block> Start(RandomStream random)
    {
        HashSet<int> waiting = [.. descent.Meioses];
        Pedigree pedigree = descent.Pedigree;
        int Generation(int child) =>
            Math.Min(heights[pedigree[child].Father], heights[pedigree[child].Mother]);

        IEnumerable<int> children = People.Where(person => graph.Into(person).Any());
        foreach (
            int[] generation in children
                .GroupBy(Generation)
                .OrderBy(g => g.Key)
                .Select(g => g.ToArray())
        )
        {
            random.Shuffle<int>(generation);
            foreach (int person in generation)
            {
                waiting.ExceptWith(graph.Into(person));
                yield return Rephasing(person, graph.Into(person), waiting, random);
            }

            // Where the parents are typed, there is little to settle.
            int[] unsettled = [.. generation.Where(person => !HasTypedParent(person))];
            for (int round = 0; round < SettlingRounds; round++)
            {
                foreach (Block block in Cover(unsettled, waiting, true, random))
                {
                    yield return block;
                }
            }
        }
    }

    /// <summary>Blocks that cover every meiosis, with or without some renamings.</summary>
    public Block[] Sweep(RandomStream random, bool renames = true) =>
        Cover([.. People], [], renames, random);

    /// <summary>Some of these meioses, with neighbours if there is room.</summary>
    public Block Among(int[] slots, RandomStream random)
    {
        int[] order = [.. slots];
        random.Shuffle<int>(order);
        return Grow(order, null, [], [], random);
    }

    private bool HasTypedParent(int person) =>
        descent.Pedigree[person] is { IsFounder: false } child
        && (isTyped[child.Father] || isTyped[child.Mother]);

    /// <summary>Covers the meioses that made some people.</summary>
    private Block[] Cover(int[] people, HashSet<int> barred, bool renames, RandomStream random)
    {
        List<Block> blocks = renames ? [.. Renamings(people, barred, random)] : [];
        HashSet<int> covered = [.. blocks.SelectMany(block => block.Slots)];
        int[] order = [.. people.SelectMany(graph.Into)];
        random.Shuffle<int>(order);
        foreach (int slot in order.Where(slot => !covered.Contains(slot)))
        {
            // All of one parent's meioses must move together to mend a switch of phase.
            int[] seeds = random.Next(4) > 0 ? [.. graph.In(descent.GenomeOf(slot))] : [];
            random.Shuffle<int>(seeds);
            blocks.Add(Grow([slot, .. seeds], null, barred, covered, random));
            covered.UnionWith(blocks[^1].Slots);
        }

        Block[] shuffled = [.. blocks];
        random.Shuffle<Block>(shuffled);
        return shuffled;
    }

    private IEnumerable<Block> Renamings(int[] people, HashSet<int> barred, RandomStream random)
    {
        foreach (
            int person in people.Where(person => random.NextDouble() < RephasingChance(person))
        )
        {
            yield return Rephasing(person, graph.Above(person), barred, random);
        }

        HashSet<int> slots = [.. people.SelectMany(graph.Into)];
        foreach (Couple couple in untypedCouples.Where(couple => couple.Above.Any(slots.Contains)))
        {
            yield return Grow(couple.Above, couple.Exchanges[random.Next(2)], barred, [], random);
        }
    }

    private Block Rephasing(
        int person,
        IEnumerable<int> seeds,
        HashSet<int> barred,
        RandomStream random
    )
    {
        Renaming? renaming = rephasings[person].Slots.Length > 0 ? rephasings[person] : null;
        return Grow(seeds, renaming, barred, [], random);
    }

    // Plain blocks can do it for a few children, and a typed parent shows a person's phase.
    private double RephasingChance(int person)
    {
        int children = rephasings[person].Slots.Length;
        bool isPhased =
            descent.Pedigree[person].IsFounder || (isTyped[person] && HasTypedParent(person));
        return children > MostSlots ? 1
            : children < 2 || isPhased ? 0
            : 0.5;
    }

    /// <summary>Adds neighbours until the block is full: now along a line, now all around.</summary>
    /// <param name="covered">These are taken only when there is no other.</param>
    private Block Grow(
        IEnumerable<int> seeds,
        Renaming? renaming,
        HashSet<int> barred,
        HashSet<int> covered,
        RandomStream random
    )
    {
        List<int> slots = [];
        List<int> frontier = [];
        bool IsOpen(int slot) =>
            !barred.Contains(slot)
            && !slots.Contains(slot)
            && renaming?.Slots.Contains(slot) != true;

        foreach (int seed in seeds.Where(IsOpen).Take(MostSlots))
        {
            Take(seed);
        }

        bool isLine = random.Next(2) == 0;
        while (slots.Count < MostSlots && frontier.Count > 0)
        {
            List<int> fresh = frontier.FindAll(slot => !covered.Contains(slot));
            List<int> choice = fresh.Count > 0 ? fresh : frontier;
            Take(choice[^(1 + random.Next(isLine ? Math.Min(choice.Count, 3) : choice.Count))]);
        }

        slots.AddRange(Enumerable.Repeat(0, Math.Max(0, FewestSlots - slots.Count)));
        return new Block([.. slots], renaming);

        void Take(int slot)
        {
            slots.Add(slot);
            frontier.RemoveAll(other => other == slot);
            int[] near = [.. graph.Neighbours(slot).Where(IsOpen)];
            random.Shuffle<int>(near);
            frontier.AddRange(near);
        }
    }

    /// <param name="Above">The meioses that made the two.</param>
    private sealed record Couple(int[] Members, int[] Above, Renaming[] Exchanges);
}
