using System.Runtime.CompilerServices;

namespace LinkageSig.Numerics;

internal static class BitMatrix
{
    /// <summary>
    /// Makes bit j of word i bit i of word j, in 64 words, by swapping ever smaller blocks across
    /// the diagonal.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Transpose(Span<ulong> words)
    {
        ulong lowHalves = 0x00000000FFFFFFFF;
        for (int size = 32; size > 0; size >>= 1, lowHalves ^= lowHalves << size)
        {
            for (int start = 0; start < 64; start += 2 * size)
            {
                for (int i = start; i < start + size; i++)
                {
                    ulong differing = (words[i] >> size ^ words[i + size]) & lowHalves;
                    words[i] ^= differing << size;
                    words[i + size] ^= differing;
                }
            }
        }
    }
}
