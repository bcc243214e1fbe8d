using System.Runtime.CompilerServices;

namespace LinkageSig.Formats;

/// <summary>A SNP of a VCF that could be a marker.</summary>
/// <param name="File">With the line, where it is: an index into the files that are read.</param>
/// <param name="Frequency">Of the ALT, from the frequency field; or NaN.</param>
/// <param name="Worth">Its heterozygosity, as far as that is known apart from the genotypes.</param>
/// <param name="Called">The people who have a usable call.</param>
/// <param name="IsInvariant">Nobody has the ALT, and its frequency is unknown.</param>
internal record struct Snp(
    int BasePair,
    char Ref,
    char Alt,
    int File,
    int Line,
    double Frequency,
    float Worth,
    int Called,
    bool IsInvariant
)
{
    /// <summary>An index into <see cref="SiteChooser.Chromosomes"/>.</summary>
    public int Chromosome { get; set; }

    public readonly double Merit => (double)Worth * Called * Called;
}

/// <summary>SNPs with their calls and IDs, held without an object for each.</summary>
internal sealed class SnpList(int people)
{
    private readonly int stride = PackedSnps.BytesFor(people);
    private Entry[] items = new Entry[256];

    // Each SNP's calls, then its ID.
    private byte[] bytes = [];
    private int used;

    public int Count { get; private set; }

    public ref Snp this[int index] => ref items[index].Snp;

    /// <summary>As in <see cref="PackedSnps"/>.</summary>
    public Span<byte> Calls(int index) => bytes.AsSpan(items[index].Start, stride);

    /// <summary>Empty for an unnamed site.</summary>
    public ReadOnlySpan<byte> Id(int index) =>
        bytes.AsSpan(items[index].Start + stride, items[index].IdLength);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(in Snp snp, ReadOnlySpan<byte> calls, ReadOnlySpan<byte> id)
    {
        if (Count == items.Length)
        {
            Limit.Markers.Check(Count, default);
            Array.Resize(ref items, 2 * Count);
        }

        long needed = (long)used + stride + id.Length;
        if (needed > bytes.Length)
        {
            Limit.PackedGenotypes.Check(4 * needed, default);
            Array.Resize(ref bytes, (int)(2 * needed));
        }

        items[Count++] = new Entry
        {
            Snp = snp,
            Start = used,
            IdLength = id.Length,
        };
        calls.CopyTo(bytes.AsSpan(used));
        id.CopyTo(bytes.AsSpan(used + stride));
        used = (int)needed;
    }

    /// <summary>For one near the end. Only the last one's bytes are used again.</summary>
    public void RemoveAt(int index)
    {
        Count--;
        if (index == Count)
        {
            used = items[index].Start;
        }
        else
        {
            Array.Copy(items, index + 1, items, index, Count - index);
        }
    }

    public void Clear() => (Count, used) = (0, 0);

    private struct Entry
    {
        public Snp Snp;
        public int Start;
        public int IdLength;
    }
}
