using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance;

/// <summary>
/// Matches the meioses of a family's shape with those of the whole pedigree through which its genes
/// are dropped. A shape may have a father and a mother in each other's places.
/// </summary>
internal sealed class ShapeMeioses
{
    private readonly int slotCount;
    private readonly (int Slot, int Whole, int Flip)[] meioses;

    public ShapeMeioses(Descent shape, FamilyShape member, Family family)
    {
        Pedigree whole = family.Origin?.Pedigree ?? family.Pedigree;
        int[] people = Array.ConvertAll(member.People, i => family.Origin?.People[i] ?? i);
        int Exchanged(int person) =>
            shape.Pedigree[person] is { IsFounder: false } child
            && people[child.Father] != whole[people[person]].Father
                ? 1
                : 0;

        slotCount = shape.SlotCount;
        meioses = Array.ConvertAll(shape.Meioses, slot =>
        {
            int child = whole.FirstTwin(people[slot / 2]);
            int side = (slot % 2) ^ Exchanged(slot / 2);
            return (slot, 2 * child + side, Exchanged(shape.ParentOf(slot)));
        });
    }

    /// <summary>In the whole pedigree.</summary>
    public IEnumerable<int> Slots => meioses.Select(meiosis => meiosis.Whole);

    /// <summary>Where a meiosis of the shape is in the whole pedigree.</summary>
    public int InWhole(int slot) => Array.Find(meioses, meiosis => meiosis.Slot == slot).Whole;

    /// <param name="picks">[slot of the shape].</param>
    public void Force(DroppedDescent dropped, double position, ReadOnlySpan<byte> picks)
    {
        foreach ((int slot, int whole, int flip) in meioses)
        {
            dropped.Force(whole, position, picks[slot] ^ flip);
        }
    }

    /// <summary>[place × slots + slot of the shape].</summary>
    public byte[] PicksAt(DroppedDescent dropped, BySex[] places)
    {
        var picks = new byte[places.Length * slotCount];
        foreach ((int slot, int whole, int flip) in meioses)
        {
            dropped.Read(whole, places, flip, picks.AsSpan(slot), slotCount);
        }

        return picks;
    }
}
