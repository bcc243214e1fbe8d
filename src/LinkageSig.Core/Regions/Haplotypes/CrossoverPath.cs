using LinkageSig.Inheritance;
using LinkageSig.Pedigrees;

namespace LinkageSig.Regions;

/// <summary>A change of strand in the meiosis of one slot.</summary>
/// <param name="Position">Its best estimate, in cM.</param>
/// <param name="Before">It lies between this marker and <paramref name="After"/>.</param>
internal sealed record Crossover(int Slot, double Position, Marker Before, Marker After);

/// <summary>A family's descent along a chromosome, as a first state and the crossovers from it.</summary>
internal sealed class CrossoverPath
{
    private readonly double[] positions;

    // [stretch][slot], each found when first needed.
    private readonly int[]?[] strands;

    /// <param name="firstPicks">[slot], as <see cref="Descent.Trace"/> takes them.</param>
    public CrossoverPath(Descent descent, byte[] firstPicks, IEnumerable<Crossover> crossovers)
    {
        (Descent, FirstPicks) = (descent, firstPicks);
        Crossovers = [.. crossovers.OrderBy(crossover => crossover.Position)];
        positions = Array.ConvertAll(Crossovers, crossover => crossover.Position);
        strands = new int[Crossovers.Length + 1][];
    }

    public Descent Descent { get; }

    public byte[] FirstPicks { get; }

    /// <summary>Ascending. Number k ends stretch k, in which nothing changes.</summary>
    public Crossover[] Crossovers { get; }

    /// <summary>Puts each crossover midway between two loci.</summary>
    public static CrossoverPath Of(DescentPath path, IReadOnlyList<Marker> loci)
    {
        List<Crossover> crossovers = [];
        for (int locus = 1; locus < loci.Count; locus++)
        {
            (Marker before, Marker after) = (loci[locus - 1], loci[locus]);
            foreach (int slot in path.Descent.Meioses)
            {
                if (path.Picks[locus][slot] != path.Picks[locus - 1][slot])
                {
                    double midway = (before.Position + after.Position) / 2;
                    crossovers.Add(new Crossover(slot, midway, before, after));
                }
            }
        }

        return new CrossoverPath(path.Descent, path.Picks[0], crossovers);
    }

    /// <summary>Whether the same slots are identical by descent, whatever the strands' names.</summary>
    public static bool ShareAlike(int[] strands, int[] others, IEnumerable<int> slots)
    {
        var renamed = new int?[strands.Length];
        var renamedBack = new int?[strands.Length];
        return slots.All(slot =>
            (renamed[strands[slot]] ??= others[slot]) == others[slot]
            && (renamedBack[others[slot]] ??= strands[slot]) == strands[slot]
        );
    }

    public int StretchAt(double position)
    {
        int found = Array.BinarySearch(positions, position);
        return found < 0 ? ~found : found;
    }

    /// <summary>[slot]: the founder strand there.</summary>
    public int[] Strands(int stretch)
    {
        if (strands[stretch] is { } known)
        {
            return known;
        }

        byte[] picks = [.. FirstPicks];
        foreach (Crossover crossover in Crossovers.AsSpan(0, stretch))
        {
            picks[crossover.Slot] ^= 1;
        }

        var traced = new int[picks.Length];
        Descent.Trace(picks, traced);
        return strands[stretch] = traced;
    }

    public int[] StrandsAt(double position) => Strands(StretchAt(position));

    /// <summary>Whether a crossover changes which of some slots are identical by descent.</summary>
    public bool Shows(int crossover, IEnumerable<int> slots) =>
        !ShareAlike(Strands(crossover), Strands(crossover + 1), slots);
}
