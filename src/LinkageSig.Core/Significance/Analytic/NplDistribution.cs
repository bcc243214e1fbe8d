using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LinkageSig.Inheritance.Laws;
using LinkageSig.Numerics;

namespace LinkageSig.Significance.Analytic;

/// <summary>
/// The null distribution of the total NPL score, by linear binning and convolution: Ängquist and
/// Hössjer's Appendix C.
/// </summary>
/// <remarks>
/// The convolution is direct and adds only positive terms, so the far tail keeps its relative
/// accuracy.
/// </remarks>
internal sealed class NplDistribution
{
    public const double DefaultBinWidth = 0.001;

    // A large pedigree can reach a score of many thousands. Scores above the ceiling go to a second
    // distribution with wider bins.
    private const double LowestCeiling = 100;
    private const int Coarsening = 100;

    // Far lower scores cannot move an upper tail, and far smaller masses would become denormal
    // numbers, which are slow.
    private const double NegligibleBelow = 1e-25;
    private const double NegligibleAbove = 1e-280;

    private readonly double binWidth;
    private readonly double ceiling;
    private readonly NplFamilies families;
    private readonly NplDistribution? coarser;

    // Bin i is centred on (first + i) × binWidth, and tails[i] is the mass from its lower edge
    // upwards.
    private readonly long first;
    private readonly double[] tails;

    public NplDistribution(NplFamilies families, double binWidth, Work work)
        : this(families, binWidth, LowestCeiling, work) { }

    private NplDistribution(NplFamilies families, double binWidth, double ceiling, Work work)
    {
        this.families = families;
        this.ceiling = ceiling;

        // A partial sum above this bin cannot come back under the ceiling.
        long top = (long)((ceiling - families.Minimum) / binWidth) + families.Count + 2;
        double[] mass = [1];
        double[] next = [];
        int start = 0;
        int length = 1;
        int done = 0;
        double beyond = 0;
        double blur = 0;
        foreach (AlikeFamilies alike in families.Groups)
        {
            (long Bin, double Mass)[] kernel = Bin(
                alike.Law,
                alike.Weight / binWidth,
                out double spread
            );
            blur += alike.Count * spread * binWidth * binWidth;
            for (int i = 0; i < alike.Count; i++)
            {
                work.ThrowIfCancelled();
                work.Progress("Convolving the families' scores", (double)done++ / families.Count);
                first += kernel[0].Bin;
                int width = (int)Math.Min(length + kernel[^1].Bin - kernel[0].Bin, top - first + 1);
                next = next.Length < width ? new double[2 * width] : next;
                beyond += Convolve(mass.AsSpan(start, length), kernel, next.AsSpan(0, width));
                (mass, next) = (next, mass);
                (start, length) = Trim(mass.AsSpan(0, width));
                first += start;
            }
        }

        // Binning adds variance with every family, and narrower bins take it out again. Above the
        // lowest ceiling one family rules, not the variance.
        this.binWidth = ceiling == LowestCeiling ? binWidth / Math.Sqrt(1 + blur) : binWidth;
        tails = new double[length + 1];
        tails[length] = beyond;
        for (int i = length - 1; i >= 0; i--)
        {
            tails[i] = tails[i + 1] + mass[start + i];
        }

        coarser =
            families.Maximum > ceiling && Interpolate(ceiling) > 0
                ? new NplDistribution(families, binWidth * Coarsening, ceiling * Coarsening, work)
                : null;
    }

    /// <summary>Halfway across any stretch in which the distribution function stays at ½.</summary>
    public double Median => (UpperQuantile(0.5 + 1e-9) + UpperQuantile(0.5 - 1e-9)) / 2;

    /// <summary>P(Z &gt; z), with half the probability of a value that Z takes exactly.</summary>
    public double Tail(double z) =>
        z < families.Minimum ? 1
        : z > families.Maximum * (1 + 1e-12) && families.IsExact ? 0
        : SmoothTail(z);

    /// <summary>The z at which the tail falls to this probability, up to the ceiling.</summary>
    public double UpperQuantile(double probability)
    {
        int bin = Math.Max(
            0,
            Array.FindLastIndex(tails, tails.Length - 2, tail => tail > probability)
        );
        return (
                first
                + bin
                - 0.5
                + Math.Min(1, (tails[bin] - probability) / (tails[bin] - tails[bin + 1]))
            ) * binWidth;
    }

    /// <summary>The width of each bin above a score, and the tail at its centre.</summary>
    public IEnumerable<(double Width, double Tail)> Bins(double above = double.NegativeInfinity)
    {
        IEnumerable<(double, double)> own = Enumerable
            .Range(0, tails.Length - 1)
            .Where(i => (first + i) * binWidth > above && (first + i) * binWidth <= ceiling)
            .Select(i => (binWidth, (tails[i] + tails[i + 1]) / 2));

        // The stretch from the last occupied bin to the ceiling has no mass, but it has length.
        double gap = Math.Max(
            0,
            ceiling - Math.Max(above, (first + tails.Length - 1.5) * binWidth)
        );
        return coarser is null ? own : own.Append((gap, tails[^1])).Concat(coarser.Bins(ceiling));
    }

    /// <summary>Splits each value between the two nearest bins, which keeps the mean.</summary>
    /// <param name="spread">The variance that this adds, in square bins.</param>
    private static (long Bin, double Mass)[] Bin(
        ScoreLaw law,
        double binsPerUnit,
        out double spread
    )
    {
        spread = 0;
        SortedDictionary<long, double> bins = [];
        foreach ((double z, double probability) in law.Outcomes)
        {
            double place = Math.Min(z * binsPerUnit, 1e15);
            double lower = Math.Floor(place);
            spread += probability * (place - lower) * (1 - (place - lower));
            bins[(long)lower] =
                bins.GetValueOrDefault((long)lower) + probability * (1 - (place - lower));
            bins[(long)lower + 1] =
                bins.GetValueOrDefault((long)lower + 1) + probability * (place - lower);
        }

        return [.. bins.Where(bin => bin.Value > 0).Select(bin => (bin.Key, bin.Value))];
    }

    /// <summary>Returns the mass that falls beyond the end of the result.</summary>
    private static double Convolve(
        ReadOnlySpan<double> mass,
        (long Bin, double Mass)[] kernel,
        Span<double> result
    )
    {
        result.Clear();
        double beyond = 0;
        foreach ((long bin, double share) in kernel)
        {
            int shift = (int)Math.Min(bin - kernel[0].Bin, result.Length);
            int kept = Math.Min(mass.Length, result.Length - shift);
            Span<double> target = result.Slice(shift, kept);
            TensorPrimitives.MultiplyAdd(mass[..kept], share, target, target);
            beyond += share * TensorPrimitives.Sum(mass[kept..]);
        }

        return beyond;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int Start, int Length) Trim(Span<double> mass)
    {
        Span<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(mass);
        foreach (ref Vector<double> bins in vectors)
        {
            bins &= Vector.GreaterThanOrEqual<double>(bins, new(NegligibleAbove));
        }

        foreach (ref double bin in mass[(vectors.Length * Vector<double>.Count)..])
        {
            bin = bin < NegligibleAbove ? 0 : bin;
        }

        int start = 0;
        while (mass[start] < NegligibleBelow)
        {
            start++;
        }

        return (start, mass.LastIndexOfAnyExcept(0.0) + 1 - start);
    }

    private double SmoothTail(double z) =>
        Math.Clamp(
            z > ceiling && coarser is not null ? coarser.SmoothTail(z) : Interpolate(z),
            Tails.Smallest,
            1
        );

    private double Interpolate(double z)
    {
        double place = Math.Clamp(z / binWidth - first + 0.5, 0, tails.Length - 1);
        int bin = Math.Min((int)place, tails.Length - 2);
        return tails[bin + 1] + (tails[bin] - tails[bin + 1]) * (bin + 1 - place);
    }
}
