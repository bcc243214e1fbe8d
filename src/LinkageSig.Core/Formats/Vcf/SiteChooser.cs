using System.Runtime.InteropServices;
using System.Text;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>A SNP of a VCF that could be a marker.</summary>
/// <param name="Frequency">Of the ALT, from the frequency field; or NaN.</param>
/// <param name="Worth">Its heterozygosity, as far as that is known apart from the genotypes.</param>
/// <param name="Called">The people who have a usable call.</param>
/// <param name="IsInvariant">Nobody has the ALT, and its frequency is unknown.</param>
internal readonly record struct Snp(
    string Chromosome,
    int BasePair,
    char Ref,
    char Alt,
    Place Place,
    double Frequency,
    double Worth,
    int Called,
    bool IsInvariant
);

/// <summary>A SNP that is kept, with its ID, and its calls as <see cref="PackedSnps"/>.</summary>
internal sealed class KeptSnp(int bytes)
{
    public Snp Snp { get; set; }

    public string? Id { get; set; }

    public byte[] Calls { get; } = new byte[bytes];
}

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
    private readonly Dictionary<string, int> chromosomes = [];
    private readonly Stack<KeptSnp> spare = [];
    private Dictionary<Window, KeptSnp> kept = [];
    private (string? Label, int Index) last;

    public int WindowBasePairs => 1 << Shift;

    private int Shift { get; set; }

    public void Offer(in Snp snp, ReadOnlySpan<byte> id, ReadOnlySpan<byte> calls)
    {
        ref KeptSnp? holder = ref CollectionsMarshal.GetValueRefOrAddDefault(
            kept,
            WindowOf(snp, snp.IsInvariant),
            out bool isTaken
        );
        holder ??= spare.TryPop(out KeptSnp? used) ? used : new(PackedSnps.BytesFor(people));
        if (!isTaken || !Stays(holder, snp, calls))
        {
            holder.Snp = snp;
            holder.Id = id.IsEmpty ? null : Encoding.UTF8.GetString(id);
            calls.CopyTo(holder.Calls);
        }

        Limit.Markers.Check(kept.Count, snp.Place);
        while (kept.Count > mostKept && Shift < 30)
        {
            Shift++;
            Regroup(kept.Values, keepsInvariantApart: true);
        }
    }

    /// <summary>By chromosome, in the order first met, then by base pair.</summary>
    public KeptSnp[] Finish(bool withInvariant)
    {
        Regroup(kept.Values.Where(site => withInvariant || !site.Snp.IsInvariant), false);
        KeptSnp[] sites = [.. kept.Values];
        Array.Sort([.. kept.Keys.Select(window => window.Key)], sites);
        return sites;
    }

    private static double Merit(in Snp snp) => snp.Worth * snp.Called * snp.Called;

    private void Regroup(IEnumerable<KeptSnp> sites, bool keepsInvariantApart)
    {
        Dictionary<Window, KeptSnp> wider = new(kept.Count + 1);
        foreach (KeptSnp site in sites)
        {
            Window window = WindowOf(site.Snp, keepsInvariantApart && site.Snp.IsInvariant);
            if (!wider.TryGetValue(window, out KeptSnp? holder))
            {
                wider[window] = site;
                continue;
            }

            bool stays = Stays(holder, site.Snp, site.Calls);
            spare.Push(stays ? site : holder);
            wider[window] = stays ? holder : site;
        }

        kept = wider;
    }

    /// <summary>Whether a window's holder keeps it. The same SNP again fills in its calls.</summary>
    private bool Stays(KeptSnp holder, in Snp other, ReadOnlySpan<byte> calls)
    {
        Snp held = holder.Snp;
        if ((held.BasePair, held.Ref, held.Alt) == (other.BasePair, other.Ref, other.Alt))
        {
            holder.Snp = held with { Called = held.Called + FillGaps(holder.Calls, calls) };
            return true;
        }

        // A scramble of the position breaks ties, so that the order of the sites does not.
        return Merit(held) != Merit(other)
            ? Merit(held) > Merit(other)
            : RandomStream.Mix((ulong)held.BasePair) >= RandomStream.Mix((ulong)other.BasePair);
    }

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

    private Window WindowOf(in Snp snp, bool isApart)
    {
        if (last.Label != snp.Chromosome)
        {
            chromosomes.TryAdd(snp.Chromosome, chromosomes.Count);
            last = (snp.Chromosome, chromosomes[snp.Chromosome]);
        }

        long index = (long)last.Index << 31 | (uint)(snp.BasePair >> Shift);
        return new Window(2 * index + (isApart ? 1 : 0));
    }

    /// <summary>
    /// A chromosome and a stretch of it. Invariant sites compete apart, since it is known only at
    /// the end whether they are wanted.
    /// </summary>
    private readonly record struct Window(long Key)
    {
        // Neighbours stay neighbours in the table, which keeps it in the cache.
        public override int GetHashCode() => (int)Key + 1_000_003 * (int)(Key >> 32);
    }
}
