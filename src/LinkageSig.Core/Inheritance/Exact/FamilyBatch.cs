using System.Numerics;

namespace LinkageSig.Inheritance.Exact;

/// <summary>Everything that families of one pedigree shape share, whatever their labels.</summary>
internal sealed class ShapeKernels(InheritanceSpace space)
{
    private readonly Dictionary<int, (Transition, XorTransform<Hadamard>)> transforms = [];

    public InheritanceSpace Space => space;

    public PatternCache Patterns { get; } = new();

    public (Transition Transition, XorTransform<Hadamard> Walsh) Transforms(int lanes)
    {
        if (!transforms.TryGetValue(lanes, out (Transition, XorTransform<Hadamard>) pair))
        {
            int shift = BitOperations.Log2((uint)lanes);
            transforms[lanes] = pair = (
                new Transition(space, shift),
                new XorTransform<Hadamard>(
                    Enumerable.Range(shift, space.Bits).Select(bit => 1 << bit),
                    space.Count * lanes
                )
            );
        }

        return pair;
    }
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
