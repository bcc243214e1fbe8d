using System.Runtime.CompilerServices;
using System.Text;
using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>What the screens of one VCF share.</summary>
/// <param name="File">Its place among the files.</param>
/// <param name="Rows">[sample]: its row of the table, or <see cref="Person.Nobody"/>.</param>
/// <param name="People">The rows of the table, over all files.</param>
/// <param name="Mapped">The only names that are wanted, when a map is given.</param>
internal sealed record ScreenPlan(
    int File,
    VcfHeader Header,
    int[] Rows,
    int People,
    FrequencyField? Field,
    HashSet<string>? Mapped
);

/// <summary>Picks out the lines of a VCF that are usable SNPs, and packs their calls.</summary>
internal sealed class SiteScreen(ScreenPlan plan, StudyDraft draft, SiteChooser chooser)
    : IVcfLineReader
{
    // From this many people, one wrong call hardly moves a SNP's counted heterozygosity.
    private const int ManyPeople = 50;

    // A SNP of unknown frequency gives way to one that is known to be common.
    private const double UnknownWorth = 0.1;

    private readonly CallReader reader = new(plan.Header.Samples, draft.Options.Thresholds);
    private readonly ChromosomeNames names = new(draft.AutosomeCount, plinkNumbering: true);
    private readonly Contigs contigs = new();
    private readonly byte[] calls = new byte[PackedSnps.BytesFor(plan.People)];
    private readonly int matched = plan.Rows.Count(row => row != Person.Nobody);

    // The SNPs since the last flush, and where each run of one chromosome starts among them.
    private readonly SnpList found = new(plan.People);
    private readonly List<(string Label, int Start)> runs = [];
    private (string? Label, bool IsAutosome) chromosome;

    public SiteTally Tally { get; } = new(plan.People);

    /// <summary>The name of a marker: the site's first ID, or else its place.</summary>
    public static string NameOf(ReadOnlySpan<byte> id, string chromosome, int basePair) =>
        id.IsEmpty ? $"{chromosome}:{basePair}" : Encoding.UTF8.GetString(id);

    public void Read(in VcfLine line)
    {
        if (TryAdd(line) is { } reason)
        {
            Tally.Skipped(reason)++;
        }
    }

    public void Flush()
    {
        for (int run = 0; run < runs.Count; run++)
        {
            int end = run + 1 < runs.Count ? runs[run + 1].Start : found.Count;
            chooser.Offer(runs[run].Label, found, runs[run].Start, end);
        }

        found.Clear();
        runs.Clear();
    }

    /// <summary>
    /// Whether one base replaces another. Beside a deletion, both are padded with the same bases.
    /// </summary>
    private static bool IsSnp(ReadOnlySpan<byte> reference, ReadOnlySpan<byte> alt) =>
        reference.Length == alt.Length
        && !alt.IsEmpty
        && Base(reference) is 'A' or 'C' or 'G' or 'T'
        && Base(alt) is 'A' or 'C' or 'G' or 'T'
        && Base(alt) != Base(reference)
        && Ascii.EqualsIgnoreCase(reference[1..], alt[1..]);

    private static char Base(ReadOnlySpan<byte> allele) => (char)(allele[0] & ~0x20);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private SkipReason? TryAdd(in VcfLine line)
    {
        if (contigs.LabelOf(line.Contig) is not { } label)
        {
            return SkipReason.OtherContig;
        }

        if (!line.PassesFilters)
        {
            return SkipReason.Filtered;
        }

        ReadOnlySpan<VcfCall> read = reader.Read(line);
        int alt = line.AltCount > 1 ? OnlyAltCarried(read) : line.AltCount;
        if (alt == 0 || !IsSnp(line.Ref, line.Allele(alt)))
        {
            return SkipReason.NotSnp;
        }

        (int called, int copies) = Pack(read, IsAutosome(label));
        if (called == 0)
        {
            return SkipReason.NoCalls;
        }

        ReadOnlySpan<byte> id = line.Id is [(byte)'.'] ? [] : VcfLine.Item(line.Id, ';', 0);
        string? name =
            plan.Mapped is null && draft.Frequencies.Count == 0
                ? null
                : NameOf(id, label, line.BasePair);
        if (plan.Mapped?.Contains(name!) == false)
        {
            return SkipReason.NotInMap;
        }

        double frequency = plan.Field?.Of(line, alt) ?? double.NaN;
        double counted = copies / (2.0 * called);
        double? known = Listed(name)
            ?? (frequency is > 0 and < 1 ? Heterozygosity(frequency) : null);
        if (plan.Field is not null && known is null)
        {
            return SkipReason.NoFrequency;
        }

        CompareWithSamples(line, frequency, counted, called);
        double worth = known
            ?? (
                matched < ManyPeople
                    ? UnknownWorth
                    : Math.Min(UnknownWorth, Heterozygosity(counted) / 3)
            );
        bool isInvariant = known is null && copies == 0;
        if (runs.Count == 0 || runs[^1].Label != label)
        {
            runs.Add((label, found.Count));
        }

        Snp snp = new(
            line.BasePair,
            Base(line.Ref),
            Base(line.Allele(alt)),
            plan.File,
            line.Place.Line,
            frequency,
            (float)worth,
            called,
            isInvariant
        );
        found.Add(snp, calls, id);
        Tally.Usable++;
        Tally.Invariant += isInvariant ? 1 : 0;
        return null;
    }

    private static double Heterozygosity(double frequency) => 2 * frequency * (1 - frequency);

    /// <summary>The heterozygosity by a frequency file, if it lists the SNP.</summary>
    private double? Listed(string? name) =>
        name is not null && draft.Frequencies.TryGetValue(name, out ListedFrequencies? listed)
            ? 1 - listed.Alleles.Sum(allele => allele.Frequency * allele.Frequency)
            : null;

    /// <summary>0 if the people carry several; the first if they carry none.</summary>
    private int OnlyAltCarried(ReadOnlySpan<VcfCall> read)
    {
        int alt = 0;
        for (int sample = 0; sample < read.Length; sample++)
        {
            (short first, short second, _) = read[sample];
            if (plan.Rows[sample] == Person.Nobody || !read[sample].IsUsable)
            {
                continue;
            }

            alt = alt == 0 ? Math.Max(first, second) : alt;
            if ((first != 0 && first != alt) || (second != 0 && second != alt))
            {
                return 0;
            }
        }

        return Math.Max(1, alt);
    }

    /// <returns>The people who are called, and their copies of the ALT.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Called, int Copies) Pack(ReadOnlySpan<VcfCall> read, bool isAutosome)
    {
        // One allele on an autosome is a deletion or a fault, and is not a homozygote.
        CallKind lastUsable = isAutosome ? CallKind.Diploid : CallKind.Haploid;
        (int called, int copies) = (0, 0);
        (int[] rows, SiteTally tally) = (plan.Rows, Tally);
        Span<byte> packed = calls;
        packed.Fill(PackedSnps.AllMissing);
        for (int sample = 0; sample < read.Length; sample++)
        {
            (VcfCall call, int row) = (read[sample], rows[sample]);
            if (row == Person.Nobody)
            {
                continue;
            }

            int kind;
            if (call.Kind <= lastUsable)
            {
                // Genotypes are too random to branch on. 0, 1 and 2 copies are coded 0, 2 and 3.
                int alts = (-call.First >>> 31) + (-call.Second >>> 31);
                kind = alts + (alts + 1 >> 1);
                PackedSnps.Set(packed, row, kind);
                (called, copies) = (called + 1, copies + alts);
            }
            else
            {
                kind = call.Kind switch
                {
                    CallKind.Missing => PackedSnps.Missing,
                    CallKind.Doubtful => SiteTally.Doubtful,
                    _ => SiteTally.Partial,
                };
            }

            tally.Calls(row, kind)++;
        }

        return (called, copies);
    }

    /// <summary>Gathers evidence that the field was itself counted from these samples.</summary>
    private void CompareWithSamples(in VcfLine line, double frequency, double counted, int called)
    {
        const double Rounding = 0.0006;
        if (frequency is not (> 0.05 and < 0.95))
        {
            return;
        }

        // A caller's AF is a count over AN alleles, or over those of NS samples.
        bool IsCountOver(int alleles) =>
            alleles is > 0 and < 2 * VcfFindings.ManySamples
            && Math.Abs(frequency - Math.Round(frequency * alleles) / alleles) < Rounding;
        bool isCount =
            plan.Field!.IsCallers
            && (IsCountOver(line.InfoCount("AN"u8)) || IsCountOver(2 * line.InfoCount("NS"u8)));
        if (isCount || called == plan.Rows.Length)
        {
            Tally.Compared++;
            Tally.Alike += isCount || Math.Abs(frequency - counted) < Rounding ? 1 : 0;
        }
    }

    private bool IsAutosome(string label)
    {
        if (!ReferenceEquals(label, chromosome.Label))
        {
            chromosome = (label, ChromosomeNames.Number(label) is { } n && names.IsAutosome(n));
        }

        return chromosome.IsAutosome;
    }
}
