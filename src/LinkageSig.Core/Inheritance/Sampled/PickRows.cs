namespace LinkageSig.Inheritance.Sampled;

/// <summary>One inheritance vector to a row, as a bit for each slot.</summary>
/// <remarks>A set bit passes on the parent's second slot.</remarks>
internal sealed class PickRows(int count, int slots)
{
    private readonly ulong[] bits = new ulong[count * WordsFor(slots)];

    public int Count => count;

    public int Words { get; } = WordsFor(slots);

    public Span<ulong> this[int row] => bits.AsSpan(row * Words, Words);

    /// <param name="picks">[row × slots + slot].</param>
    public static PickRows Of(ReadOnlySpan<byte> picks, int slots)
    {
        PickRows rows = new(picks.Length / slots, slots);
        for (int row = 0; row < rows.Count; row++)
        {
            Span<ulong> own = rows[row];
            for (int slot = 0; slot < slots; slot++)
            {
                Set(own, slot, picks[row * slots + slot]);
            }
        }

        return rows;
    }

    public static int WordsFor(int slots) => (slots + 63) / 64;

    public static int Pick(ReadOnlySpan<ulong> row, int slot) => (int)(row[slot >> 6] >> slot) & 1;

    public static void Set(Span<ulong> row, int slot, int pick) =>
        row[slot >> 6] = (row[slot >> 6] & ~(1UL << slot)) | ((ulong)pick << slot);

    /// <summary>A row in which just these slots are set.</summary>
    public static ulong[] Mask(int slots, IEnumerable<int> chosen)
    {
        var mask = new ulong[WordsFor(slots)];
        foreach (int slot in chosen)
        {
            Set(mask, slot, 1);
        }

        return mask;
    }

    /// <summary>Whether two rows have the same picks wherever the mask is set.</summary>
    public bool Agree(int first, int second, ulong[] mask)
    {
        ulong differing = 0;
        for (int word = 0; word < mask.Length; word++)
        {
            differing |= (bits[first * Words + word] ^ bits[second * Words + word]) & mask[word];
        }

        return differing == 0;
    }

    public void CopyTo(PickRows other) => bits.CopyTo(other.bits, 0);
}
