using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Sampled;

/// <summary>Meioses that are drawn together along a chromosome.</summary>
/// <param name="Slots">At least three; a small family repeats slot 0, which has no meiosis.</param>
/// <param name="Renaming">Of other meioses. Where along the chromosome it holds is drawn too.</param>
internal sealed record Block(int[] Slots, Renaming? Renaming = null)
{
    /// <summary>The choices of picks at one locus.</summary>
    public int Choices => 1 << Slots.Length;

    /// <summary>The choices, without and then with the renaming.</summary>
    public int States => Renaming is null ? Choices : 2 * Choices;

    public int ChoiceIn(ReadOnlySpan<ulong> row)
    {
        int choice = 0;
        for (int bit = 0; bit < Slots.Length; bit++)
        {
            choice |= PickRows.Pick(row, Slots[bit]) << bit;
        }

        return choice;
    }

    public void Write(int state, Span<ulong> row)
    {
        if (state >= Choices)
        {
            Renaming!.Apply(row);
        }

        for (int bit = 0; bit < Slots.Length; bit++)
        {
            PickRows.Set(row, Slots[bit], state >> bit & 1);
        }
    }
}

/// <summary>
/// A change of many picks that leaves the pattern of sharing among someone's descendants as it was,
/// and undoes itself. Single meioses would reach it only through states that the markers forbid.
/// </summary>
internal sealed class Renaming
{
    private readonly ulong[] flipped;
    private readonly (int First, int Second)[] swapped;

    /// <param name="flipped">The picks to reverse, after the swaps.</param>
    public Renaming(Descent descent, int[] flipped, (int First, int Second)[] swapped)
    {
        this.swapped = swapped;
        this.flipped = PickRows.Mask(descent.SlotCount, flipped);
        Slots = [.. flipped.Union(swapped.SelectMany(pair => new[] { pair.First, pair.Second }))];
        Maternal = PickRows.Mask(descent.SlotCount, Slots.Where(descent.IsMaternal));
        Paternal = PickRows.Mask(descent.SlotCount, Slots.Where(slot => !descent.IsMaternal(slot)));
    }

    public int[] Slots { get; }

    /// <summary>A mask of its meioses in mothers.</summary>
    public ulong[] Maternal { get; }

    public ulong[] Paternal { get; }

    public void Apply(Span<ulong> row)
    {
        foreach ((int first, int second) in swapped)
        {
            int pick = PickRows.Pick(row, first);
            PickRows.Set(row, first, PickRows.Pick(row, second));
            PickRows.Set(row, second, pick);
        }

        for (int word = 0; word < row.Length; word++)
        {
            row[word] ^= flipped[word];
        }
    }
}
