using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// One meiosis. A crossover in it changes the inheritance vector v to v XOR Mask.
/// </summary>
internal readonly record struct Meiosis(int Slot, int Mask);

/// <summary>
/// The exchange of a founding couple. It swaps each bit in <paramref name="Pairs"/> with the one
/// above, which are a child's two meioses, and it flips the bits of the children's own meioses.
/// </summary>
internal readonly record struct CoupleSwap(int Pairs, int Flips);

/// <summary>
/// A pedigree's inheritance vectors. A founder's two strands cannot be told apart, so the first
/// meiosis of each founder is fixed, and a crossover there flips all that founder's other meioses
/// instead. In the same way, a couple who cannot be told apart fix one meiosis of a child, and a
/// crossover there exchanges the two.
/// </summary>
internal sealed class InheritanceSpace
{
    // [slot]: the bit that picks the parent's strand; 0 where the meiosis is fixed, or there is
    // none.
    private readonly int[] slotBit;

    /// <param name="couples">
    /// The father of each interchangeable couple: founders who have grandchildren, and no other
    /// partner.
    /// </param>
    public InheritanceSpace(Descent descent, params int[] couples)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(descent.Bits, EngineOptions.MostBits);
        Descent = descent;
        Bits = descent.Bits - couples.Length;
        BitOrder = OrderForBits(descent.Pedigree, couples);
        slotBit = new int[descent.SlotCount];
        int[] slots =
        [
            .. BitOrder
                .SelectMany(child => new[] { 2 * child, 2 * child + 1 })
                .Where(slot => descent.HasMeiosis[slot]),
        ];
        HashSet<int> fixedSlots = ChooseFixed(slots, couples);
        int bit = 1 << Bits;
        foreach (int slot in slots.Except(fixedSlots))
        {
            bit >>= 1;
            slotBit[slot] = bit;
        }

        Meioses = Array.ConvertAll(slots, slot => new Meiosis(slot, MaskOf(slot)));
        Swaps = Array.ConvertAll(couples, SwapOf);

        int MaskOf(int slot)
        {
            int genome = descent.GenomeOf(slot);
            return fixedSlots.Contains(slot) && Pedigree[genome].IsFounder
                ? slots
                    .Where(other => descent.GenomeOf(other) == genome)
                    .Sum(other => slotBit[other])
                : slotBit[slot];
        }
    }

    public Descent Descent { get; }

    public Pedigree Pedigree => Descent.Pedigree;

    public int Bits { get; }

    public int Count => 1 << Bits;

    /// <summary>
    /// Every meiosis, the fixed ones too. The mask is 0 for a founder's only one, and where a swap
    /// stands for it.
    /// </summary>
    public IReadOnlyList<Meiosis> Meioses { get; }

    public CoupleSwap[] Swaps { get; }

    /// <summary>The people who have meioses, from the highest bits to the lowest.</summary>
    public int[] BitOrder { get; }

    /// <summary>
    /// The bit that decides a slot, or 0. A male's one bit on X decides both of his.
    /// </summary>
    public int BitOf(int slot) => slotBit[OwnOriginal(slot)];

    public int BitsOf(int person) => slotBit[2 * person] | slotBit[2 * person + 1];

    /// <summary>
    /// The slot that a slot is copied from under a vector. It is another person's, unless this is
    /// a founder.
    /// </summary>
    public int Source(int slot, int vector) =>
        Descent.Source[OwnOriginal(slot)] + ((vector & BitOf(slot)) != 0 ? 1 : 0);

    /// <summary>The values that a person's own bits can take: one, two or four of them.</summary>
    public int[] Choices(int person) =>
        [.. new[] { 0, slotBit[2 * person], slotBit[2 * person + 1], BitsOf(person) }.Distinct()];

    /// <summary>
    /// Everyone, with each person as late as their descendants allow and sibs together, so that few
    /// are pending at once.
    /// </summary>
    public int[] DescentOrder()
    {
        List<int> order = [];
        var placed = new bool[Pedigree.Count];
        IEnumerable<int> youngestFirst = Enumerable
            .Range(0, Pedigree.Count)
            .OrderByDescending(i => (Pedigree[i].Father, Pedigree[i].Mother));
        foreach (int person in youngestFirst)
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

    // Bits that swap take the highest places. The childless take the lowest, where their
    // independent choices make dense blocks.
    private static int[] OrderForBits(Pedigree pedigree, int[] couples)
    {
        HashSet<int> parents =
        [
            .. pedigree.People.SelectMany(person =>
                new[] { person.Father, person.Mother, person.Twin }
            ),
        ];
        return
        [
            .. Enumerable
                .Range(0, pedigree.Count)
                .Where(i => !pedigree[i].IsFounder && !pedigree[i].IsLaterTwin)
                .OrderBy(i => !couples.Contains(pedigree[i].Father))
                .ThenBy(i => !couples.Contains(pedigree[i].Father) && !parents.Contains(i)),
        ];
    }

    /// <summary>
    /// The first meiosis of each founder, and the first among each couple's children.
    /// </summary>
    private HashSet<int> ChooseFixed(int[] slots, int[] couples)
    {
        int FatherOfParent(int slot) => Pedigree[Descent.GenomeOf(slot)].Father;
        IEnumerable<int> ofFounders = slots
            .Where(slot => Pedigree[Descent.GenomeOf(slot)].IsFounder)
            .DistinctBy(Descent.GenomeOf);
        IEnumerable<int> ofCouples = slots
            .Where(slot => couples.Contains(FatherOfParent(slot)))
            .DistinctBy(FatherOfParent);
        return [.. ofFounders, .. ofCouples];
    }

    private CoupleSwap SwapOf(int father)
    {
        bool IsChild(int person) => Pedigree[person].Father == father;
        int pairs = BitOrder.Where(IsChild).Sum(child => slotBit[2 * child + 1]);
        int flips = Meioses
            .Where(meiosis => IsChild(Descent.ParentOf(meiosis.Slot)))
            .Sum(meiosis => meiosis.Mask);
        return new CoupleSwap(pairs, flips);
    }

    private int OwnOriginal(int slot) => Descent.IsHemizygous(slot / 2) ? slot & ~1 : slot;
}
