using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// Turns the distribution of the inheritance vector at one position into a few numbers. Threads
/// share it.
/// </summary>
internal interface IPosteriorSummary
{
    int Rows { get; }

    /// <summary>Null when every position must be computed.</summary>
    Bandwidth? Bandwidth { get; }

    /// <summary>Whether a large family's distribution is better summarised a part at a time.</summary>
    bool TakesParts => true;

    /// <param name="rows">[row × lanes + lane].</param>
    void Summarise(ref Posterior posterior, Span<float> rows);
}

/// <summary>
/// The distribution of the inheritance vector given all the markers, as [vector × lanes + lane]. It
/// is of eight families of one shape, one to a lane, or of one family. The entries are not
/// normalised: each lane's sum is 1 / scale.
/// </summary>
/// <param name="first">The first vector, where this is only a part of one family's.</param>
internal readonly unsafe ref struct Posterior(
    Floats* values,
    int registers,
    int lanes,
    Floats scale,
    XorTransform<Hadamard> walsh,
    int first = 0
)
{
    /// <summary>256 kB, which stays in the second-level cache beside another.</summary>
    public const int PartLength = 1 << 16;

    public int Lanes => lanes;

    /// <summary>Writes each lane's expectation of table[vector].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Mean(float[] table, Span<float> row)
    {
        fixed (float* entries = table)
        {
            Store(LaneKernels.Dot(values, entries + first, registers, lanes == 8) * scale, row);
        }
    }

    /// <summary>Writes each lane's entropy, in bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Entropy(Span<float> row) =>
        Store(-LaneKernels.NegativeEntropy(values, registers, scale), row);

    /// <summary>
    /// Writes the probability of each class of vectors, as [class × lanes + lane].
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ClassProbabilities(VectorClasses classes, Span<float> rows)
    {
        if (lanes == 8)
        {
            classes.AddUpLanes(values, scale, rows);
        }
        else
        {
            classes.AddUpSingle((float*)values, first, 8 * registers, scale[0], rows);
        }
    }

    /// <summary>
    /// Writes each lane's expectation of each polynomial. This overwrites the distribution with its
    /// transform, so it comes last.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Means(WalshTerm[][] polynomials, Span<float> rows)
    {
        walsh.Apply(values, default);
        for (int row = 0; row < polynomials.Length; row++)
        {
            if (lanes == 8)
            {
                Floats sum = Floats.Zero;
                foreach (WalshTerm term in polynomials[row])
                {
                    sum = Vector256.MultiplyAddEstimate(
                        values[term.Mask],
                        Vector256.Create(term.Coefficient),
                        sum
                    );
                }

                (sum * scale).CopyTo(rows[(8 * row)..]);
            }
            else
            {
                double sum = 0;
                foreach (WalshTerm term in polynomials[row])
                {
                    // The bits above a part's own are the same throughout it.
                    float sign = 1 - 2 * (BitOperations.PopCount((uint)(term.Mask & first)) & 1);
                    sum +=
                        ((float*)values)[term.Mask & (8 * registers - 1)] * sign * term.Coefficient;
                }

                rows[row] = (float)sum * scale[0];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Store(Floats sums, Span<float> row)
    {
        if (lanes == 8)
        {
            sums.CopyTo(row);
        }
        else
        {
            row[0] = Vector256.Sum(sums);
        }
    }
}

/// <summary>Coefficient × (−1) to the number of bits that the vector has in the mask.</summary>
internal readonly record struct WalshTerm(int Mask, float Coefficient);
