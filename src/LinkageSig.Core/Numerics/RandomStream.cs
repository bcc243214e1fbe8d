using System.Numerics;
using System.Runtime.CompilerServices;

namespace LinkageSig.Numerics;

/// <summary>
/// A xoshiro256++ stream that depends only on its seed and its numbers, such as a replicate's.
/// </summary>
internal sealed class RandomStream
{
    private const int Layers = 256;
    private const double TailStart = 3.6541528853610088;
    private const double LayerArea = 4.928673233974655e-3;
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    // Right edges of the ziggurat's equal-area layers, widest first.
    private static readonly double[] Edges = ZigguratEdges();
    private static readonly double[] Heights = Array.ConvertAll(Edges, Density);

    private ulong s0;
    private ulong s1;
    private ulong s2;
    private ulong s3;

    public RandomStream(long seed, long stream = 0, long substream = 0)
    {
        ulong key = Mix(Mix(Mix((ulong)seed + GoldenGamma) + (ulong)stream) + (ulong)substream);
        s0 = Mix(key += GoldenGamma);
        s1 = Mix(key += GoldenGamma);
        s2 = Mix(key += GoldenGamma);
        s3 = Mix(key + GoldenGamma);
    }

    /// <summary>A seed for a user who gave none.</summary>
    public static int NewSeed() => Random.Shared.Next(1, int.MaxValue);

    /// <summary>The SplitMix64 finaliser: a bijection that scatters nearby keys.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mix(ulong key)
    {
        key = (key ^ (key >> 30)) * 0xBF58476D1CE4E5B9;
        key = (key ^ (key >> 27)) * 0x94D049BB133111EB;
        return key ^ (key >> 31);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits() => Step(ref s0, ref s1, ref s2, ref s3);

    /// <summary>Uniform on the open interval (0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextDouble() => ((long)(NextBits() >> 12) + 0.5) / (1L << 52);

    /// <summary>Uniform on 0 to <paramref name="count"/> − 1.</summary>
    public int Next(int count) => (int)Math.BigMul(NextBits(), (ulong)count, out _);

    public double NextExponential() => -Math.Log(NextDouble());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextNormal() =>
        IsInCore(NextBits(), Edges, out int layer, out double x) ? x : NormalOutsideCore(layer, x);

    /// <summary>
    /// What <see cref="NextNormal"/> would give in turn, with the state held in registers.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillNormals(Span<float> normals)
    {
        double[] edges = Edges;
        ulong a = s0;
        ulong b = s1;
        ulong c = s2;
        ulong d = s3;
        for (int i = 0; i < normals.Length; i++)
        {
            if (!IsInCore(Step(ref a, ref b, ref c, ref d), edges, out int layer, out double x))
            {
                s0 = a;
                s1 = b;
                s2 = c;
                s3 = d;
                x = NormalOutsideCore(layer, x);
                a = s0;
                b = s1;
                c = s2;
                d = s3;
            }

            normals[i] = (float)x;
        }

        s0 = a;
        s1 = b;
        s2 = c;
        s3 = d;
    }

    /// <summary>Marsaglia and Tsang's gamma sampler, scaled.</summary>
    public double NextChiSquare(double degreesOfFreedom)
    {
        if (degreesOfFreedom < 2)
        {
            return NextChiSquare(degreesOfFreedom + 2)
                * Math.Pow(NextDouble(), 2 / degreesOfFreedom);
        }

        double d = degreesOfFreedom / 2 - 1.0 / 3;
        double c = 1 / Math.Sqrt(9 * d);
        while (true)
        {
            double x = NextNormal();
            double root = 1 + c * x;
            double v = root * root * root;
            if (v > 0 && Math.Log(NextDouble()) < x * x / 2 + d - d * v + d * Math.Log(v))
            {
                return 2 * d * v;
            }
        }
    }

    public void Shuffle<T>(Span<T> items)
    {
        for (int i = items.Length - 1; i > 0; i--)
        {
            int j = Next(i + 1);
            (items[i], items[j]) = (items[j], items[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Step(ref ulong s0, ref ulong s1, ref ulong s2, ref ulong s3)
    {
        ulong result = BitOperations.RotateLeft(s0 + s3, 23) + s0;
        ulong shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = BitOperations.RotateLeft(s3, 45);
        return result;
    }

    /// <summary>
    /// A point of a random layer, and whether the whole layer lies under the density there.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsInCore(ulong bits, double[] edges, out int layer, out double x)
    {
        layer = (int)(bits & (Layers - 1));
        x = ((long)bits >> 11) * (1.0 / (1L << 52)) * edges[layer];
        return Math.Abs(x) < edges[layer + 1];
    }

    private double NormalOutsideCore(int layer, double x)
    {
        if (layer == 0)
        {
            double excess;
            do
            {
                excess = NextExponential() / TailStart;
            } while (2 * NextExponential() < excess * excess);
            return Math.CopySign(TailStart + excess, x);
        }

        double low = Heights[layer];
        double high = Heights[layer + 1];
        return low + NextDouble() * (high - low) < Density(x) ? x : NextNormal();
    }

    private static double Density(double x) => Math.Exp(-x * x / 2);

    private static double[] ZigguratEdges()
    {
        var edges = new double[Layers + 1];
        edges[0] = LayerArea / Density(TailStart);
        edges[1] = TailStart;
        for (int i = 2; i < Layers; i++)
        {
            edges[i] = Math.Sqrt(-2 * Math.Log(LayerArea / edges[i - 1] + Density(edges[i - 1])));
        }

        return edges;
    }
}
