using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// A large family's emission, up to a factor. Without errors it is a sum of a few cubes, and most
/// blocks of the low bits repeat, so each is written once. One thread uses it at a time.
/// </summary>
internal sealed unsafe class BlockEmission : ICubeSink
{
    private const int BlockMask = 63;
    private const int Empty = 0;
    private const int Nobody = -1;

    // In entries of the table of blocks.
    private const int CubeCost = 50;

    private readonly InheritanceSpace space;
    private readonly LocusEmission dense;
    private readonly DescentSearch search;
    private readonly CubeAxes low,
        high;
    private readonly int shift;
    private readonly int[] genotypes;
    private readonly float[] cube;
    private Stored[] stored = new Stored[256];
    private float* values;
    private int* storedOf;
    private int storedCount,
        firstFree;
    private long cubes,
        earlierCubes;
    private double unit;

    public BlockEmission(InheritanceSpace space)
    {
        this.space = space;
        (dense, search) = (new LocusEmission(space), new DescentSearch(space));
        low = new CubeAxes(space, Array.FindAll(space.BitOrder, i => space.BitsOf(i) <= BlockMask));
        high = new CubeAxes(space, Array.FindAll(space.BitOrder, i => space.BitsOf(i) > BlockMask));
        shift = BitOperations.Log2((uint)low.Size);
        genotypes = new int[space.Descent.SlotCount];
        cube = new float[low.Size];
    }

    /// <summary>The floats of memory that one emission may need.</summary>
    public static long Room(InheritanceSpace space) => Values(space) + space.Count / 32;

    /// <summary>Whether the latest emission took longer to find than <see cref="Pack"/> would.</summary>
    public bool WasCostly => CubeCost * (cubes - earlierCubes) > high.Size;

    /// <param name="people">[person in this shape]: their place in the family.</param>
    /// <returns>Null when no vector explains the observations.</returns>
    public BlockedValues? Fill(
        ILocus locus,
        ReadOnlySpan<uint> observed,
        int[] people,
        float* room,
        Work work
    )
    {
        earlierCubes = cubes;
        if (!locus.IsExact)
        {
            double logFactor = dense.Fill(locus, observed, people, new(room, space.Count), work);
            return double.IsNegativeInfinity(logFactor) ? null : new BlockedValues(room);
        }

        for (int person = 0; person < people.Length; person++)
        {
            genotypes[2 * person] = GenotypeCode.First(observed[people[person]]);
            genotypes[2 * person + 1] = GenotypeCode.Second(observed[people[person]]);
        }

        values = room;
        storedOf = (int*)(room + Values(space));
        new Span<float>(values, low.Size).Clear();
        new Span<int>(storedOf, high.Size).Clear();
        stored[Empty] = new Stored { Users = int.MaxValue };
        (storedCount, firstFree, unit) = (1, Nobody, 0);
        search.Run(genotypes, locus.Frequencies, this, work.Cancellation);
        return unit > 0 ? new BlockedValues(values, storedOf, shift) : null;
    }

    /// <summary>The latest emission, unless it has too many different blocks.</summary>
    public PackedEmission? Pack() =>
        PackedEmission.Of(values, new ReadOnlySpan<int>(storedOf, high.Size), storedCount, shift);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<byte> allowed, double weight, ulong powers)
    {
        // Weights are relative to the first, since a product of many frequencies underflows a float.
        unit = unit > 0 ? unit : weight;
        float value = (float)Math.Clamp(weight / unit, 1e-18, 1e18);
        for (int i = 0; i < cube.Length; i += Vector256<float>.Count)
        {
            Vector256<float>.Zero.StoreUnsafe(ref cube[i]);
        }

        foreach (int offset in low.Expand(allowed))
        {
            cube[offset] = value;
        }

        long now = ++cubes;
        foreach (int start in high.Expand(allowed))
        {
            int* entry = storedOf + (start >> shift);
            int old = *entry;
            if (stored[old].Cube != now)
            {
                int sum = StoreSum(old);
                (stored[old].Cube, stored[old].Next) = (now, sum);
            }

            ref Stored before = ref stored[old];
            stored[*entry = before.Next].Users++;
            if (--before.Users == 0)
            {
                (before.Next, firstFree) = (firstFree, old);
            }
        }
    }

    // Every block may differ. Beside them are the empty one, and one that is being replaced.
    private static long Values(InheritanceSpace space) => space.Count + 2 * (BlockMask + 1);

    /// <summary>Stores an earlier block plus the cube's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int StoreSum(int old)
    {
        int sum = firstFree;
        if (sum != Nobody)
        {
            firstFree = stored[sum].Next;
        }
        else if ((sum = storedCount++) == stored.Length)
        {
            Array.Resize(ref stored, 2 * sum);
        }

        stored[sum] = default;
        float* from = values + ((nint)old << shift),
            to = values + ((nint)sum << shift);
        for (int i = 0; i < cube.Length; i += Vector256<float>.Count)
        {
            (Vector256.Load(from + i) + Vector256.LoadUnsafe(ref cube[i])).Store(to + i);
        }

        return sum;
    }

    private struct Stored
    {
        /// <summary>The latest cube that was added to this block.</summary>
        public long Cube;

        /// <summary>Where that sum is stored, or once nothing uses this, the next free block.</summary>
        public int Next;

        public int Users;
    }
}
