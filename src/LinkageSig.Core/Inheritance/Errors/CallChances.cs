using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LinkageSig.Inheritance.Exact;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Errors;

/// <summary>P(genotypes | vector) on one scale: with errors, and with none among them.</summary>
internal sealed record Chances(float[] WithErrors, float[] WithoutError);

/// <summary>
/// The chances of one marker's genotypes in pedigrees of one shape. For one thread.
/// </summary>
/// <remarks>
/// A SNP's frequency is rounded, so that patterns repeat. It is also kept from 0 and 1, since a
/// variant is not to be doubted merely for being rare.
/// </remarks>
internal sealed class CallChances(InheritanceSpace space, SnpErrors errors, Work work)
{
    private const int FrequencySteps = 20;
    private const int MostKeptFloats = 1 << 22;

    private readonly LocusEmission emitter = new(space);
    private readonly int[] everyone = [.. Enumerable.Range(0, space.Pedigree.Count)];
    private readonly SnpErrors noErrors = errors with { Rate = 0 };
    private readonly Dictionary<ulong, Chances> known = [];

    public InheritanceSpace Space => space;

    /// <summary>A distribution fills at least one register. The places past the vectors are 0.</summary>
    public int Length { get; } = Math.Max(space.Count, 8);

    /// <param name="codes">[person].</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Chances Of(Marker marker, ReadOnlySpan<uint> codes)
    {
        if (marker.Frequencies.Length > 2)
        {
            return Compute(new ErrorProneMarker(marker, errors), marker, codes);
        }

        int step = (int)(FrequencySteps * marker.Frequencies[0] + 0.5);
        step = Math.Clamp(step, 1, FrequencySteps - 1);
        ulong key = (ulong)step;
        foreach (uint code in codes)
        {
            key = key << 2 | (uint)SnpErrors.CallOf(code);
        }

        if ((known.Count + 1L) * Length > MostKeptFloats)
        {
            known.Clear();
        }

        return CollectionsMarshal.GetValueRefOrAddDefault(known, key, out _) ??= OfSnp(
            marker,
            (double)step / FrequencySteps,
            codes
        );
    }

    /// <summary>[person]: in proportion to the chance that theirs is the one wrong genotype.</summary>
    /// <param name="context">The distribution of the vector, given the other markers.</param>
    public double[] Blame(Marker marker, uint[] codes, float[] context)
    {
        var blame = new double[codes.Length];
        var emission = new float[Length];
        foreach (int person in everyone.Where(person => codes[person] != GenotypeCode.Missing))
        {
            uint[] mended = [.. codes];
            if (marker.Frequencies.Length > 2)
            {
                mended[person] = GenotypeCode.Missing;
                double factor = Math.Exp(emitter.Fill(marker, mended, everyone, emission, work));
                blame[person] = factor * TensorPrimitives.Dot<float>(context, emission);
                continue;
            }

            int call = SnpErrors.CallOf(codes[person]);
            foreach (int truth in Enumerable.Range(1, 3).Where(truth => truth != call))
            {
                mended[person] = SnpErrors.CodeOf(truth);
                float chance = TensorPrimitives.Dot<float>(
                    context,
                    Of(marker, mended).WithoutError
                );
                blame[person] += errors.Chance(call, truth) * chance;
            }
        }

        return blame;
    }

    private Chances OfSnp(Marker marker, double frequency, ReadOnlySpan<uint> codes)
    {
        Marker snp = marker with { Frequencies = [frequency, 1 - frequency] };
        return Compute(
            new ErrorProneMarker(snp, errors),
            new ErrorProneMarker(snp, noErrors),
            codes
        );
    }

    private Chances Compute(Marker unsure, Marker sure, ReadOnlySpan<uint> codes)
    {
        Chances chances = new(new float[Length], new float[Length]);
        double logWith = emitter.Fill(unsure, codes, everyone, chances.WithErrors, work);
        if (double.IsNegativeInfinity(logWith))
        {
            chances.WithErrors.AsSpan(0, space.Count).Fill(1);
            return chances;
        }

        double logWithout = emitter.Fill(sure, codes, everyone, chances.WithoutError, work);
        int typed = codes.Length - codes.Count(GenotypeCode.Missing);
        double scale = Math.Exp(logWithout - logWith) * Math.Pow(1 - errors.Rate, typed);
        TensorPrimitives.Multiply(chances.WithoutError, (float)scale, chances.WithoutError);
        return chances;
    }
}
