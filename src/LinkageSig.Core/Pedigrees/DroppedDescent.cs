using LinkageSig.Numerics;

namespace LinkageSig.Pedigrees;

/// <summary>
/// The simulated outcome of every meiosis of a pedigree along one chromosome, without linkage.
/// </summary>
internal sealed class DroppedDescent
{
    // Apart from the streams that draw founders' phases and typing errors from the same key.
    private const long CrossoverStream = -2;

    // [slot]: the pick where the chromosome starts, and the crossovers on that parent's own map.
    private readonly byte[] firstPicks;
    private readonly double[][] crossovers;
    private readonly ChromosomeModel model;

    /// <param name="key">Names the random numbers.</param>
    public DroppedDescent(
        Descent descent,
        ChromosomeModel model,
        (double Start, double End) span,
        ulong key
    )
    {
        (Descent, this.model, Key) = (descent, model, key);
        firstPicks = new byte[descent.SlotCount];
        crossovers = new double[descent.SlotCount][];
        RandomStream random = new((long)key, CrossoverStream);
        (BySex start, BySex end) = (model.Locate(span.Start), model.Locate(span.End));
        List<double> places = [];
        foreach (int slot in descent.Meioses)
        {
            places.Clear();
            double last = OnOwnMap(slot, end);
            double place = OnOwnMap(slot, start);
            while ((place += 100 * random.NextExponential()) < last)
            {
                places.Add(place);
            }

            firstPicks[slot] = (byte)random.Next(2);
            crossovers[slot] = [.. places];
        }
    }

    public Descent Descent { get; }

    public ulong Key { get; }

    /// <summary>
    /// Conditions a meiosis on its pick at one position. Crossovers are independent of the strand
    /// that they start from, so they stay where they are.
    /// </summary>
    public void Force(int slot, double position, int pick)
    {
        double place = OnOwnMap(slot, model.Locate(position));
        int before = crossovers[slot].Count(crossover => crossover <= place);
        firstPicks[slot] = (byte)((pick + before) & 1);
    }

    /// <summary>Writes one meiosis's pick at each place, a stride apart.</summary>
    /// <param name="places">Ascending.</param>
    /// <param name="flip">1 to name the parent's strands the other way round.</param>
    public void Read(int slot, BySex[] places, int flip, Span<byte> picks, int stride)
    {
        bool isMaternal = Descent.IsMaternal(slot);
        double[] own = crossovers[slot];
        int pick = firstPicks[slot] ^ flip;
        for (int i = 0, passed = 0; i < places.Length; i++)
        {
            double place = isMaternal ? places[i].Female : places[i].Male;
            for (; passed < own.Length && own[passed] <= place; passed++)
            {
                pick ^= 1;
            }

            picks[i * stride] = (byte)pick;
        }
    }

    /// <summary>[place × slots + slot], as <see cref="Descent.Trace"/> takes them.</summary>
    public byte[] PicksAt(BySex[] places)
    {
        var picks = new byte[places.Length * Descent.SlotCount];
        foreach (int slot in Descent.Meioses)
        {
            Read(slot, places, 0, picks.AsSpan(slot), Descent.SlotCount);
        }

        return picks;
    }

    private double OnOwnMap(int slot, BySex place) =>
        Descent.IsMaternal(slot) ? place.Female : place.Male;
}
