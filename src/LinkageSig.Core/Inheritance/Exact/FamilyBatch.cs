using System.Collections.Concurrent;
using System.Numerics;

namespace LinkageSig.Inheritance.Exact;

/// <summary>Everything that families of one pedigree shape share, whatever their labels.</summary>
internal sealed class ShapeKernels(InheritanceSpace space)
{
    private readonly Dictionary<int, (Transition, XorTransform<Hadamard>)> transforms = [];

    public InheritanceSpace Space => space;

    public PatternCache Patterns { get; } = new();

    /// <summary>Whether a family is large enough for <see cref="WidePasses"/>.</summary>
    public bool IsWide => space.Bits > 10 || space.Swaps.Length > 0;

    public WideTransition WideTransition => field ??= new(space, WideKernels.For(space));

    public XorTransform<Hadamard> PartWalsh => field ??= Walsh(0, WideTransition.PartLength);

    public ConcurrentStack<BlockEmission> IdleEmitters { get; } = [];

    public (Transition Transition, XorTransform<Hadamard> Walsh) Transforms(int lanes)
    {
        if (!transforms.TryGetValue(lanes, out (Transition, XorTransform<Hadamard>) pair))
        {
            int shift = BitOperations.Log2((uint)lanes);
            transforms[lanes] = pair = (
                new Transition(space, shift),
                Walsh(shift, space.Count * lanes)
            );
        }

        return pair;
    }

    private static XorTransform<Hadamard> Walsh(int laneBits, int floats) =>
        new(
            Enumerable.Range(laneBits, int.Log2(floats) - laneBits).Select(bit => 1 << bit),
            floats
        );
}

/// <summary>
/// Families of one shape, labels and weight that go through the model together: up to eight small
/// ones, or one large one.
/// </summary>
internal sealed class FamilyBatch
{
    private FamilyBatch(ShapeKernels kernels, FamilyShape[] members, int lanes, int group)
    {
        (Kernels, Members, Lanes, Group) = (kernels, members, lanes, group);
        UnknowableBits = members.Sum(member => member.UnknowableBits - member.Couples.Length);
        (Transition, Walsh) = kernels.Transforms(lanes);
    }

    public ShapeKernels Kernels { get; }

    /// <summary>[lane]. Lanes past the last member see no genotypes.</summary>
    public FamilyShape[] Members { get; }

    public int Lanes { get; }

    /// <summary>Those that the inheritance vectors still hold.</summary>
    public int UnknowableBits { get; }

    /// <summary>Numbers the sets of families with one shape, labels and weight.</summary>
    public int Group { get; }

    public Transition Transition { get; }

    public XorTransform<Hadamard> Walsh { get; }

    public int Registers => Kernels.Space.Count * Lanes / 8;

    public static IEnumerable<FamilyBatch> Of(
        ShapeKernels kernels,
        IEnumerable<FamilyShape> families,
        int group
    ) =>
        families
            .Chunk(8)
            .SelectMany(chunk =>
                UsesLanes(kernels.Space.Bits, chunk.Length)
                    ? [new FamilyBatch(kernels, chunk, 8, group)]
                    : chunk.Select(family => new FamilyBatch(kernels, [family], 1, group))
            );

    // Lanes pay while they are well filled and eight families fit the first-level cache.
    private static bool UsesLanes(int bits, int families) =>
        bits < 6 || (bits <= 8 && families >= (bits == 6 ? 3 : 5));
}
