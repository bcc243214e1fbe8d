namespace LinkageSig.Pedigrees;

/// <summary>Where each allele of a pedigree can come from, on one kind of chromosome.</summary>
/// <remarks>
/// A slot is one of a person's two alleles: 2 × person from the father, and one more from the
/// mother. A male has his mother's X in his first slot, and a copy of it in the second. Every
/// slot comes after its sources, and a founder's strand is named by its slot.
/// </remarks>
internal sealed class Descent
{
    public Descent(Pedigree pedigree, ChromosomeKind kind = ChromosomeKind.Autosome)
    {
        (Pedigree, Kind) = (pedigree, kind);
        Source = new int[2 * pedigree.Count];
        HasMeiosis = new bool[Source.Length];
        for (int slot = 0; slot < Source.Length; slot++)
        {
            (Source[slot], HasMeiosis[slot]) = Origin(slot);
        }

        Meioses = [.. Enumerable.Range(0, Source.Length).Where(slot => HasMeiosis[slot])];
        int founders = Meioses.Select(GenomeOf).Distinct().Count(i => pedigree[i].IsFounder);
        Bits = Meioses.Length - founders;
    }

    public Pedigree Pedigree { get; }

    public ChromosomeKind Kind { get; }

    /// <summary>
    /// [slot]: the slot that it copies, which for a founder's strand is itself. A meiosis picks
    /// this one or the next.
    /// </summary>
    public int[] Source { get; }

    /// <summary>[slot].</summary>
    public bool[] HasMeiosis { get; }

    /// <summary>The slots that have one, ascending.</summary>
    public int[] Meioses { get; }

    /// <summary>The meioses, less one for each founder who has any.</summary>
    public int Bits { get; }

    public int SlotCount => Source.Length;

    public bool IsHemizygous(int person) => Kind.IsHemizygous(Pedigree[person]);

    /// <summary>The parent in whom a slot's meiosis takes place.</summary>
    public int ParentOf(int slot) => Source[slot] / 2;

    /// <summary>The same, with monozygotic twins taken as one.</summary>
    public int GenomeOf(int slot) => Pedigree.FirstTwin(ParentOf(slot));

    /// <summary>Whether a slot's meiosis takes place in the mother.</summary>
    public bool IsMaternal(int slot) => ParentOf(slot) == Pedigree[slot / 2].Mother;

    /// <summary>Finds the founder strand in every slot.</summary>
    /// <param name="picks">
    /// [slot]: 1 where a meiosis passes on the parent's second slot, else 0.
    /// </param>
    public void Trace(ReadOnlySpan<byte> picks, Span<int> strands)
    {
        for (int slot = 0; slot < Source.Length; slot++)
        {
            int source = Source[slot];
            strands[slot] = source == slot ? slot : strands[source + picks[slot]];
        }
    }

    private (int Source, bool HasMeiosis) Origin(int slot)
    {
        Person person = Pedigree[slot / 2];
        bool isSecond = slot % 2 == 1;
        bool isHemizygous = Kind.IsHemizygous(person);
        if (person.IsLaterTwin)
        {
            return (2 * person.Twin + slot % 2, false);
        }

        if (isHemizygous && isSecond)
        {
            return (slot - 1, false);
        }

        if (person.IsFounder)
        {
            return (slot, false);
        }

        return isSecond || isHemizygous
            ? (2 * person.Mother, true)
            : (2 * person.Father, Kind != ChromosomeKind.X);
    }
}
