using System.Numerics.Tensors;
using LinkageSig.Numerics;
using MathNet.Numerics.Distributions;

namespace LinkageSig.Significance.Analytic;

/// <summary>
/// The first terms of g = F⁻¹ ∘ Φ in Hermite polynomials: Ängquist and Hössjer's Appendix D.
/// </summary>
/// <param name="Explained">Σ αₖ², which tends to 1.</param>
/// <param name="Roughness">Σ k αₖ², by which g speeds up the decay of correlation.</param>
internal sealed record HermiteExpansion(int Terms, double Explained, double Roughness)
{
    public const double WantedExplained = 0.99;

    // The paper's choices for its ordinary sets and for its most skewed pedigree.
    private const int FewestTerms = 5;
    private const int MostTerms = 100;

    /// <summary>ρ_Y, by Ängquist and Hössjer's (32).</summary>
    public double Adjust(double crossoverRate) => crossoverRate / Math.Max(1, Roughness);

    /// <remarks>
    /// By parts, αₖ = k^(−½) ∫ Hₖ₋₁(y) φ(y) dz, where y = Φ⁻¹(F(z)). That integrand is bounded,
    /// where g's own has steps.
    /// </remarks>
    /// <param name="terms">Null to take terms until Σ αₖ² is near 1.</param>
    public static HermiteExpansion Of(NplDistribution distribution, int? terms, Work work)
    {
        (double Width, double Tail)[] bins =
        [
            .. distribution.Bins().Where(bin => bin.Tail is > 0 and < 1),
        ];
        double[] y = [.. bins.Select(bin => Tails.NormalQuantile(bin.Tail))];
        double[] current = [.. bins.Select((bin, i) => bin.Width * Normal.PDF(0, 1, y[i]))];
        double[] previous = new double[y.Length];
        HermiteExpansion sum = new(0, 0, 0);
        while (sum.Terms < (terms ?? (sum.Explained < WantedExplained ? MostTerms : FewestTerms)))
        {
            work.ThrowIfCancelled();
            int k = sum.Terms + 1;
            double square = Math.Pow(TensorPrimitives.Sum(current), 2) / k;
            double up = 1 / Math.Sqrt(k);
            double back = Math.Sqrt((k - 1.0) / k);
            sum = new HermiteExpansion(k, sum.Explained + square, sum.Roughness + k * square);
            for (int i = 0; i < y.Length; i++)
            {
                (previous[i], current[i]) = (
                    current[i],
                    up * y[i] * current[i] - back * previous[i]
                );
            }
        }

        return sum;
    }
}
