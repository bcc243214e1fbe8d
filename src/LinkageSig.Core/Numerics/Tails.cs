using MathNet.Numerics;

namespace LinkageSig.Numerics;

/// <summary>Upper tail probabilities that keep their relative accuracy far out.</summary>
internal static class Tails
{
    /// <summary>The floor under every p-value, since none is reported as 0.</summary>
    public const double Smallest = 1e-300;

    public static double Normal(double z) => SpecialFunctions.Erfc(z / Constants.Sqrt2) / 2;

    /// <summary>The z whose upper tail is <paramref name="probability"/>.</summary>
    public static double NormalQuantile(double probability) =>
        Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * probability);

    public static double ChiSquare(double x, double degreesOfFreedom) =>
        x switch
        {
            <= 0 => 1,
            double.PositiveInfinity => 0,
            _ when degreesOfFreedom == 1 => 2 * Normal(Math.Sqrt(x)),
            _ => SpecialFunctions.GammaUpperRegularized(degreesOfFreedom / 2, x / 2),
        };

    /// <summary>
    /// P(X ≥ x) when X is chi-square on k degrees of freedom with probability weights[k]. It is 1
    /// at x = 0.
    /// </summary>
    public static double ChiBarSquare(double x, params ReadOnlySpan<double> weights)
    {
        if (x <= 0)
        {
            return 1;
        }

        double tail = 0;
        for (int k = 1; k < weights.Length; k++)
        {
            tail += weights[k] * ChiSquare(x, k);
        }

        return Math.Max(tail, Smallest);
    }

    /// <summary>The 50:50 mixture of zero and one degree of freedom.</summary>
    public static double OneSided(double chiSquare) => ChiBarSquare(chiSquare, 0.5, 0.5);

    /// <summary>
    /// The least x ≥ 0 at which a decreasing tail has fallen to <paramref name="probability"/>.
    /// </summary>
    public static double Invert(Func<double, double> tail, double probability)
    {
        double low = 0;
        double high = 16;
        while (tail(high) > probability && high < 1e12)
        {
            low = high;
            high = 2 * high;
        }

        // Bisection, because a tail may have steps.
        while (high - low > 1e-10 * Math.Max(1, high))
        {
            double middle = (low + high) / 2;
            (low, high) = tail(middle) > probability ? (middle, high) : (low, middle);
        }

        return low == 0 ? 0 : high;
    }
}
