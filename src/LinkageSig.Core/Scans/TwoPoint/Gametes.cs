using LinkageSig.Pedigrees;

namespace LinkageSig.Scans.TwoPoint;

/// <summary>
/// The separate haplotypes of a pedigree: a founder's strands, and one for each meiosis. Twins, and
/// a man and his daughters on X, hold the same ones. Each comes after those it is made from.
/// </summary>
internal sealed class Gametes
{
    private readonly int[] ofSlot;

    public Gametes(Descent descent)
    {
        ofSlot = new int[descent.SlotCount];
        List<(int, int)?> sources = [];
        for (int slot = 0; slot < ofSlot.Length; slot++)
        {
            int source = descent.Source[slot];
            if (source != slot && !descent.HasMeiosis[slot])
            {
                ofSlot[slot] = ofSlot[source];
                continue;
            }

            ofSlot[slot] = sources.Count;
            sources.Add(source == slot ? null : (ofSlot[source], ofSlot[source + 1]));
        }

        Sources = [.. sources];
    }

    /// <summary>[gamete]: the parent's two, or null for a founder's strand.</summary>
    public (int First, int Second)?[] Sources { get; }

    public int Count => Sources.Length;

    /// <summary>The same one twice for a male's X.</summary>
    public (int First, int Second) Of(int person) => (ofSlot[2 * person], ofSlot[2 * person + 1]);
}
