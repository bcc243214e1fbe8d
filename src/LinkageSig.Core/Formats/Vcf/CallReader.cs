using System.Buffers.Text;
using System.Runtime.CompilerServices;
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

        ReadOnlySpan<byte> text = line.Samples;
        int alts = line.AltCount;
        for (int sample = 0, at = 0; sample < calls.Length; sample++, at++)
        {
            VcfCall call = new(NoAllele, NoAllele, CallKind.Missing);
            bool passes = true;
            foreach (Role role in roles)
            {
                int start = at;
                if (role == Role.Genotype)
                {
                    at = IsPlainGenotype(text, at, alts, out call)
                        ? at + 3
                        : ReadGenotype(line, sample, at, out call);
                }
                else if (role is Role.Depth or Role.Quality)
                {
                    uint value = 0;
                    for (; at < text.Length && (uint)(text[at] - '0') <= 9; at++)
                    {
                        value = 10 * value + (uint)(text[at] - '0');
                    }

                    bool isWhole = (uint)(at - start - 1) < 9 && EndsField(text, at);
                    at = isWhole ? at : EndOfField(text, at);
                    passes &= isWhole
                        ? value >= Minimum(role)
                        : Passes(line, sample, role, text[start..at]);
                }
                else
                {
                    at = EndOfField(text, at);
                    passes &= role == Role.Other || Passes(line, sample, role, text[start..at]);
                }

                // Trailing fields may be dropped.
                if (at == text.Length || text[at] == '\t')
                {
                    break;
                }

                at++;
            }

            if (at < text.Length && text[at] != '\t')
            {
                at = text[at..].IndexOf((byte)'\t') is >= 0 and int tab ? at + tab : text.Length;
            }

            calls[sample] =
                passes || !call.IsUsable ? call : call with { Kind = CallKind.Doubtful };
        }

        return calls;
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

    /// <summary>Nearly every genotype is two alleles of one digit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsPlainGenotype(ReadOnlySpan<byte> text, int at, int alts, out VcfCall call)
    {
        call = default;
        if (at + 3 > text.Length)
        {
            return false;
        }

        uint first = (uint)(text[at] - '0');
        uint second = (uint)(text[at + 2] - '0');
        uint highest = (uint)Math.Min(alts, 9);
        call = new VcfCall((short)first, (short)second, CallKind.Diploid);
        return first <= highest
            && second <= highest
            && text[at + 1] is (byte)'/' or (byte)'|'
            && EndsField(text, at + 3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Minimum(Role role) => role == Role.Quality ? thresholds.Quality : thresholds.Depth;

    /// <summary>Returns where the field ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ReadGenotype(in VcfLine line, int sample, int start, out VcfCall call)
    {
        int end = EndOfField(line.Samples, start);
        ReadOnlySpan<byte> field = line.Samples[start..end];

        // From version 4.4, the first allele may have a phase mark too.
        ReadOnlySpan<byte> text = field is [(byte)'/' or (byte)'|', _, ..] ? field[1..] : field;
        int mark = text.IndexOfAny((byte)'/', (byte)'|');
        int alts = line.AltCount;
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
        call = new VcfCall(first, second, kind);
        return end;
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
    private bool Passes(in VcfLine line, int sample, Role role, ReadOnlySpan<byte> field)
    {
        if (role == Role.Filter)
        {
            return VcfLine.Passes(field);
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
    }
}
