using System.Numerics;
using System.Runtime.CompilerServices;

namespace LinkageSig.Inheritance.Tilts;

/// <summary>Multiplies up the families' likelihood ratios. For one thread.</summary>
internal sealed class RatioProduct(int tilts, int positions)
{
    public int Positions => positions;

    /// <summary>[tilt][position].</summary>
    public double[][] Ratios { get; } =
    [.. Enumerable.Range(0, tilts).Select(_ => Enumerable.Repeat(1.0, positions).ToArray())];

    /// <param name="family">[position]. Rounding may have left one just below 0.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply(int tilt, float[] family)
    {
        double[] product = Ratios[tilt];
        int i = 0;
        for (; i <= product.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            Vector<float> ratios = Vector.MaxNative(new(family, i), Vector<float>.Zero);
            Vector.Widen(ratios, out Vector<double> low, out Vector<double> high);
            int next = i + Vector<double>.Count;
            (low * new Vector<double>(product, i)).CopyTo(product, i);
            (high * new Vector<double>(product, next)).CopyTo(product, next);
        }

        for (; i < product.Length; i++)
        {
            product[i] *= Math.Max(0, family[i]);
        }
    }
}
