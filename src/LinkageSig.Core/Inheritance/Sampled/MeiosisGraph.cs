using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Sampled;

/// <summary>Which meioses of a pedigree bear on one another.</summary>
internal sealed class MeiosisGraph
{
    private readonly Descent descent;
    private readonly ILookup<int, int> byParent;
    private readonly int[][] neighbours;

    public MeiosisGraph(Descent descent)
    {
        this.descent = descent;
        byParent = descent.Meioses.ToLookup(descent.GenomeOf);
        ILookup<int, int> choosers = descent
            .Meioses.SelectMany(
                slot => Strands(descent.GenomeOf(slot)),
                (slot, from) => (slot, from)
            )
            .ToLookup(each => each.from, each => each.slot);
        neighbours = new int[descent.SlotCount][];
        foreach (int slot in descent.Meioses)
        {
            int parent = descent.GenomeOf(slot);
            neighbours[slot] =
            [
                .. Into(slot / 2)
                    .Union(In(parent))
                    .Union(Above(parent))
                    .Union(choosers[slot])
                    .Except([slot]),
            ];
        }
    }

    /// <summary>Those of the same child or parent, and those just above and below.</summary>
    public int[] Neighbours(int slot) => neighbours[slot];

    /// <summary>The meioses that made a person.</summary>
    public IEnumerable<int> Into(int person) =>
        Enumerable.Range(2 * person, 2).Where(slot => descent.HasMeiosis[slot]);

    /// <summary>The meioses that take place in a person.</summary>
    public IEnumerable<int> In(int person) => byParent[person];

    /// <summary>The nearest meioses through which a person's strands came.</summary>
    public IEnumerable<int> Above(int person) =>
        Strands(person).Where(slot => descent.HasMeiosis[slot]);

    /// <summary>Exchanges the names of a person's two strands, as their children see them.</summary>
    public Renaming Rephase(int person) => new(descent, [.. In(person)], []);

    /// <summary>Gives some sibs from their father what they had from their mother, and back.</summary>
    /// <param name="isCrossed">Whether one parent's first strand becomes the other's second.</param>
    public Renaming Exchange(int[] sibs, bool isCrossed)
    {
        IEnumerable<int> flipped = sibs.SelectMany(In)
            .Concat(isCrossed ? sibs.SelectMany(Into) : []);
        return new Renaming(descent, [.. flipped], [.. sibs.Select(sib => (2 * sib, 2 * sib + 1))]);
    }

    private IEnumerable<int> Strands(int person) =>
        Enumerable.Range(2 * person, 2).Select(Origin).Distinct();

    /// <summary>The slot that a slot copies without a meiosis, as a twin's or a father's X.</summary>
    private int Origin(int slot) =>
        descent.HasMeiosis[slot] || descent.Source[slot] == slot
            ? slot
            : Origin(descent.Source[slot]);
}
