using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// P(genotypes | vector) for a small family, as polynomials in the allele frequencies. With alleles
/// numbered in order of appearance, one pattern serves many families and markers.
/// </summary>
/// <param name="Code">
/// Term after term: eight bytes for the alleles' powers, the number of vectors that have the term,
/// and those vectors. It is one array because fetching a pattern from memory costs more than using
/// it. Null is no pattern.
/// </param>
internal readonly unsafe record struct GenotypePattern(ushort[]? Code)
{
    public const int MaxAlleles = 8;

    private const int Header = 5;

    public static void AppendTerm(List<ushort> code, ulong powers, List<ushort> vectors)
    {
        code.AddRange(MemoryMarshal.Cast<ulong, ushort>(new ReadOnlySpan<ulong>(in powers)));
        code.Add((ushort)vectors.Count);
        code.AddRange(CollectionsMarshal.AsSpan(vectors));
    }

    /// <summary>
    /// Adds the probabilities, up to a factor, at emission[vector × stride]. False when no vector
    /// has any.
    /// </summary>
    /// <param name="newSlots">
    /// The slots of the pattern's alleles, as <see cref="PatternKeys"/> gives them.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    [SkipLocalsInit]
    public bool AddTo(
        float* emission,
        int stride,
        ushort* alleles,
        uint newSlots,
        double[] frequencies
    )
    {
        Unsafe.SkipInit(out Frequencies own);
        fixed (ushort* start = Code)
        {
            // A lone term has no factor left, as when the founders are typed.
            ushort* at = start,
                end = start + Code!.Length;
            for (
                int allele = 0;
                at < end && at + Header + at[Header - 1] < end && newSlots != 0;
                allele++, newSlots &= newSlots - 1
            )
            {
                own.Of[allele] = frequencies[
                    alleles[PatternKeys.Markers * BitOperations.TrailingZeroCount(newSlots)] - 1
                ];
            }

            while (at < end)
            {
                double product = 1;
                for (ulong powers = Unsafe.ReadUnaligned<ulong>(at); powers != 0; )
                {
                    int allele = BitOperations.TrailingZeroCount(powers) >> 3;
                    product *= own.Of[allele];
                    powers -= 1UL << (8 * allele);
                }

                float value = (float)(product > 1e-18 ? product : 1e-18);
                ushort* next = at + Header + at[Header - 1];
                for (at += Header; at < next; at++)
                {
                    emission[*at * stride] += value;
                }
            }

            return start < end;
        }
    }

    private struct Frequencies
    {
        public fixed double Of[MaxAlleles];
    }
}
