using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance;

/// <summary>
/// A family cut down to the people who matter, in an order that families of the same shape and
/// labels share.
/// </summary>
/// <param name="People">[person in the shape]: their place in the family.</param>
/// <param name="UnknowableBits">
/// One for each untyped founding couple with grandchildren: no marker can tell which of the two
/// gave a strand.
/// </param>
/// <param name="Couples">
/// Those of them that the analysis cannot tell apart either, each of which halves the exact
/// engine's work. Each is named by the first of the two.
/// </param>
internal sealed record FamilyShape(
    FamilyRole Role,
    Pedigree Pedigree,
    int[] People,
    int UnknowableBits,
    int[] Couples
)
{
    // Smaller families gain more from interpolation, which needs every crossover to be a flip.
    public const int FewestBitsForCouples = 13;

    public int[] Labels => [.. People.Select(person => Role.Labels[person])];

    /// <summary>
    /// Pairs of people in the shape, as the family's own, with the earlier first.
    /// </summary>
    public (int First, int Second)[] InFamily(IEnumerable<(int First, int Second)> pairs) =>
        [
            .. pairs
                .Select(pair => (First: People[pair.First], Second: People[pair.Second]))
                .Select(own => (Math.Min(own.First, own.Second), Math.Max(own.First, own.Second))),
        ];

    public static FamilyShape Of(Family family, FamilyRole role, ChromosomeKind kind)
    {
        bool[] typed = [.. Enumerable.Range(0, family.Pedigree.Count).Select(family.IsTyped)];
        return Of(family.Pedigree, typed, role, kind);
    }

    /// <param name="typed">[person].</param>
    public static FamilyShape Of(Pedigree whole, bool[] typed, FamilyRole role, ChromosomeKind kind)
    {
        int[] kept = whole.WithAncestors(
            Enumerable.Range(0, whole.Count).Where(i => role.Labels[i] != 0 || typed[i])
        );
        List<(int Father, int Mother)> untyped =
            kept.Length > 4 ? TrimUntypedCouples(whole, role, typed, ref kept) : [];
        SortAlike(whole, role, kind, kept);
        Pedigree ordered = whole.Subset(kept);
        if (!kind.ParentsAreInterchangeable())
        {
            // Only on X do markers show which parent gave a strand.
            return new FamilyShape(
                role,
                ordered,
                kept,
                kind == ChromosomeKind.X ? 0 : untyped.Count,
                []
            );
        }

        ordered = new Pedigree(ordered.People.Select(WithParentsInOrder));
        int[] couples =
        [
            .. untyped
                .Where(couple => role.Labels[couple.Father] == role.Labels[couple.Mother])
                .Where(couple => role.LabelsSayAll || role.Labels[couple.Father] == 0)
                .Select(couple => Math.Min(Place(couple.Father), Place(couple.Mother)))
                .Order(),
        ];
        bool swaps = couples.Length > 0 && CanSwap(ordered, couples);
        return new FamilyShape(role, ordered, kept, untyped.Count, swaps ? couples : []);

        int Place(int person) => Array.IndexOf(kept, person);
    }

    private static Person WithParentsInOrder(Person person) =>
        person with
        {
            Father = Math.Min(person.Father, person.Mother),
            Mother = Math.Max(person.Father, person.Mother),
        };

    /// <summary>
    /// Orders people by generation, and then by a signature of their place in the pedigree.
    /// </summary>
    /// <remarks>
    /// A signature hashes a person's label with their descendants' and then their ancestors'. A
    /// collision only costs shared work.
    /// </remarks>
    private static void SortAlike(Pedigree whole, FamilyRole role, ChromosomeKind kind, int[] kept)
    {
        const ulong FemaleMark = 1UL << 32;
        var signature = new ulong[whole.Count];
        var depth = new int[whole.Count];
        for (int k = kept.Length - 1; k >= 0; k--)
        {
            int i = kept[k];
            Person person = whole[i];
            bool sexMatters =
                kind == ChromosomeKind.X
                || (!kind.ParentsAreInterchangeable() && signature[i] != 0);
            ulong sex = sexMatters && person.Sex != Sex.Male ? FemaleMark : 0;
            signature[i] = RandomStream.Mix(signature[i] + (ulong)role.Labels[i] + 1 + sex);
            if (!person.IsFounder)
            {
                signature[person.Father] += signature[i];
                signature[person.Mother] += signature[i];
            }
        }

        foreach (int i in kept)
        {
            Person person = whole[i];
            if (person.IsLaterTwin)
            {
                depth[i] = depth[person.Twin] + 1;
            }

            if (!person.IsFounder)
            {
                int parentsDepth = Math.Max(depth[person.Father], depth[person.Mother]);
                ulong parents = signature[person.Father] + signature[person.Mother];
                depth[i] = Math.Max(depth[i], 1 + parentsDepth);
                signature[i] = RandomStream.Mix(signature[i] + 3 * parents);
            }
        }

        Array.Sort(kept, (a, b) =>
            (depth[a], signature[a], a).CompareTo((depth[b], signature[b], b))
        );
    }

    // The three lowest bits pick a place in a register, so they must belong to other people than
    // the couples' children.
    private static bool CanSwap(Pedigree pedigree, int[] couples)
    {
        int children = pedigree.People.Count(person =>
            !person.IsLaterTwin && couples.Contains(person.Father)
        );
        int bits = pedigree.Bits;
        int swappedBits = 2 * (children - couples.Length);
        return bits >= FewestBitsForCouples
            && bits <= EngineOptions.MostBits
            && bits - couples.Length - swappedBits >= 3;
    }

    /// <summary>
    /// Drops each couple whose only child can stand as a founder, and lists the untyped couples
    /// with grandchildren that stay.
    /// </summary>
    private static List<(int Father, int Mother)> TrimUntypedCouples(
        Pedigree whole,
        FamilyRole role,
        bool[] typed,
        ref int[] kept
    )
    {
        var children = new int[whole.Count];
        var hasTwin = new bool[whole.Count];
        foreach (int i in kept)
        {
            if (whole[i].IsLaterTwin)
            {
                hasTwin[i] = hasTwin[whole[i].Twin] = true;
            }

            if (!whole[i].IsFounder)
            {
                children[whole[i].Father]++;
                children[whole[i].Mother]++;
            }
        }

        HashSet<int> dropped = [];
        List<(int, int)> staying = [];
        bool IsUntypedFounder(int i) =>
            !typed[i] && !hasTwin[i] && (whole[i].IsFounder || dropped.Contains(whole[i].Father));

        // Sibships come in the order of their eldest, so a couple's own parents are settled first.
        IEnumerable<IGrouping<(int Father, int Mother), int>> sibships = kept.Where(i =>
                !whole[i].IsFounder
            )
            .GroupBy(i => (whole[i].Father, whole[i].Mother));
        foreach (IGrouping<(int Father, int Mother), int> sibs in sibships)
        {
            (int father, int mother) = sibs.Key;
            if (
                IsUntypedFounder(father)
                && IsUntypedFounder(mother)
                && children[father] == sibs.Count()
                && children[mother] == sibs.Count()
            )
            {
                if (children[father] == 1 && role.Labels[father] == 0 && role.Labels[mother] == 0)
                {
                    dropped.UnionWith([father, mother]);
                }
                else if (sibs.Any(child => children[child] > 0))
                {
                    staying.Add(sibs.Key);
                }
            }
        }

        kept = [.. kept.Where(i => !dropped.Contains(i))];
        return staying;
    }
}
