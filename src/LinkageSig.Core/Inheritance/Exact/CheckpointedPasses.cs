using System.Runtime.CompilerServices;

namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// The order of the Lander–Green forward and backward passes along one chromosome. Forward
/// distributions that do not fit their slots are recomputed from checkpoints.
/// </summary>
internal abstract class CheckpointedPasses
{
    // Distributions have mean 1 and this floor, so nothing underflows. It matters only once the
    // data's relative likelihood nears it.
    public const float Floor = 1e-17f;

    protected const float LeastTrustedLikelihood = 1e-13f;

    /// <summary>Stands for the slot and the position before the first.</summary>
    protected const int Start = -1;

    private const int LeastSlots = 8;

    /// <summary>
    /// The fewest slots that need no more repeats of the forward pass than the storage does.
    /// </summary>
    /// <param name="storageBytes">About how much may be spent on forward distributions.</param>
    protected static int SlotCount(int points, long bytesEach, long storageBytes)
    {
        int slots = (int)Math.Min(points, Math.Max(LeastSlots, storageBytes / bytesEach));
        int repeats = Repeats(slots, points);
        while (slots > LeastSlots && Capacity(slots - 1, repeats) >= points)
        {
            slots--;
        }

        return slots;
    }

    protected void Solve(int points, int slots) => Solve(0, points, Start, slots);

    /// <summary>Takes the forward distribution from one grid position to a later one.</summary>
    protected abstract void Forward(int fromSlot, int fromPoint, int toSlot, int toPoint);

    /// <summary>Brings the backward pass to a position, and may overwrite its slot.</summary>
    protected abstract void Summarise(int point, int slot);

    /// <summary>
    /// The most positions that so many slots can serve with so many repeats of the forward pass:
    /// C(slots + repeats, repeats + 1).
    /// </summary>
    private static double Capacity(int slots, int repeats) =>
        repeats == 0 ? slots : Capacity(slots, repeats - 1) * (slots + repeats) / (repeats + 1);

    private static int Repeats(int slots, int points)
    {
        int repeats = 0;
        while (Capacity(slots, repeats) < points)
        {
            repeats++;
        }

        return repeats;
    }

    /// <summary>
    /// Summarises the positions from end − 1 down to first, given the slot of the one before them.
    /// The slots after that are free.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve(int first, int end, int before, int freeSlots)
    {
        while (end - first > freeSlots)
        {
            // Neither side gets more positions than it must repeat as often (Griewank 1992).
            int fewer = Repeats(freeSlots, end - first) - 1;
            int middle = (int)
                Math.Min(first + Capacity(freeSlots, fewer), end - Capacity(freeSlots - 1, fewer));
            Forward(before, first - 1, before + 1, middle - 1);
            Solve(middle, end, before + 1, freeSlots - 1);
            end = middle;
        }

        for (int point = first, slot = before; point < end; point++, slot++)
        {
            Forward(slot, point - 1, slot + 1, point);
        }

        for (int point = end - 1; point >= first; point--)
        {
            Summarise(point, before + 1 + point - first);
        }
    }
}
