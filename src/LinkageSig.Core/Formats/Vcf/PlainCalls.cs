using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace LinkageSig.Formats;

/// <summary>
/// Reads the usual cell, such as 0/1:30:99, from one vector of its bytes. It leaves any other to
/// <see cref="CallReader"/>, whose results it must match.
/// </summary>
internal readonly struct PlainCalls
{
    private const int Window = 32;
    private const int MostDigits = 4;

    // The fields to test, from 1 and in order, or 0; and the least value of each, as its digits.
    private readonly int firstField;
    private readonly int secondField;
    private readonly uint firstLeast;
    private readonly uint secondLeast;

    /// <param name="bounds">The fields after GT that must reach some value, in order.</param>
    public PlainCalls(ReadOnlySpan<(int Field, int Least)> bounds)
    {
        (firstField, firstLeast) = bounds is [var first, ..]
            ? (first.Field, Digits(first.Least))
            : default;
        (secondField, secondLeast) = bounds is [_, var next]
            ? (next.Field, Digits(next.Least))
            : default;
    }

    /// <summary>Reads cells from a place in the text until one is unusual. Returns how many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe int Read(ReadOnlySpan<byte> text, ref int place, int alts, Span<VcfCall> calls)
    {
        uint highest = (uint)Math.Min(alts, 9);
        int sample = 0;
        int at = place;
        fixed (byte* start = text)
        {
            for (; sample < calls.Length && at + Window + MostDigits <= text.Length; sample++)
            {
                byte* cell = start + at;
                Vector256<byte> bytes = Vector256.Load(cell);
                uint tabs = Where(Vector256.Equals(bytes, Vector256.Create((byte)'\t')));
                uint colons = Where(Vector256.Equals(bytes, Vector256.Create((byte)':')));
                uint digits = Where(
                    Vector256.LessThan(
                        bytes - Vector256.Create((byte)'0'),
                        Vector256.Create((byte)10)
                    )
                );
                (uint first, uint second) = (cell[0] - (uint)'0', cell[2] - (uint)'0');
                uint ends = tabs | colons;
                bool isPlain =
                    first <= highest
                    && second <= highest
                    && cell[1] is (byte)'/' or (byte)'|'
                    && (ends & 8) != 0;

                // The colons before the first tab are this cell's.
                colons &= tabs ^ (tabs - 1);
                bool passes = true;
                if (firstField != 0)
                {
                    colons = WithoutLowest(colons, firstField - 1);
                    isPlain &= TryNumber(cell, colons, digits, ends, out uint number);
                    passes = number >= firstLeast;
                }

                if (secondField != 0)
                {
                    colons = WithoutLowest(colons, secondField - firstField);
                    isPlain &= TryNumber(cell, colons, digits, ends, out uint number);
                    passes &= number >= secondLeast;
                }

                int length =
                    tabs != 0
                        ? BitOperations.TrailingZeroCount(tabs)
                        : text[at..].IndexOf((byte)'\t');
                if (!isPlain || length < 0)
                {
                    break;
                }

                calls[sample] = new(
                    (short)first,
                    (short)second,
                    passes ? CallKind.Diploid : CallKind.Doubtful
                );
                at += length + 1;
            }
        }

        place = at;
        return sample;
    }

    /// <summary>A number's text as a big-endian word, which has the same order as the number.</summary>
    private static uint Digits(int number) =>
        number > 9999
            ? uint.MaxValue
            : $"{number}".Aggregate(0u, (word, digit) => word << 8 | digit);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Where(Vector256<byte> matches) => matches.ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint WithoutLowest(uint bits, int count)
    {
        for (; count > 0; count--)
        {
            bits &= bits - 1;
        }

        return bits;
    }

    /// <summary>The <see cref="Digits"/> of the field after the lowest colon, if it is a short number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe bool TryNumber(
        byte* cell,
        uint colons,
        uint digits,
        uint ends,
        out uint number
    )
    {
        // With no colon, or one in the last byte, this starts at 32, where no field ends.
        int start = BitOperations.TrailingZeroCount(colons | 1u << Window - 1) + 1;
        int length = BitOperations.TrailingZeroCount(~((ulong)digits >> start));
        number =
            BinaryPrimitives.ReverseEndianness(Unsafe.ReadUnaligned<uint>(cell + start))
            >> 8 * (MostDigits - length);
        return (uint)(length - 1) < MostDigits
            && ((ulong)ends >> start + length & 1) != 0
            && (cell[start] != '0' || length == 1);
    }
}
