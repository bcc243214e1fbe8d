using LinkageSig.Numerics;
using MathNet.Numerics;

namespace LinkageSig.Scans.Multivariate;

/// <summary>
/// Han and Chang's equation (2): the null distribution that the literature wrongly gives the joint
/// test.
/// </summary>
internal static class BinomialMixture
{
    public static double PValue(double chiSquare, int traits) =>
        Tails.ChiBarSquare(
            chiSquare,
            [
                .. Enumerable
                    .Range(0, traits + 1)
                    .Select(k => SpecialFunctions.Binomial(traits, k) / (1 << traits)),
            ]
        );

    public static double CriticalValue(double alpha, int traits) =>
        Tails.Invert(chiSquare => PValue(chiSquare, traits), alpha);
}
