using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace LinkageSig.Inheritance.Exact;

/// <summary>A large family's emission, as its different blocks and which lies where.</summary>
internal sealed unsafe class PackedEmission(float[] different, ushort[] which, int shift)
{
    public long Bytes => sizeof(float) * (long)different.Length + sizeof(ushort) * which.Length;

    /// <summary>Null unless the different blocks are few.</summary>
    /// <param name="values">So many stored blocks of 2^shift.</param>
    /// <param name="storedOf">[block].</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static PackedEmission? Of(
        float* values,
        ReadOnlySpan<int> storedOf,
        int stored,
        int shift
    )
    {
        int most = Math.Min(ushort.MaxValue, storedOf.Length / 4);
        BlockComparer blocks = new(values, shift);
        Dictionary<int, int> numbers = new(blocks);
        List<float> different = [];

        // [stored block]: one more than its number, once it has one.
        var known = new ushort[stored];
        var which = new ushort[storedOf.Length];
        for (int block = 0; block < which.Length; block++)
        {
            int own = storedOf[block];
            if (known[own] == 0)
            {
                if (!numbers.TryGetValue(own, out int number))
                {
                    if (numbers.Count == most)
                    {
                        return null;
                    }

                    numbers.Add(own, number = numbers.Count);
                    different.AddRange(blocks[own]);
                }

                known[own] = (ushort)(number + 1);
            }

            which[block] = (ushort)(known[own] - 1);
        }

        return new PackedEmission([.. different], which, shift);
    }

    /// <param name="room">As much as <see cref="BlockEmission.Room"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public BlockedValues Unpack(float* room)
    {
        different.CopyTo(new Span<float>(room, different.Length));
        var storedOf = (int*)(room + different.Length);
        for (int block = 0; block < which.Length; block++)
        {
            storedOf[block] = which[block];
        }

        return new BlockedValues(room, storedOf, shift);
    }

    private sealed class BlockComparer(float* values, int shift) : IEqualityComparer<int>
    {
        public ReadOnlySpan<float> this[int stored] =>
            new(values + ((nint)stored << shift), 1 << shift);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public bool Equals(int x, int y) =>
            MemoryMarshal.AsBytes(this[x]).SequenceEqual(MemoryMarshal.AsBytes(this[y]));

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public int GetHashCode(int obj)
        {
            Vector256<uint> hash = Vector256<uint>.Indices;
            foreach (Vector256<uint> bits in MemoryMarshal.Cast<float, Vector256<uint>>(this[obj]))
            {
                hash = (hash ^ bits) * 0x9E3779B1;
                hash ^= hash >>> 15;
            }

            return (int)Vector256.Sum(hash);
        }
    }
}
