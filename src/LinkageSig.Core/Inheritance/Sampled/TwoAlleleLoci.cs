using System.Runtime.Intrinsics;

namespace LinkageSig.Inheritance.Sampled;

/// <summary>What is seen of some people at loci with two alleles, laid out for lanes.</summary>
internal sealed class TwoAlleleLoci(int people, int loci)
{
    private readonly int stride = loci + LaneElimination.LaneCount;
    private readonly float[] values = Ones((3 * people + 2) * (loci + LaneElimination.LaneCount));

    /// <summary>P(what is seen | copies of the second allele), along the loci.</summary>
    public Span<float> Likelihoods(int person, int copies) =>
        values.AsSpan((2 + 3 * person + copies) * stride, loci);

    /// <summary>Of allele 0 or 1, along the loci.</summary>
    public Span<float> Frequencies(int allele) => values.AsSpan(allele * stride, loci);

    public Vector512<float> LikelihoodsFrom(int locus, int person, int copies) =>
        Vector512.LoadUnsafe(ref values[(2 + 3 * person + copies) * stride + locus]);

    public Vector512<float> FrequenciesFrom(int locus, int allele) =>
        Vector512.LoadUnsafe(ref values[allele * stride + locus]);

    private static float[] Ones(int count)
    {
        var ones = new float[count];
        Array.Fill(ones, 1);
        return ones;
    }
}
