using System.Numerics;
using System.Runtime.CompilerServices;

namespace LinkageSig.Inheritance.Exact;

/// <summary>Some people's bits, as axes along which to list the vectors of a cube.</summary>
internal sealed class CubeAxes(InheritanceSpace space, int[] everyone)
{
    private readonly int[] people = Array.FindAll(everyone, person => space.BitsOf(person) != 0);
    private readonly int[][] choices =
    [
        .. everyone.Select(space.Choices).Where(own => own.Length > 1),
    ];
    private readonly int[] vectors = new int[
        1 << everyone.Sum(person => BitOperations.PopCount((uint)space.BitsOf(person)))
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
        int corner = 0;
        uint open = 0;
        for (int axis = 0; axis < people.Length; axis++)
        {
            uint mask = allowed[people[axis]];
            corner |= choices[axis][BitOperations.TrailingZeroCount(mask)];
            open |= ((mask & (mask - 1)) == 0 ? 0 : 1u) << axis;
        }

        // From everyone's first choice, those who have more add copies of the list.
        list[0] = corner;
        while (open != 0)
        {
            int axis = BitOperations.Log2(open);
            open ^= 1u << axis;
            uint mask = allowed[people[axis]];
            int first = choices[axis][BitOperations.TrailingZeroCount(mask)];
            int before = count;
            for (mask &= mask - 1; mask != 0; mask &= mask - 1)
            {
                int change = first ^ choices[axis][BitOperations.TrailingZeroCount(mask)];
                for (int i = 0; i < before; i++)
                {
                    list[count++] = list[i] ^ change;
                }
            }
        }

        return list.AsSpan(0, count);
    }
}
