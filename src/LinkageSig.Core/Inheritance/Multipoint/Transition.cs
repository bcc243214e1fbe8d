using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace LinkageSig.Inheritance.Multipoint;

/// <summary>Moves a distribution of the inheritance vector along the chromosome: every meiosis recombines at one rate.</summary>
internal sealed unsafe class Transition(InheritanceSpace space, int laneBits)
{
    private readonly XorTransform<Recombine> flips = new(
        space.Meioses.Select(meiosis => meiosis.Mask << laneBits),
        space.Count << laneBits
    );
    private readonly CoupleSwap[] swaps =
    [
        .. space.Swaps.Select(swap => new CoupleSwap(
            swap.Pairs << laneBits,
            swap.Flips << laneBits
        )),
    ];
    private readonly int registers = (space.Count << laneBits) / 8;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Apply(Floats* x, float rate)
    {
        flips.Apply(x, rate);
        foreach (CoupleSwap swap in swaps)
        {
            Exchange(x, registers, swap, Vector256.Create(rate));
        }
    }

    // Bits that swap pick the register, never a place within it. A register may be its own partner.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Exchange(Floats* x, nint length, CoupleSwap swap, Floats rate)
    {
        nint pairs = swap.Pairs >> 3,
            far = swap.Flips >> 3;
        Vector256<int> near = Vector256<int>.Indices ^ Vector256.Create(swap.Flips & 7);
        for (nint i = 0; i < length; i++)
        {
            nint partner = i ^ far ^ (3 * ((i ^ (i >> 1)) & pairs));
            if (partner >= i)
            {
                Floats own = x[i],
                    other = Vector256.ShuffleNative(x[partner], near);
                Recombine.Apply(ref own, ref other, rate);
                x[partner] = Vector256.ShuffleNative(other, near);
                x[i] = own;
            }
        }
    }
}
