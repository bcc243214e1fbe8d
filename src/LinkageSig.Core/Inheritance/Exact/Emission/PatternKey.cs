using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// A small family's genotypes, with the alleles renumbered from 1 in order of appearance: four bits
/// to an allele, and 0 where missing.
/// </summary>
internal static unsafe class PatternKey
{
    public const int MaxPeople = 8;

    /// <summary>
    /// Has no branch that depends on the alleles, since whether one is new cannot be predicted.
    /// </summary>
    /// <param name="alleles">Sixteen: two for each person, then zeros.</param>
    /// <param name="newSlots">
    /// One bit for each place where an allele first appears. With more than 15 the key means
    /// nothing.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Of(ushort* alleles, int people, out uint newSlots)
    {
        Vector256<ushort> all = Vector256.Load(alleles),
            earliest = Vector256<ushort>.Indices;
        for (int slot = 2 * people - 2; slot >= 0; slot--)
        {
            earliest = Vector256.ConditionalSelect(
                Vector256.Equals(all, Vector256.Create(alleles[slot])),
                Vector256.Create((ushort)slot),
                earliest
            );
        }

        Vector256<ushort> missing = Vector256.Equals(all, Vector256<ushort>.Zero);
        Vector128<byte> first = Vector128.Narrow(earliest.GetLower(), earliest.GetUpper()),
            typed = ~Vector128.Narrow(missing.GetLower(), missing.GetUpper());
        Vector128<byte> isNew = Vector128.Equals(first, Vector128<byte>.Indices) & typed;
        newSlots = isNew.ExtractMostSignificantBits();

        // Multiplying by 0x0101… gives running counts of the bytes.
        const ulong Ones = 0x0101010101010101;
        ulong low = (isNew.AsUInt64()[0] & Ones) * Ones,
            high = ((isNew.AsUInt64()[1] & Ones) + (low >> 56)) * Ones;
        Vector128<ushort> labels = (
            Vector128.ShuffleNative(Vector128.Create(low, high).AsByte(), first) & typed
        ).AsUInt16();
        Vector128<ushort> a = labels & Vector128.Create((ushort)0xFF),
            b = labels >>> 8,
            sorted = Vector128.Min(a, b) | Vector128.Max(a, b) << 4;
        return Vector128.Narrow(sorted, sorted).AsUInt64().ToScalar();
    }

    public static void Unpack(ulong key, Span<int> alleles)
    {
        for (int slot = 0; slot < alleles.Length; slot++)
        {
            alleles[slot] = (int)(key >> (4 * slot)) & 15;
        }
    }
}
