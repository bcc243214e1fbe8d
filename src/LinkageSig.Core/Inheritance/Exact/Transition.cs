using System.Runtime.CompilerServices;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace LinkageSig.Inheritance.Exact;

/// <summary>Moves small families' distributions along the chromosome.</summary>
internal sealed unsafe class Transition(InheritanceSpace space, int laneBits)
{
    private readonly XorTransform<Recombine> flips = Flips<Recombine>(
        space,
        laneBits,
        space.Count << laneBits
    );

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
    public void Apply(Floats* x, StepRates rates) => flips.Apply(x, rates);
}
