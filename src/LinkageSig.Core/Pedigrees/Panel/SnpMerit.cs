using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace LinkageSig.Pedigrees;

/// <summary>Judges how much a SNP can tell of inheritance in a sample.</summary>
/// <remarks>
/// A few relatives' own heterozygosity is no guide. It is highest where they share least, and in an
/// autozygous stretch it singles out the errors. So it counts for nothing in the smallest samples,
/// and in others only up to a modest level.
/// </remarks>
internal sealed class SnpMerit(PanelSample sample)
{
    private const double Ample = 0.47;
    private const double AmpleInFew = 0.3;
    private const double Least = 0.04;
    private const double FewestToJudge = 3;
    private const double FewestForHardyWeinberg = 30;

    // Standard errors of excess heterozygosity that mark a SNP as two loci read as one.
    private const double MostExcess = 4;

    /// <summary>The most that <see cref="Examine"/> can find. It is 0 for what is no use.</summary>
    public static double Promise(Marker marker)
    {
        if (marker.Frequencies is not [double first, double second])
        {
            return 0;
        }

        if (IsShrunk(marker))
        {
            return AmpleInFew;
        }

        double heterozygosity = 2 * first * second;
        return heterozygosity < Least ? 0 : Math.Min(Ample, heterozygosity);
    }

    /// <summary>Heterozygosity times the share of people who are typed.</summary>
    /// <param name="dosages">
    /// Receives each person's copies, centred and scaled to length 1; 0 where missing.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Examine(int marker, Span<float> dosages)
    {
        Span<int> counts = [0, 0, 0, 0];
        TypedPerson[] people = sample.People;
        for (int i = 0; i < people.Length; i++)
        {
            int call = people[i].Call(marker);
            counts[call]++;
            dosages[i] = call;
        }

        double typed = people.Length - counts[0];
        if (typed == 0)
        {
            return 0;
        }

        double frequency = (counts[2] + 2 * counts[3]) / (2 * typed);
        Standardise(dosages, (float)(1 + 2 * frequency));
        double expected = 2 * frequency * (1 - frequency);
        double callRate = typed / people.Length;
        if (HasExcessHeterozygotes(counts[2] / typed, expected, callRate))
        {
            return 0;
        }

        Marker snp = sample.Study.Markers[marker];
        bool judgesByOwn = IsShrunk(snp) && sample.EffectiveSize >= FewestToJudge;
        return callRate * (judgesByOwn ? Math.Clamp(expected, Least, AmpleInFew) : Promise(snp));
    }

    private static bool IsShrunk(Marker marker) => marker.FrequencySource == FrequencySource.Shrunk;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Standardise(Span<float> calls, float mean)
    {
        foreach (ref float call in calls)
        {
            call = Math.Min(call, 1) * (call - mean);
        }

        TensorPrimitives.Divide(calls, Math.Max(1e-3f, TensorPrimitives.Norm(calls)), calls);
    }

    private bool HasExcessHeterozygotes(double observed, double expected, double callRate)
    {
        double standardError = Math.Sqrt(sample.ChanceCorrelation / callRate);
        return sample.EffectiveSize >= FewestForHardyWeinberg
            && observed > expected * (1 + MostExcess * standardError);
    }
}
