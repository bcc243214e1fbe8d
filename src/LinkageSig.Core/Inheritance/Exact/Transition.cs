using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace LinkageSig.Inheritance.Exact;

/// <summary>Moves a distribution of the inheritance vector along the chromosome.</summary>
internal sealed unsafe class Transition(InheritanceSpace space, int laneBits)
{
    private readonly XorTransform<Recombine> flips = Flips<Recombine>(
        space,
        laneBits,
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

    /// <summary>One butterfly for each meiosis, at the rate of its parent's sex.</summary>
    public static XorTransform<TButterfly> Flips<TButterfly>(
        InheritanceSpace space,
        int laneBits,
        int floats
    )
        where TButterfly : struct, IButterfly
    {
        HashSet<int> paternal =
        [
            .. space
                .Meioses.Where(meiosis => !space.Descent.IsMaternal(meiosis.Slot))
                .Select(meiosis => meiosis.Mask << laneBits),
        ];
        return new(space.Meioses.Select(meiosis => meiosis.Mask << laneBits), floats, paternal);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Apply(Floats* x, StepRates rates)
    {
        flips.Apply(x, rates);

        // Couples are exchanged only where both sexes have one rate.
        foreach (CoupleSwap swap in swaps)
        {
            Exchange(x, registers, swap, Vector256.Create(rates.Female));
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
            // Swapping two neighbouring bits flips both if they differ, and else does nothing.
            // The lower bit of each pair that differs, times binary 11, is that flip.
            nint differing = (i ^ (i >> 1)) & pairs;
            nint partner = i ^ far ^ (3 * differing);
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
