using LinkageSig.Pedigrees;

namespace LinkageSig.Significance.Analytic;

/// <summary>The paths by which alleles can reach the affected, in a pedigree with too many meioses for one integer.</summary>
/// <remarks>A slot is 2 × person for the allele from the father, and one more for the mother's.</remarks>
internal sealed class Descent
{
    public Descent(AffectedPedigree family)
    {
        Family = family;
        Pedigree pedigree = family.Pedigree;
        Source =
        [
            .. Enumerable
                .Range(0, 2 * pedigree.Count)
                .Select(slot =>
                    pedigree[slot / 2] switch
                    {
                        { IsLaterTwin: true } twin => 2 * twin.Twin + slot % 2,
                        { IsFounder: true } => slot,
                        Person child => 2 * (slot % 2 == 0 ? child.Father : child.Mother),
                    }
                ),
        ];

        // A crossover in a founder's only meiosis just renames an allele.
        int[] all =
        [
            .. Enumerable
                .Range(0, Source.Length)
                .Where(slot => pedigree[slot / 2] is { IsFounder: false, IsLaterTwin: false }),
        ];
        Meioses =
        [
            .. all.GroupBy(slot => pedigree.FirstTwin(Source[slot] / 2))
                .Where(from => !pedigree[from.Key].IsFounder || from.Count() > 1)
                .SelectMany(from => from)
                .Order(),
        ];
        Downstream = Array.ConvertAll(Meioses, SlotsBelow);
        IsAffected = new bool[pedigree.Count];
        Array.ForEach(family.Affected, person => IsAffected[person] = true);
    }

    public AffectedPedigree Family { get; }

    /// <summary>[slot]: the slot that it copies when its meiosis picks strand 0. Strand 1 is the next slot.</summary>
    public int[] Source { get; }

    /// <summary>The slots whose meioses can matter, ascending.</summary>
    public int[] Meioses { get; }

    /// <summary>[meiosis]: its own slot and all that can inherit from it, ascending.</summary>
    public int[][] Downstream { get; }

    /// <summary>[person].</summary>
    public bool[] IsAffected { get; }

    public Person ParentOf(int meiosis) => Family.Pedigree[Source[Meioses[meiosis]] / 2];

    public int[] SlotsBelow(int top)
    {
        var reached = new bool[Source.Length];
        reached[top] = true;
        for (int slot = top + 1; slot < Source.Length; slot++)
        {
            reached[slot] =
                reached[Source[slot]]
                || (
                    Family.Pedigree[slot / 2] is { IsFounder: false, IsLaterTwin: false }
                    && reached[Source[slot] + 1]
                );
        }

        return [.. Enumerable.Range(top, Source.Length - top).Where(slot => reached[slot])];
    }
}
