using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance;

/// <summary>One meiosis. A crossover in it changes the inheritance vector v to v XOR Mask.</summary>
internal readonly record struct Meiosis(int Parent, int Mask);

/// <summary>
/// The exchange of a founding couple. It swaps each bit in <paramref name="Pairs"/> with the one above, which are a child's two
/// meioses, and it flips the bits of the children's own meioses.
/// </summary>
internal readonly record struct CoupleSwap(int Pairs, int Flips);

/// <summary>
/// A pedigree's inheritance vectors. A founder's two strands cannot be told apart, so the first meiosis of each
/// founder is fixed, and a crossover there flips all that founder's other meioses instead. In the same way, a couple who
/// cannot be told apart fix one meiosis of a child, and a crossover there exchanges the two.
/// </summary>
/// <remarks>A slot is one of a person's two alleles: 2 × person from the father, and one more from the mother.</remarks>
internal sealed class InheritanceSpace
{
    public const int MaxBits = 28;

    // [slot]: the bit that picks the parent's strand; 0 where the meiosis is fixed, or there is none.
    private readonly int[] slotBit;

    /// <param name="couples">The father of each interchangeable couple: founders who have grandchildren, and no other partner.</param>
    public InheritanceSpace(Pedigree pedigree, params int[] couples)
    {
        Pedigree = pedigree;
        ArgumentOutOfRangeException.ThrowIfGreaterThan(pedigree.Bits, MaxBits);
        Bits = pedigree.Bits - couples.Length;
        slotBit = new int[2 * pedigree.Count];

        // The childless take the low bits, where their independent choices make dense blocks. Bits that swap take the highest.
        HashSet<int> parents =
        [
            .. pedigree.People.SelectMany(person =>
                new[] { person.Father, person.Mother, person.Twin }
            ),
        ];
        BitOrder =
        [
            .. Enumerable
                .Range(0, pedigree.Count)
                .Where(i => !pedigree[i].IsFounder && !pedigree[i].IsLaterTwin)
                .OrderBy(i =>
                    couples.Contains(pedigree[i].Father) ? 0
                    : parents.Contains(i) ? 1
                    : 2
                ),
        ];

        List<Meiosis> meioses = [];
        Dictionary<int, int> fixedMeiosisOf = [];
        HashSet<int> unfixedCouples = [.. couples];
        int bit = 1 << Bits;
        foreach (int child in BitOrder)
        {
            for (int side = 0; side < 2; side++)
            {
                int parent = side == 0 ? pedigree[child].Father : pedigree[child].Mother,
                    genome = pedigree.FirstTwin(parent);
                if (
                    pedigree[genome].IsFounder
                        ? !fixedMeiosisOf.TryAdd(genome, meioses.Count)
                        : !unfixedCouples.Remove(pedigree[genome].Father)
                )
                {
                    slotBit[2 * child + side] = bit >>= 1;
                    if (fixedMeiosisOf.TryGetValue(genome, out int first))
                    {
                        meioses[first] = meioses[first] with { Mask = meioses[first].Mask | bit };
                    }
                }

                meioses.Add(new Meiosis(parent, slotBit[2 * child + side]));
            }
        }

        Meioses = meioses;
        Swaps =
        [
            .. couples.Select(father => new CoupleSwap(
                BitOrder
                    .Where(child => pedigree[child].Father == father)
                    .Sum(child => slotBit[2 * child + 1]),
                meioses
                    .Where(meiosis => pedigree[meiosis.Parent].Father == father)
                    .Sum(meiosis => meiosis.Mask)
            )),
        ];
    }

    public Pedigree Pedigree { get; }

    public int Bits { get; }

    public int Count => 1 << Bits;

    /// <summary>Every meiosis, the fixed ones too. The mask is 0 for a founder's only one, and where a swap stands for it.</summary>
    public IReadOnlyList<Meiosis> Meioses { get; }

    public CoupleSwap[] Swaps { get; }

    /// <summary>The people who have meioses, from the highest bits to the lowest.</summary>
    public int[] BitOrder { get; }

    public int BitOf(int slot) => slotBit[slot];

    public int BitsOf(int person) => slotBit[2 * person] | slotBit[2 * person + 1];

    /// <summary>The slot that a slot is copied from under a vector. A founder's slot is its own source.</summary>
    public int Source(int slot, int vector)
    {
        Person person = Pedigree[slot / 2];
        return person.IsLaterTwin ? 2 * person.Twin + slot % 2
            : person.IsFounder ? slot
            : 2 * (slot % 2 == 0 ? person.Father : person.Mother)
                + ((vector & slotBit[slot]) != 0 ? 1 : 0);
    }

    /// <summary>The values that a person's own bits can take: one, two or four of them.</summary>
    public int[] Choices(int person) =>
        [.. new[] { 0, slotBit[2 * person], slotBit[2 * person + 1], BitsOf(person) }.Distinct()];

    /// <summary>Everyone, with each person as late as their descendants allow and sibs together, so that few are pending at once.</summary>
    public int[] DescentOrder()
    {
        List<int> order = [];
        var placed = new bool[Pedigree.Count];
        foreach (
            int person in Enumerable
                .Range(0, Pedigree.Count)
                .OrderByDescending(i => (Pedigree[i].Father, Pedigree[i].Mother))
        )
        {
            Place(person);
        }

        return [.. order];

        void Place(int person)
        {
            if (person == Person.Nobody || placed[person])
            {
                return;
            }

            placed[person] = true;
            Place(Math.Max(Pedigree[person].Father, Pedigree[person].Mother));
            Place(Math.Min(Pedigree[person].Father, Pedigree[person].Mother));
            Place(Pedigree[person].Twin);
            order.Add(person);
        }
    }
}
