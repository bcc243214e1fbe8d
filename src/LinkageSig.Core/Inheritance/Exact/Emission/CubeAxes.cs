using System.Numerics;
using System.Runtime.CompilerServices;

namespace LinkageSig.Inheritance.Exact;

/// <summary>Some people's bits, as axes along which to list the vectors of a cube.</summary>
internal sealed class CubeAxes(InheritanceSpace space, int[] people)
{
    private readonly int[][] choices = [.. people.Select(space.Choices)];
    private readonly int[] vectors = new int[
        1 << people.Sum(person => BitOperations.PopCount((uint)space.BitsOf(person)))
    ];

    /// <summary>The number of vectors when every choice is allowed.</summary>
    public int Size => vectors.Length;

    /// <summary>
    /// Every allowed setting of these people's bits. The span lasts until the next call.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> Expand(ReadOnlySpan<byte> allowed)
    {
        int[] list = vectors;
        int count = 1;
        list[0] = 0;
        for (int axis = people.Length - 1; axis >= 0; axis--)
        {
            // The first choice is added last, in place, because the others copy from those entries.
            uint mask = allowed[people[axis]];
            int first = choices[axis][BitOperations.TrailingZeroCount(mask)],
                before = count;
            for (mask &= mask - 1; mask != 0; mask &= mask - 1)
            {
                int bits = choices[axis][BitOperations.TrailingZeroCount(mask)];
                for (int i = 0; i < before; i++)
                {
                    list[count++] = list[i] | bits;
                }
            }

            for (int i = 0; first != 0 && i < before; i++)
            {
                list[i] |= first;
            }
        }

        return list.AsSpan(0, count);
    }
}
