using MathNet.Numerics;

namespace LinkageSig.Scans.Quantitative;

/// <summary>
/// The parts of a multivariate t log likelihood that depend only on ν and the family's size n
/// (Lange, Little and Taylor).
/// </summary>
/// <param name="Constant">ln Γ((ν + n)/2) − ln Γ(ν/2) − (n/2) ln νπ.</param>
/// <param name="Slope">Its derivative in ν.</param>
/// <param name="Information">The expected information about ν.</param>
internal readonly record struct StudentTerms(double Constant, double Slope, double Information)
{
    public static StudentTerms Of(double nu, int n)
    {
        double low = nu / 2;
        double high = (nu + n) / 2;
        return new StudentTerms(
            SpecialFunctions.GammaLn(high)
                - SpecialFunctions.GammaLn(low)
                - n * Math.Log(nu * Math.PI) / 2,
            (SpecialFunctions.DiGamma(high) - SpecialFunctions.DiGamma(low) - n / nu) / 2,
            (Trigamma(low) - Trigamma(high)) / 4
                - n * (nu + n + 4) / (2 * nu * (nu + n) * (nu + n + 2))
        );
    }

    // The recurrence, up to where the asymptotic series is good to 1e-13.
    private static double Trigamma(double x)
    {
        double sum = 0;
        for (; x < 20; x++)
        {
            sum += 1 / (x * x);
        }

        double square = 1 / (x * x);
        return sum
            + square / 2
            + (1 + square * (1.0 / 6 - square * (1.0 / 30 - square * (1.0 / 42 - square / 30))))
                / x;
    }
}
