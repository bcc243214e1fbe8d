using System.Collections.ObjectModel;
using System.Globalization;
using System.Runtime.CompilerServices;
using LinkageSig.Pedigrees;

namespace LinkageSig.Simulation;

/// <summary>
/// Draws a founder's allele at any marker from 32 random bits, by Walker's alias method.
/// </summary>
internal sealed class AlleleSampler
{
    private readonly (int First, uint Count)[] tables;
    private readonly (uint Keep, int AliasOffset)[] cells;

    public AlleleSampler(IReadOnlyList<Marker> markers)
    {
        tables = new (int, uint)[markers.Count];
        List<(uint, int)> all = [];
        for (int m = 0; m < tables.Length; m++)
        {
            double[] frequencies = markers[m].Frequencies;
            bool repeats = m > 0 && frequencies == markers[m - 1].Frequencies;
            tables[m] = repeats
                ? tables[m - 1]
                : (all.Count, (uint)Math.Max(1, frequencies.Length));
            if (!repeats)
            {
                // A marker at which nobody is typed has no alleles, and its draws are masked away.
                all.AddRange(AliasCells(frequencies.Length > 0 ? frequencies : [1]));
            }
        }

        cells = [.. all];
        AreUnique = markers.Count > 0 && markers.All(marker => marker.Alleles is UniqueAlleles);
    }

    /// <summary>
    /// Whether the markers are fully informative, so that no allele is drawn twice in one pedigree.
    /// </summary>
    public bool AreUnique { get; }

    public uint AlleleCount(int marker) => tables[marker].Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Draw(int marker, uint bits)
    {
        (int first, uint count) = tables[marker];
        ulong scaled = (ulong)bits * count;
        int cell = (int)(scaled >> 32);
        (uint keep, int offset) = cells[first + cell];

        // A branch here would be mispredicted half of the time.
        int kept = (int)(((long)(uint)scaled - keep) >> 63);
        return (uint)(1 + cell + (offset & ~kept));
    }

    private static (uint Keep, int AliasOffset)[] AliasCells(double[] frequencies)
    {
        double scale = frequencies.Length / frequencies.Sum();
        double[] mass = [.. frequencies.Select(frequency => frequency * scale)];
        var result = new (uint, int)[mass.Length];
        Stack<int> light = new(),
            heavy = new();
        for (int k = 0; k < mass.Length; k++)
        {
            (mass[k] < 1 ? light : heavy).Push(k);
        }

        while (light.Count > 0 && heavy.Count > 0)
        {
            int cell = light.Pop(),
                donor = heavy.Pop();
            result[cell] = ((uint)(Math.Max(0, mass[cell]) * (1L << 32)), donor - cell);
            mass[donor] -= 1 - mass[cell];
            (mass[donor] < 1 ? light : heavy).Push(donor);
        }

        return result;
    }
}

/// <summary>
/// The allele names of a fully informative marker, at which a pedigree's founder alleles all
/// differ.
/// </summary>
internal sealed class UniqueAlleles(int count)
    : ReadOnlyCollection<string>([
        .. Enumerable
            .Range(1, count)
            .Select(allele => allele.ToString(CultureInfo.InvariantCulture)),
    ]);
