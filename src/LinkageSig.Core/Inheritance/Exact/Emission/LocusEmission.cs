using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// P(observations | inheritance vector) at one locus of any sort. For one thread.
/// </summary>
internal sealed unsafe class LocusEmission(InheritanceSpace space)
{
    // The engine's floor is relative to the largest value, and products must stay normal floats.
    private const double Least = 1e-18;

    private readonly int[] genotypes = new int[space.Descent.SlotCount];
    private DenseEmission? dense;

    /// <summary>Writes the probabilities over a factor, and gives the factor's logarithm.</summary>
    /// <param name="observed">[person in the family].</param>
    /// <param name="people">[person in this shape]: their place in the family.</param>
    /// <returns>−∞ when no vector explains the observations.</returns>
    public double Fill(
        ILocus locus,
        ReadOnlySpan<uint> observed,
        int[] people,
        Span<float> emission,
        Work work
    )
    {
        if (!locus.IsExact)
        {
            return FillByWalk(locus, [.. observed], people, emission, work);
        }

        for (int person = 0; person < people.Length; person++)
        {
            genotypes[2 * person] = GenotypeCode.First(observed[people[person]]);
            genotypes[2 * person + 1] = GenotypeCode.Second(observed[people[person]]);
        }

        dense ??= new DenseEmission(space);
        emission.Clear();
        fixed (float* start = emission)
        {
            return Math.Log(dense.Fill(genotypes, locus.Frequencies, start, work.Cancellation));
        }
    }

    private double FillByWalk(
        ILocus locus,
        uint[] observed,
        int[] people,
        Span<float> emission,
        Work work
    )
    {
        double[] likelihoods = LocusWalk.Likelihoods(
            space,
            locus.Frequencies,
            (person, first, second) => locus.Likelihood(observed[people[person]], first, second),
            work
        );
        double largest = likelihoods.Max();
        for (int vector = 0; vector < likelihoods.Length; vector++)
        {
            double likelihood = likelihoods[vector];
            emission[vector] = likelihood > Least * largest ? (float)(likelihood / largest) : 0;
        }

        return Math.Log(largest);
    }
}
