using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace LinkageSig.Numerics;

/// <summary>
/// A sum of logarithms, kept as a product in four lanes with its exponents set aside, so that it
/// costs one logarithm in all.
/// </summary>
internal struct LogProduct()
{
    private Vector256<double> mantissas = Vector256<double>.One;
    private Vector256<long> exponents;

    public readonly double Log
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            Math.Log(mantissas[0] * mantissas[1] * mantissas[2] * mantissas[3])
            + Math.Log(2) * Vector256.Sum(exponents);
    }

    /// <summary>Σ log xᵢ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Of(ReadOnlySpan<float> factors)
    {
        LogProduct product = new();
        for (; factors.Length >= 8; factors = factors[8..])
        {
            (Vector256<double> lower, Vector256<double> upper) = Vector256.Widen(
                Vector256.Create(factors)
            );
            product.Multiply(lower * upper);
        }

        double rest = 1;
        foreach (float factor in factors)
        {
            rest *= factor;
        }

        return product.Log + Math.Log(rest);
    }

    /// <param name="factors">Between 1e-300 and 1e300.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Multiply(Vector256<double> factors)
    {
        Vector256<long> product = (mantissas * factors).AsInt64();
        exponents += (product >>> 52) - Vector256.Create(1023L);
        mantissas = (product & Vector256.Create((1L << 52) - 1)).AsDouble() | Vector256<double>.One;
    }
}
