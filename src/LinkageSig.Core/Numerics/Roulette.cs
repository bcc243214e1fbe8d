using System.Numerics.Tensors;

namespace LinkageSig.Numerics;

internal static class Roulette
{
    /// <summary>An index, with chance in proportion to its weight.</summary>
    public static int Spin(ReadOnlySpan<float> weights, RandomStream random)
    {
        double left = random.NextDouble() * TensorPrimitives.Sum(weights);
        int last = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            if (weights[i] > 0)
            {
                last = i;
                left -= weights[i];
                if (left <= 0)
                {
                    break;
                }
            }
        }

        return last;
    }
}
