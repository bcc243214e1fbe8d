using System.Numerics.Tensors;
using System.Runtime.Intrinsics;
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
    private readonly Vector256<int>[] codes = new Vector256<int>[space.Pedigree.Count];
    private DenseEmission? dense;
    private SnpEmission? snps;
    private float[]? part;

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
        if (SnpEmission.Serves(locus))
        {
            FillSnps(locus, observed, people, emission);
            return 0;
        }

        return locus switch
        {
            { IsExact: true } => FillExact(locus, observed, people, emission, work),
            ErrorProneMarker marker => FillWithOneError(
                marker,
                [.. observed],
                people,
                emission,
                work
            ),
            _ => FillByWalk(locus, [.. observed], people, emission, work),
        };
    }

    private void FillSnps(
        ILocus locus,
        ReadOnlySpan<uint> observed,
        int[] people,
        Span<float> emission
    )
    {
        for (int person = 0; person < people.Length; person++)
        {
            codes[person] = Vector256.Create((int)observed[people[person]]);
        }

        snps ??= new SnpEmission(space);
        Vector256<float> register = default;
        fixed (float* start = emission)
        {
            bool fitsRegister = space.Count < Vector256<float>.Count;
            snps.Fill(locus, codes, 1, fitsRegister ? &register : (Vector256<float>*)start);
            new Span<float>(&register, fitsRegister ? space.Count : 0).CopyTo(emission);
        }
    }

    private double FillExact(
        ILocus locus,
        ReadOnlySpan<uint> observed,
        int[] people,
        Span<float> emission,
        Work work
    )
    {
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

    /// <summary>
    /// With many alleles, allows for one wrong genotype in the family. A genotype's chance is c,
    /// plus 1 − e − c if it is the true one, and the product of these is taken to first order in c.
    /// </summary>
    private double FillWithOneError(
        ErrorProneMarker marker,
        uint[] observed,
        int[] people,
        Span<float> emission,
        Work work
    )
    {
        int[] typed = [.. people.Where(person => observed[person] != GenotypeCode.Missing)];
        double right = 1 - marker.ErrorRate - marker.EachError;
        double logFactor = FillExact(marker, observed, people, emission, work);
        part ??= new float[emission.Length];
        foreach (int person in typed)
        {
            uint code = observed[person];
            observed[person] = GenotypeCode.Missing;
            double logPart = FillExact(marker, observed, people, part, work);
            logPart += Math.Log(marker.EachError / right);
            observed[person] = code;
            if (!double.IsNegativeInfinity(logPart))
            {
                logFactor = double.IsNegativeInfinity(logFactor) ? logPart : logFactor;
                float weight = (float)Math.Clamp(Math.Exp(logPart - logFactor), 1e-12, 1e12);
                TensorPrimitives.MultiplyAdd(part, weight, emission, emission);
            }
        }

        return logFactor + typed.Length * Math.Log(right);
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
