using System.Runtime.CompilerServices;

namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// Turns the cubes of a search into a <see cref="GenotypePattern"/>. One thread uses it at a time.
/// </summary>
internal sealed class PatternCompiler(InheritanceSpace space) : ICubeSink
{
    private static readonly double[] UnusedFrequencies = new double[GenotypePattern.MaxAlleles];

    private readonly DescentSearch search = new(space);
    private readonly CubeAxes axes = new(space, space.BitOrder);
    private readonly List<ulong> monomials = [];
    private readonly List<List<ushort>> vectorsOf = [];
    private readonly List<ushort> code = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public GenotypePattern Compile(int[] genotypes)
    {
        monomials.Clear();
        search.Run(genotypes, UnusedFrequencies, this, CancellationToken.None);

        // A factor that every term has is no evidence about the vector.
        ulong common = 0;
        for (int shift = 0; shift < 64; shift += 8)
        {
            ulong least = 255;
            foreach (ulong monomial in monomials)
            {
                least = Math.Min(least, (monomial >> shift) & 255);
            }

            common |= least << shift;
        }

        code.Clear();
        for (int m = 0; m < monomials.Count; m++)
        {
            GenotypePattern.AppendTerm(code, monomials[m] - common, vectorsOf[m]);
            vectorsOf[m].Clear();
        }

        return new GenotypePattern([.. code]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<byte> allowed, double weight, ulong powers)
    {
        int m = 0;
        while (m < monomials.Count && monomials[m] != powers)
        {
            m++;
        }

        if (m == monomials.Count)
        {
            monomials.Add(powers);
        }

        if (m == vectorsOf.Count)
        {
            vectorsOf.Add([]);
        }

        List<ushort> vectors = vectorsOf[m];
        foreach (int vector in axes.Expand(allowed))
        {
            vectors.Add((ushort)vector);
        }
    }
}
