using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace LinkageSig.Numerics;

/// <summary>
/// Σ log(1 + x uᵢ): Kong and Cox's linear model, and the admixture model of heterogeneity.
/// </summary>
internal sealed class LinearLikelihood(int count) : ILikelihoodCurve
{
    // A term may reach 0 at the limit of x, or pass it by rounding.
    private const float LeastTerm = 1e-12f;

    /// <summary>The uᵢ, then zeros up to a whole number of registers.</summary>
    public float[] Terms { get; } = new float[(count + 7) & ~7];

    /// <summary>Σ uᵢ and Σ uᵢ², the score and information at x = 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Sum, double Squares) Moments()
    {
        Vector256<float> sum = default;
        Vector256<float> squares = default;
        foreach (Vector256<float> u in MemoryMarshal.Cast<float, Vector256<float>>(Terms))
        {
            sum += u;
            squares += u * u;
        }

        return (Vector256.Sum(sum), Vector256.Sum(squares));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Value, double Slope, double Curvature) At(double x)
    {
        LogProduct product = new();
        Vector256<float> slope = default;
        Vector256<float> curvature = default;
        Vector256<float> factor = Vector256.Create((float)x);
        foreach (Vector256<float> u in MemoryMarshal.Cast<float, Vector256<float>>(Terms))
        {
            Vector256<float> term = Vector256.MaxNative(
                Vector256.MultiplyAddEstimate(factor, u, Vector256<float>.One),
                Vector256.Create(LeastTerm)
            );
            Vector256<float> ratio = u / term;
            slope += ratio;
            curvature -= ratio * ratio;
            product.Multiply(Vector256.WidenLower(term) * Vector256.WidenUpper(term));
        }

        return (product.Log, Vector256.Sum(slope), Vector256.Sum(curvature));
    }
}
