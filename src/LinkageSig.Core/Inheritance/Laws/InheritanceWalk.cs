using System.Runtime.CompilerServices;
using LinkageSig.Numerics;

namespace LinkageSig.Inheritance.Laws;

/// <summary>
/// One inheritance vector of a pedigree of any size, changed a crossover at a time. For one thread.
/// </summary>
internal sealed class InheritanceWalk(SharingPaths paths, DescentScore score)
{
    private readonly int[] source = paths.Descent.Source;
    private readonly int[] strand = new int[paths.Descent.SlotCount];
    private readonly int[] alleles = [.. Enumerable.Range(0, paths.Descent.SlotCount)];
    private readonly int[] carried = new int[2 * paths.Affected.Length];
    private readonly StrandScorer scoreOf = score(paths.Descent, paths.Affected);

    /// <summary>Sets every meiosis, from the top of the pedigree down.</summary>
    /// <param name="pick">
    /// From a meiosis and the founder alleles on the parent's two strands, the strand that is
    /// passed on.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Drop(Func<int, int, int, int> pick)
    {
        int[] meioses = paths.Meioses;
        for (int slot = 0, next = 0; slot < alleles.Length; slot++)
        {
            if (next < meioses.Length && meioses[next] == slot)
            {
                strand[slot] = pick(next++, alleles[source[slot]], alleles[source[slot] + 1]);
            }

            alleles[slot] = alleles[source[slot] + strand[slot]];
        }
    }

    public void Drop(RandomStream random) => Drop((_, _, _) => random.Next(2));

    public int PickOf(int slot) => strand[slot];

    /// <summary>Returns whether an affected person's alleles changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool CrossOver(int meiosis)
    {
        strand[paths.Meioses[meiosis]] ^= 1;
        bool[] isAffected = paths.IsAffected;
        bool changed = false;
        foreach (int slot in paths.Downstream[meiosis])
        {
            int allele = alleles[source[slot] + strand[slot]];
            changed |= isAffected[slot / 2] & (allele != alleles[slot]);
            alleles[slot] = allele;
        }

        return changed;
    }

    /// <summary>S, before it is standardised.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Score()
    {
        int[] affected = paths.Affected;
        for (int i = 0; i < carried.Length; i++)
        {
            carried[i] = alleles[2 * affected[i / 2] + i % 2];
        }

        return scoreOf(carried);
    }
}
