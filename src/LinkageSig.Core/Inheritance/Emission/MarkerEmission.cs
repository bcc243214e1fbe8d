using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Emission;

/// <summary>P(genotypes | inheritance vector), up to a factor, for families of one shape. One thread uses it at a time.</summary>
internal sealed unsafe class MarkerEmission(InheritanceSpace space, PatternCache cache)
{
    public const int MaxMarkers = 16;

    private readonly int[] genotypes = new int[2 * space.Pedigree.Count];
    private DenseEmission? dense;
    private PatternCompiler? compiler;
    private float[]? scratch;

    /// <summary>Adds to zeroed memory, at emission[(k × vectors + vector) × stride] for the k-th of some consecutive markers.</summary>
    /// <param name="people">[person in this shape]: their place in the family.</param>
    /// <param name="frequencies">[k][allele], for up to <see cref="MaxMarkers"/> markers.</param>
    /// <returns>One bit for each marker whose genotypes no vector explains.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public uint Fill(
        Family family,
        int[] people,
        int firstMarker,
        ReadOnlySpan<double[]> frequencies,
        float* emission,
        int stride,
        CancellationToken stop
    )
    {
        Vector256<ushort>* alleles = stackalloc Vector256<ushort>[MaxMarkers];
        ulong* keys = stackalloc ulong[MaxMarkers];
        uint* newSlots = stackalloc uint[MaxMarkers];

        // Larger families seldom repeat a pattern.
        int keyed = people.Length <= PatternKey.MaxPeople ? frequencies.Length : 0;
        for (int k = 0; k < keyed; k++)
        {
            alleles[k] = Gather(family.Genotypes.At(firstMarker + k), people);
            keys[k] = PatternKey.Of((ushort*)(alleles + k), people.Length, out newSlots[k]);
        }

        // Looking all of them up first lets the cache misses overlap.
        Patterns found = default;
        uint known = 0,
            impossible = 0;
        for (int k = 0; k < keyed; k++)
        {
            found[k] = cache.Find(keys[k]);
        }

        for (int k = 0; k < keyed; k++)
        {
            known |= (found[k].Code?.Length > 0 ? 1u : 0) << k;
        }

        for (int k = 0; k < frequencies.Length; k++, emission += (nint)space.Count * stride)
        {
            bool possible =
                k < keyed && uint.PopCount(newSlots[k]) <= GenotypePattern.MaxAlleles
                    ? ((known >> k & 1) != 0 ? found[k] : Compile(keys[k])).AddTo(
                        emission,
                        stride,
                        (ushort*)(alleles + k),
                        newSlots[k],
                        frequencies[k]
                    )
                    : FillBySearch(
                        family.Genotypes.At(firstMarker + k),
                        people,
                        frequencies[k],
                        emission,
                        stride,
                        stop
                    );
            impossible |= (possible ? 0 : 1u) << k;
        }

        return impossible;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ushort> Gather(ReadOnlySpan<uint> pairs, int[] people)
    {
        Vector256<uint> gathered = default;
        for (int person = 0; person < people.Length; person++)
        {
            gathered |=
                Vector256.Create(pairs[people[person]])
                & Vector256.Equals(Vector256<uint>.Indices, Vector256.Create((uint)person));
        }

        return gathered.AsUInt16();
    }

    private GenotypePattern Compile(ulong key)
    {
        PatternKey.Unpack(key, genotypes);
        GenotypePattern pattern = (compiler ??= new PatternCompiler(space)).Compile(genotypes);
        cache.Add(key, pattern);
        return pattern;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool FillBySearch(
        ReadOnlySpan<uint> typed,
        int[] people,
        double[] frequencies,
        float* emission,
        int stride,
        CancellationToken stop
    )
    {
        for (int i = 0; i < people.Length; i++)
        {
            genotypes[2 * i] = GenotypeCode.First(typed[people[i]]);
            genotypes[2 * i + 1] = GenotypeCode.Second(typed[people[i]]);
        }

        dense ??= new DenseEmission(space);
        if (stride == 1)
        {
            return dense.Fill(genotypes, frequencies, emission, stop);
        }

        float[] values = scratch ??= new float[space.Count];
        Array.Clear(values);
        fixed (float* single = values)
        {
            bool possible = dense.Fill(genotypes, frequencies, single, stop);
            for (int vector = 0; vector < values.Length; vector++)
            {
                emission[vector * stride] = single[vector];
            }

            return possible;
        }
    }

    [InlineArray(MaxMarkers)]
    private struct Patterns
    {
        private GenotypePattern first;
    }
}
