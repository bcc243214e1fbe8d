using System.Buffers.Text;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text;
using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

internal enum CallKind : byte
{
    Diploid,

    /// <summary>One allele, which is given as both.</summary>
    Haploid,

    Missing,

    /// <summary>One of two alleles is missing, as in ./1.</summary>
    Half,

    /// <summary>Below the depth or the quality that is asked for, or failed by its own FT.</summary>
    Doubtful,
}

/// <summary>One sample at one site. Allele 0 is REF, and −1 is missing.</summary>
internal readonly record struct VcfCall(short First, short Second, CallKind Kind)
{
    public bool IsUsable => Kind <= CallKind.Haploid;
}

/// <summary>Reads the samples' columns of a VCF's lines. One for each thread.</summary>
internal sealed class CallReader(string[] samples, CallThresholds thresholds)
{
    private const int NoAllele = -1;

    private readonly VcfCall[] calls = new VcfCall[samples.Length];
    private byte[] format = [];

    // The meaning of each field of the format, up to the last that matters.
    private Role[] roles = [];
    private PlainCalls plain;
    private bool isPlain;

    private enum Role : byte
    {
        Other,
        Genotype,
        Depth,
        AlleleDepths,
        Quality,
        Filter,
    }

    /// <summary>A call for each sample, until the next line. Empty if the site has no GT.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<VcfCall> Read(in VcfLine line)
    {
        if (!line.Format.SequenceEqual(format))
        {
            Learn(line.Format);
        }

        if (roles.Length == 0)
        {
            return [];
        }

        int alts = line.AltCount;
        for (int sample = 0, at = 0; sample < calls.Length; sample++)
        {
            sample += isPlain ? plain.Read(line.Samples, ref at, alts, calls.AsSpan(sample)) : 0;
            calls[sample] = ReadCell(line, sample, alts, ref at);
        }

        return calls;
    }

    /// <param name="place">The cell's start, which is moved to that of the next.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private VcfCall ReadCell(in VcfLine line, int sample, int alts, ref int place)
    {
        ReadOnlySpan<byte> text = line.Samples;
        VcfCall call = new(NoAllele, NoAllele, CallKind.Missing);
        bool passes = true;
        int at = place;
        foreach (Role role in roles)
        {
            int end = EndOfField(text, at);
            if (role == Role.Genotype)
            {
                call = ReadGenotype(line, sample, alts, text[at..end]);
            }
            else if (role != Role.Other)
            {
                passes &= Passes(line, sample, role, text[at..end]);
            }

            // Trailing fields may be dropped.
            at = end;
            if (at == text.Length || text[at] == '\t')
            {
                break;
            }

            at++;
        }

        while (at < text.Length && text[at] != '\t')
        {
            at++;
        }

        place = at + 1;
        return passes || !call.IsUsable ? call : call with { Kind = CallKind.Doubtful };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool EndsField(ReadOnlySpan<byte> text, int at) =>
        at >= text.Length || text[at] is (byte)':' or (byte)'\t';

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int EndOfField(ReadOnlySpan<byte> text, int at)
    {
        while (!EndsField(text, at))
        {
            at++;
        }

        return at;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Minimum(Role role) => role == Role.Quality ? thresholds.Quality : thresholds.Depth;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private VcfCall ReadGenotype(in VcfLine line, int sample, int alts, ReadOnlySpan<byte> field)
    {
        if (
            field
                is [
                    >= (byte)'0'
                    and <= (byte)'9',
                    (byte)'/'
                    or (byte)'|',
                    >= (byte)'0'
                    and <= (byte)'9',
                ]
            && Math.Max(field[0], field[2]) - '0' <= alts
        )
        {
            return new VcfCall((short)(field[0] - '0'), (short)(field[2] - '0'), CallKind.Diploid);
        }

        // From version 4.4, the first allele may have a phase mark too.
        ReadOnlySpan<byte> text = field is [(byte)'/' or (byte)'|', _, ..] ? field[1..] : field;
        int mark = text.IndexOfAny((byte)'/', (byte)'|');
        if (
            !TryAllele(mark < 0 ? text : text[..mark], alts, out short first)
            || !TryAllele(text[(mark + 1)..], alts, out short second)
        )
        {
            throw line.Fault(
                $"The genotype of {samples[sample]}",
                field,
                $"one or two of the site's alleles, 0 to {alts}"
            );
        }

        CallKind kind = (first, second) switch
        {
            (NoAllele, NoAllele) => CallKind.Missing,
            (NoAllele, _) or (_, NoAllele) => CallKind.Half,
            _ => mark < 0 ? CallKind.Haploid : CallKind.Diploid,
        };
        return new VcfCall(first, second, kind);
    }

    private static bool TryAllele(ReadOnlySpan<byte> text, int alts, out short allele)
    {
        allele = NoAllele;
        return text is [(byte)'.']
            || Utf8Parser.TryParse(text, out allele, out int used)
                && used == text.Length
                && (uint)allele <= alts;
    }

    /// <summary>A value that is not given passes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Passes(in VcfLine line, int sample, Role role, ReadOnlySpan<byte> field)
    {
        if (role == Role.Filter)
        {
            return VcfLine.Passes(field);
        }

        if (Utf8Parser.TryParse(field, out uint whole, out int length) && length == field.Length)
        {
            return whole >= Minimum(role);
        }

        double? sum = null;
        for (ReadOnlySpan<byte> rest = field; !rest.IsEmpty; )
        {
            ReadOnlySpan<byte> item = VcfLine.Cut(ref rest, ',');
            if (Utf8Parser.TryParse(item, out double value, out int used) && used == item.Length)
            {
                sum = (sum ?? 0) + value;
            }
            else if (item is not [(byte)'.'])
            {
                string what = role == Role.Quality ? "quality" : "depth";
                throw line.Fault($"The {what} of {samples[sample]}", field, "a number");
            }
        }

        return !(sum < Minimum(role));
    }

    private void Learn(ReadOnlySpan<byte> keys)
    {
        format = keys.ToArray();
        string[] names = Encoding.UTF8.GetString(keys).Split(':');
        Role[] all = Array.ConvertAll(names, name => name switch
            {
                "GT" => Role.Genotype,
                "DP" when thresholds.Depth > 0 => Role.Depth,
                "AD" when thresholds.Depth > 0 && !names.Contains("DP") => Role.AlleleDepths,
                "GQ" when thresholds.Quality > 0 => Role.Quality,
                "FT" => Role.Filter,
                _ => Role.Other,
            });
        int last = Array.FindLastIndex(all, role => role != Role.Other);
        roles = all.Contains(Role.Genotype) ? all[..(last + 1)] : [];
        (int, int)[] bounds =
        [
            .. all.Index()
                .Where(field => field.Item is Role.Depth or Role.Quality)
                .Select(field => (field.Index, Minimum(field.Item))),
        ];
        plain = new PlainCalls(bounds);
        isPlain =
            all[0] == Role.Genotype
            && bounds.Length <= 2
            && all.Count(role => role != Role.Other) == 1 + bounds.Length
            && Vector256.IsHardwareAccelerated;
    }
}
