using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// The frequencies in an expectation between two markers: it is a sum of exp(2jx), for j from
/// −Highest to Highest in Steps.
/// </summary>
/// <remarks>
/// A Walsh term that w meioses flip brings j = −w, −w + 2, …, w. The distance x is in Morgans.
/// </remarks>
internal sealed record Bandwidth(int Highest, int Step)
{
    public int Terms => 2 * Highest / Step + 1;

    /// <param name="masks">The Walsh terms of the functions whose expectations are taken.</param>
    /// <returns>
    /// Null where the sexes have their own maps, or a crossover may exchange a couple, which mixes
    /// the terms.
    /// </returns>
    public static Bandwidth? Of(InheritanceSpace space, IEnumerable<int> masks)
    {
        if (space.Swaps.Length > 0 || space.Descent.Kind == ChromosomeKind.AutosomeWithTwoMaps)
        {
            return null;
        }

        int highest = 2,
            step = 2;
        foreach (int mask in masks)
        {
            int flips = space.Meioses.Count(meiosis =>
                int.IsOddInteger(int.PopCount(meiosis.Mask & mask))
            );
            (highest, step) = (Math.Max(highest, flips), int.IsOddInteger(flips) ? 1 : step);
        }

        return new Bandwidth(highest, step);
    }
}
