using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using LinkageSig.Numerics;
using Doubles = System.Runtime.Intrinsics.Vector256<double>;

namespace LinkageSig.Inheritance.Exact;

/// <summary>The tilted sum, from the probability of each class of vectors.</summary>
/// <param name="batches">Their rows are the mean score and then each class's probability.</param>
internal sealed class ExactTiltedSum(TabulatedScore[] groups, BatchResult[] batches) : ITiltedSum
{
    private const double Underflow = 1e-280;

    // [group][class]: exp(δ × weighted score), divided by its mean without linkage.
    private readonly double[][] tilts = Array.ConvertAll(groups, group =>
        new double[group.Scores.Length]
    );

    public int Position { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Value, double Slope, double Curvature) At(double x)
    {
        double slope = 0,
            curvature = 0;
        for (int g = 0; g < groups.Length; g++)
        {
            (double mean, double variance) = Tilt(groups[g], x, tilts[g]);
            slope -= groups[g].FamilyCount * mean;
            curvature -= groups[g].FamilyCount * variance;
        }

        LogProduct product = new();
        Doubles means = default,
            variances = default,
            least = Doubles.One;
        foreach (BatchResult result in batches)
        {
            FamilyBatch batch = result.Batch;
            double[] scores = groups[batch.Group].Scores,
                tilt = tilts[batch.Group];
            ReadOnlySpan<float> probabilities = result.At(Position)[batch.Lanes..];
            for (int first = 0; first < batch.Members.Length; first += 4)
            {
                Doubles m0,
                    m1,
                    m2;
                if (batch.Lanes == 8)
                {
                    LaneMoments(probabilities[first..], scores, tilt, out m0, out m1, out m2);
                }
                else
                {
                    SingleMoments(probabilities, scores, tilt, out m0, out m1, out m2);
                }

                Doubles used = Vector256.LessThan(
                    Doubles.Indices,
                    Vector256.Create((double)(batch.Members.Length - first))
                );
                m0 = Vector256.ConditionalSelect(used, m0, Doubles.One);
                Doubles inverse = (Doubles.One / m0) & used,
                    mean = m1 * inverse;
                means += mean;
                variances += m2 * inverse - mean * mean;
                least = Vector256.MinNative(least, m0);
                product.Multiply(m0);
            }
        }

        // A family's likelihood underflows only far beyond the maximum.
        return Vector256.LessThanAny(least, Vector256.Create(Underflow))
            ? (double.NegativeInfinity, -x, 0)
            : (product.Log, slope + Vector256.Sum(means), curvature + Vector256.Sum(variances));
    }

    /// <summary>
    /// Fills the tilts, and gives the mean and variance of the weighted score under them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Mean, double Variance) Tilt(
        TabulatedScore group,
        double delta,
        double[] tilt
    )
    {
        double[] scores = group.Scores,
            prior = group.Table.Probabilities;
        double shift = delta * (delta > 0 ? group.Highest : group.Lowest),
            m0 = 0,
            m1 = 0,
            m2 = 0;
        for (int k = 0; k < scores.Length; k++)
        {
            double mass = prior[k] * (tilt[k] = Math.Exp(delta * scores[k] - shift));
            (m0, m1, m2) = (m0 + mass, m1 + mass * scores[k], m2 + mass * scores[k] * scores[k]);
        }

        double inverse = 1 / m0;
        for (int k = 0; k < tilt.Length; k++)
        {
            tilt[k] *= inverse;
        }

        return (m1 * inverse, (m2 - m1 * m1 * inverse) * inverse);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void LaneMoments(
        ReadOnlySpan<float> probabilities,
        double[] scores,
        double[] tilt,
        out Doubles m0,
        out Doubles m1,
        out Doubles m2
    )
    {
        m0 = m1 = m2 = Doubles.Zero;
        ref float first = ref MemoryMarshal.GetReference(probabilities);
        for (int k = 0; k < scores.Length; k++)
        {
            Doubles score = Vector256.Create(scores[k]),
                mass =
                    Vector256.WidenLower(
                        Vector128.LoadUnsafe(ref first, (nuint)(8 * k)).ToVector256Unsafe()
                    ) * tilt[k];
            m0 += mass;
            m1 += mass * score;
            m2 += mass * score * score;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SingleMoments(
        ReadOnlySpan<float> probabilities,
        double[] scores,
        double[] tilt,
        out Doubles m0,
        out Doubles m1,
        out Doubles m2
    )
    {
        double s0 = 0,
            s1 = 0,
            s2 = 0;
        for (int k = 0; k < scores.Length; k++)
        {
            double mass = probabilities[k] * tilt[k];
            (s0, s1, s2) = (s0 + mass, s1 + mass * scores[k], s2 + mass * scores[k] * scores[k]);
        }

        (m0, m1, m2) = (Vector256.Create(s0), Vector256.Create(s1), Vector256.Create(s2));
    }
}
