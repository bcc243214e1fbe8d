using LinkageSig.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace LinkageSig.Significance.Analytic;

/// <summary>
/// μ(z): the expected number of separate regions in which a Gaussian score passes z.
/// </summary>
internal sealed class PeakRate
{
    private readonly int chromosomes;
    private readonly double crossoverRate;
    private readonly double morgans;
    private readonly double? spacing;
    private readonly double crest;

    /// <param name="crossoverRate">ρ, per Morgan.</param>
    /// <param name="markerSpacing">
    /// In cM, for the sparse formula; null for Lander and Kruglyak's dense one.
    /// </param>
    public PeakRate(Genome genome, double crossoverRate, double? markerSpacing)
    {
        chromosomes = genome.Count;
        morgans = genome.Length / 100;
        spacing = markerSpacing / 100;
        this.crossoverRate = crossoverRate;
        crest = LastCrest();
    }

    /// <remarks>
    /// The formulas are for high levels and turn down again near 0. A p-value must not, so μ is
    /// held at its crest, and at no less than one position on each chromosome would give.
    /// </remarks>
    public double Above(double z) =>
        Math.Max(
            z >= crest ? Formula(z) : Math.Max(Formula(crest), Formula(Math.Max(z, 0))),
            -chromosomes * SpecialFunctions.Log1p(-Tails.Normal(z))
        );

    /// <summary>
    /// Siegmund's ν(x) = 2x⁻² exp{−2 Σ Φ(−x√k / 2) / k}, the share of crossings that discrete
    /// markers see.
    /// </summary>
    public static double Overshoot(double x)
    {
        // The series needs 256/x² terms. Below this point its expansion at 0 is within 1e-4.
        if (x < 0.2)
        {
            return Math.Exp(-0.5825971579 * x);
        }

        double sum = 0;
        for (int k = 1; x * x * (k - 1) < 256; k++)
        {
            sum += Tails.Normal(x * Math.Sqrt(k) / 2) / k;
        }

        return 2 / (x * x) * Math.Exp(-2 * sum);
    }

    /// <summary>Climbs from a level above which both formulas only fall.</summary>
    private double LastCrest()
    {
        double z = 1.5;
        for (double step = -0.05; Math.Abs(step) > 1e-7; step /= -2)
        {
            while (z + step >= 0 && Formula(z + step) > Formula(z))
            {
                z += step;
            }
        }

        return z;
    }

    private double Formula(double z) =>
        spacing is { } delta
            ? chromosomes * Tails.Normal(z)
                + 2
                    * crossoverRate
                    * morgans
                    * z
                    * Normal.PDF(0, 1, z)
                    * Overshoot(z * Math.Sqrt(4 * crossoverRate * delta))
            : (chromosomes + 2 * crossoverRate * morgans * z * z) * Tails.Normal(z);
}
