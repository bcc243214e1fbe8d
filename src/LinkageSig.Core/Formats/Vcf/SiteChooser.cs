using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using LinkageSig.Numerics;

namespace LinkageSig.Formats;

/// <summary>
/// Keeps the best SNP of each window of base pairs. The windows start one base wide, and double
/// whenever there are too many, so memory is bounded however long the files are.
/// </summary>
/// <remarks>
/// In a family, the SNPs that look most informative are those with errors, and those at which the
/// affected do not share. So the choice rests on the population's frequency and on who is called.
/// </remarks>
internal sealed class SiteChooser(int people, int mostKept)
{
    private const int WidestShift = 30;

    private readonly List<string> chromosomes = [];
    private SnpList kept = new(people);
    private SnpList spare = new(people);
    private long nextThinning = mostKept;
    private int shift;

    /// <summary>The labels, in the order of <see cref="Snp.Chromosome"/>.</summary>
    public IReadOnlyList<string> Chromosomes => chromosomes;

    public int WindowBasePairs => 1 << shift;

    /// <summary>Takes the next SNPs of the files, which are all on one chromosome.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Offer(string chromosome, SnpList snps, int start, int end)
    {
        if (!chromosomes.Contains(chromosome))
        {
            chromosomes.Add(chromosome);
        }

        int number = chromosomes.IndexOf(chromosome);
        for (int i = start; i < end; i++)
        {
            snps[i].Chromosome = number;
            Take(kept, snps, i, keepsInvariantApart: true);
        }

        if (kept.Count > nextThinning)
        {
            Thin(withInvariant: true, keepsInvariantApart: true);
            nextThinning = Math.Max(mostKept, kept.Count + mostKept / 2L);
        }
    }

    /// <summary>By chromosome, then by base pair.</summary>
    public SnpList Finish(bool withInvariant)
    {
        Thin(withInvariant, keepsInvariantApart: false);
        return kept;
    }

    private static long PlaceOf(in Snp snp) => (long)snp.Chromosome << 31 | (uint)snp.BasePair;

    /// <summary>A scramble of the position breaks ties, so that the order of the sites does not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsBetter(in Snp snp, in Snp other) =>
        snp.Merit != other.Merit
            ? snp.Merit > other.Merit
            : RandomStream.Mix((ulong)snp.BasePair) > RandomStream.Mix((ulong)other.BasePair);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Thin(bool withInvariant, bool keepsInvariantApart)
    {
        int[] order = InOrder();
        Widen(order);
        spare.Clear();
        foreach (int index in order)
        {
            if (withInvariant || !kept[index].IsInvariant)
            {
                Take(spare, kept, index, keepsInvariantApart);
            }
        }

        (kept, spare) = (spare, kept);
    }

    /// <summary>Sites at one place stay in the order of the files.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] InOrder()
    {
        int[] order = [.. Enumerable.Range(0, kept.Count)];
        for (int i = 1; i < order.Length; i++)
        {
            if (PlaceOf(kept[i]) < PlaceOf(kept[i - 1]))
            {
                Array.Sort(Array.ConvertAll(order, index => (PlaceOf(kept[index]), index)), order);
                break;
            }
        }

        return order;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Widen(int[] order)
    {
        // [k]: the neighbours whose places differ in bit k and no higher one. They are in
        // different windows up to a shift of k.
        Span<int> parted = stackalloc int[64];
        for (int i = 1; i < order.Length; i++)
        {
            long differing = PlaceOf(kept[order[i]]) ^ PlaceOf(kept[order[i - 1]]);
            parted[(int)long.Log2(differing)] += differing == 0 ? 0 : 1;
        }

        while (shift < WidestShift && TensorPrimitives.Sum<int>(parted[shift..]) >= mostKept)
        {
            shift++;
        }
    }

    /// <summary>Adds a SNP, unless the list ends with a better one of the same window.</summary>
    /// <param name="keepsInvariantApart">
    /// Whether invariant sites compete apart, as they must until it is known if they are wanted.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Take(SnpList target, SnpList source, int index, bool keepsInvariantApart)
    {
        ref Snp snp = ref source[index];
        for (int held = target.Count - 1; held >= 0; held--)
        {
            ref Snp rival = ref target[held];
            if (PlaceOf(rival) >> shift != PlaceOf(snp) >> shift)
            {
                break;
            }

            if ((rival.BasePair, rival.Ref, rival.Alt) == (snp.BasePair, snp.Ref, snp.Alt))
            {
                rival.Called += FillGaps(target.Calls(held), source.Calls(index));
                rival.IsInvariant &= snp.IsInvariant;
                return;
            }

            if (!keepsInvariantApart || rival.IsInvariant == snp.IsInvariant)
            {
                if (!IsBetter(snp, rival))
                {
                    return;
                }

                target.RemoveAt(held);
                break;
            }
        }

        target.Add(snp, source.Calls(index), source.Id(index));
    }

    /// <summary>The same SNP, from a file of other samples.</summary>
    private int FillGaps(Span<byte> calls, ReadOnlySpan<byte> others)
    {
        int filled = 0;
        for (int row = 0; row < people; row++)
        {
            int call = PackedSnps.Get(others, row);
            if (call != PackedSnps.Missing && PackedSnps.Get(calls, row) == PackedSnps.Missing)
            {
                PackedSnps.Set(calls, row, call);
                filled++;
            }
        }

        return filled;
    }
}
