using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LinkageSig.Inheritance.Sampled;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Tilts;

/// <summary>
/// Tilts a family of any size, one meiosis after another. A pick that adds g to the expectation of
/// U, given the picks before it, has chance (1 + tanh δg)/2. A vector's chance is their product.
/// </summary>
internal sealed class StepwiseTilt : IPairTilt
{
    // The divergence is simulated where δ × the deviation of U is ¼ × √2^knot.
    private const int Knots = 15;
    private const int DrawsAtKnot = 32;

    private readonly Descent descent;

    // [slot][earlier slot]: what their being one strand adds to U, on average over later meioses.
    private readonly float[][] weights;
    private readonly double firstKnot;
    private readonly double[] divergences = new double[Knots];

    public StepwiseTilt(ShapeGroup group, FamilyShape member, SharingTerm[] terms, Work work)
    {
        descent = group.Descent;
        weights = [.. Enumerable.Range(0, descent.SlotCount).Select(slot => new float[slot])];
        foreach (SharingTerm term in terms)
        {
            int first = 2 * member.People.IndexOf(term.First);
            int second = 2 * member.People.IndexOf(term.Second);
            for (int couple = 0; couple < 4; couple++)
            {
                Add(first + couple / 2, second + couple % 2, (term.OnSharing + term.OnBoth) / 2);
            }
        }

        FoldIntoAncestors();

        // The gains are a martingale's steps, so their squares add up to the variance of U.
        double deviation = Math.Sqrt(MeanOverDraws(0, gain => gain * gain, work));
        if (deviation <= 1e-4 * terms.Sum(term => Math.Abs(term.OnSharing) + Math.Abs(term.OnBoth)))
        {
            return;
        }

        firstKnot = 0.25 / deviation;
        for (int knot = 0; knot < Knots; knot++)
        {
            double delta = Limit = firstKnot * Math.Pow(2, knot / 2.0);
            divergences[knot] = MeanOverDraws(delta, gain => OfOneMeiosis(delta * gain), work);
        }
    }

    public double Limit { get; }

    public double Divergence(double delta)
    {
        if (delta <= firstKnot || Limit == 0)
        {
            return Limit == 0 ? 0 : divergences[0] * Math.Pow(delta / firstKnot, 2);
        }

        double place = 2 * Math.Log2(Math.Min(delta, Limit) / firstKnot);
        int knot = Math.Min((int)place, Knots - 2);
        return double.Lerp(divergences[knot], divergences[knot + 1], place - knot);
    }

    public byte[] Draw(double delta, RandomStream random) =>
        Drop(Math.Min(delta, Limit), random, _ => { });

    /// <remarks>The ratio is not linear in the IBD, so it needs the path.</remarks>
    public void Weigh(
        FamilyIbd ibd,
        byte[]? path,
        (int Tilt, double Delta)[] tilts,
        RatioProduct product
    )
    {
        GridStrands strands = new(descent, PickRows.Of(path!, descent.SlotCount));
        var gains = new float[strands.Count + Vector256<ushort>.Count];
        var ratios = new float[gains.Length];
        foreach (int slot in descent.Meioses)
        {
            Gains(strands, slot, gains);
            for (int point = 0; point < strands.Count; point++)
            {
                gains[point] *= 2 * path![point * descent.SlotCount + slot] - 1;
            }

            foreach ((int tilt, double delta) in tilts)
            {
                // 1 + tanh x is twice the logistic function of 2x, which keeps its digits near 0.
                TensorPrimitives.Multiply(gains, (float)(2 * Math.Min(delta, Limit)), ratios);
                TensorPrimitives.Sigmoid(ratios, ratios);
                TensorPrimitives.Multiply(ratios, 2, ratios);
                product.Multiply(tilt, ratios);
            }
        }
    }

    /// <summary>The divergence of a pick whose chance is (1 + tanh x)/2.</summary>
    private static double OfOneMeiosis(double x)
    {
        double size = Math.Abs(x);
        return size * Math.Tanh(size) - (size + Math.Log((1 + Math.Exp(-2 * size)) / 2));
    }

    private void Add(int one, int other, double weight)
    {
        if (one != other)
        {
            weights[Math.Max(one, other)][Math.Min(one, other)] += (float)weight;
        }
    }

    private void FoldIntoAncestors()
    {
        for (int slot = weights.Length - 1; slot >= 0; slot--)
        {
            int source = descent.Source[slot];
            int sources = descent.HasMeiosis[slot] ? 2 : 1;
            for (int from = source; source != slot && from < source + sources; from++)
            {
                for (int other = 0; other < slot; other++)
                {
                    Add(from, other, weights[slot][other] / sources);
                }
            }
        }
    }

    private double MeanOverDraws(double delta, Func<double, double> ofGain, Work work)
    {
        work.ThrowIfCancelled();
        RandomStream random = new(0);
        double sum = 0;
        for (int draw = 0; draw < DrawsAtKnot; draw++)
        {
            Drop(delta, random, gain => sum += ofGain(gain));
        }

        return sum / DrawsAtKnot;
    }

    /// <param name="see">Is told what the second pick of each meiosis would gain.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private byte[] Drop(double delta, RandomStream random, Action<double> see)
    {
        var picks = new byte[descent.SlotCount];
        int[] strands = [.. Enumerable.Range(0, picks.Length)];
        for (int slot = 0; slot < picks.Length; slot++)
        {
            int source = descent.Source[slot];
            if (descent.HasMeiosis[slot])
            {
                (int first, int second) = (strands[source], strands[source + 1]);
                float[] own = weights[slot];
                double gain = 0;
                for (int other = 0; other < own.Length; other++)
                {
                    int lean =
                        (strands[other] == second ? 1 : 0) - (strands[other] == first ? 1 : 0);
                    gain += lean * own[other] / 2;
                }

                see(gain);
                picks[slot] = (byte)(2 * random.NextDouble() < 1 + Math.Tanh(delta * gain) ? 1 : 0);
            }

            strands[slot] = strands[source + picks[slot]];
        }

        return picks;
    }

    /// <summary>What the second pick of one meiosis would gain, at every position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gains(GridStrands strands, int slot, float[] gains)
    {
        float[] own = weights[slot];
        for (int point = 0; point < strands.Count; point += Vector256<ushort>.Count)
        {
            Vector256<ushort> first = strands.From(descent.Source[slot], point);
            Vector256<ushort> second = strands.From(descent.Source[slot] + 1, point);
            (Vector256<float> lower, Vector256<float> upper) = (default, default);
            for (int other = 0; other < own.Length; other++)
            {
                // A comparison gives −1 where it holds.
                Vector256<ushort> there = strands.From(other, point);
                Vector256<short> lean = (
                    Vector256.Equals(there, first) - Vector256.Equals(there, second)
                ).AsInt16();
                lower += Vector256.ConvertToSingle(Vector256.WidenLower(lean)) * own[other];
                upper += Vector256.ConvertToSingle(Vector256.WidenUpper(lean)) * own[other];
            }

            (lower / 2).CopyTo(gains, point);
            (upper / 2).CopyTo(gains, point + Vector256<float>.Count);
        }
    }
}
