using System.Numerics.Tensors;

namespace LinkageSig.Formats;

/// <summary>Why a site of a VCF is not a marker.</summary>
internal enum SkipReason
{
    OtherContig,
    Filtered,
    NotSnp,
    NoCalls,
    NoFrequency,
    NotInMap,
}

/// <summary>What became of the sites and calls of some VCFs.</summary>
/// <param name="people">The number of matched people.</param>
internal sealed class SiteTally(int people)
{
    /// <summary>The calls of a person that are counted apart, after the four of a .bed.</summary>
    public const int Doubtful = 4;
    public const int Partial = 5;

    private const int Kinds = 8;

    private readonly long[] calls = new long[Kinds * people];
    private readonly long[] skipped = new long[Enum.GetValues<SkipReason>().Length];

    public long Usable { get; set; }

    public long Sites => Usable + skipped.Sum();

    /// <summary>Usable sites at which nobody has the ALT, and whose frequency is unknown.</summary>
    public long Invariant { get; set; }

    /// <summary>Sites at which the frequency field can be held against the samples.</summary>
    public long Compared { get; set; }

    /// <summary>Those at which it is the samples' own frequency.</summary>
    public long Alike { get; set; }

    public ref long Skipped(SkipReason reason) => ref skipped[(int)reason];

    public ref long Calls(int row, int kind) => ref calls[Kinds * row + kind];

    public long CallsOf(int row) => calls.Skip(Kinds * row).Take(Kinds).Sum();

    public long CallsOfKind(int kind) => Enumerable.Range(0, people).Sum(row => Calls(row, kind));

    public void Add(SiteTally other)
    {
        TensorPrimitives.Add<long>(calls, other.calls, calls);
        TensorPrimitives.Add<long>(skipped, other.skipped, skipped);
        Usable += other.Usable;
        Invariant += other.Invariant;
        Compared += other.Compared;
        Alike += other.Alike;
    }

    public string DescribeSkipped() =>
        Phrases.List(
            Enum.GetValues<SkipReason>()
                .Where(reason => Skipped(reason) > 0)
                .Select(reason => $"{Phrases.Count(Skipped(reason), "site")} {Describe(reason)}")
        );

    private static string Describe(SkipReason reason) =>
        reason switch
        {
            SkipReason.OtherContig => "on a contig that is not a chromosome",
            SkipReason.Filtered => "whose FILTER is not PASS",
            SkipReason.NotSnp => "with an indel, no ALT or a third allele",
            SkipReason.NoCalls => "with no call that reaches -MinimumDepth and -MinimumQuality",
            SkipReason.NoFrequency => "with no frequency between 0 and 1 in -FrequencyField",
            _ => "not in the map",
        };
}
