using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LinkageSig.Pedigrees;
using Names = System.Runtime.Intrinsics.Vector256<ushort>;

namespace LinkageSig.Inheritance.Sampled;

/// <summary>The founder strand in every slot, for some inheritance vectors side by side.</summary>
internal sealed class GridStrands
{
    private readonly int stride;
    private readonly ushort[] strands;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public GridStrands(Descent descent, PickRows vectors)
    {
        Count = vectors.Count;
        stride = (Count + Names.Count - 1) / Names.Count * Names.Count;
        strands = new ushort[descent.SlotCount * stride];

        // The picks of sixteen slots, for every vector.
        var picks = new ushort[stride];
        for (int slot = 0; slot < descent.SlotCount; slot++)
        {
            for (int point = 0; slot % 16 == 0 && point < Count; point++)
            {
                picks[point] = (ushort)(vectors[point][slot >> 6] >> slot);
            }

            int source = descent.Source[slot];
            Names bit = Vector256.Create((ushort)(1 << slot % 16));
            for (int point = 0; point < stride; point += Names.Count)
            {
                Names own = source == slot ? Vector256.Create((ushort)slot) : From(source, point);
                if (descent.HasMeiosis[slot])
                {
                    Names isSet = Vector256.Equals(
                        Vector256.LoadUnsafe(ref picks[point]) & bit,
                        bit
                    );
                    own = Vector256.ConditionalSelect(isSet, From(source + 1, point), own);
                }

                own.StoreUnsafe(ref strands[slot * stride + point]);
            }
        }
    }

    public int Count { get; }

    public int this[int slot, int point] => strands[slot * stride + point];

    /// <summary>
    /// Which of two people's paternal and maternal strands are the same, at sixteen vectors. The
    /// first of those must be a multiple of sixteen.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Names, Names, Names, Names) Match(int first, int second, int point)
    {
        (Names a, Names b) = (From(2 * first, point), From(2 * first + 1, point));
        (Names c, Names d) = (From(2 * second, point), From(2 * second + 1, point));
        return (
            Vector256.Equals(a, c),
            Vector256.Equals(a, d),
            Vector256.Equals(b, c),
            Vector256.Equals(b, d)
        );
    }

    /// <summary>[vector]: Σ w π over some pairs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float[] WeightedSharing((int First, int Second)[] pairs, ReadOnlySpan<double> weights)
    {
        var sums = new float[stride];
        for (int point = 0; point < stride; point += Names.Count)
        {
            (Vector256<float> lower, Vector256<float> upper) = (default, default);
            for (int pair = 0; pair < pairs.Length; pair++)
            {
                (Names pp, Names pm, Names mp, Names mm) = Match(
                    pairs[pair].First,
                    pairs[pair].Second,
                    point
                );
                Vector256<short> matches = -(pp + pm + mp + mm).AsInt16();
                float weight = (float)weights[pair] / 2;
                lower += Vector256.ConvertToSingle(Vector256.WidenLower(matches)) * weight;
                upper += Vector256.ConvertToSingle(Vector256.WidenUpper(matches)) * weight;
            }

            lower.StoreUnsafe(ref sums[point]);
            upper.StoreUnsafe(ref sums[point + 8]);
        }

        return sums[..Count];
    }

    /// <summary>The strands in one slot, at sixteen vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Names From(int slot, int point) =>
        Vector256.LoadUnsafe(ref strands[slot * stride + point]);
}
