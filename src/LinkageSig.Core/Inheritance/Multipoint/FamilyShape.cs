using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Multipoint;

/// <summary>What one family is to an analysis.</summary>
/// <param name="Labels">[person]: 0 for someone the analysis does not ask about; otherwise any code, such as 1 for affected.</param>
/// <param name="Weight">Families that differ in it never share a batch.</param>
internal sealed record FamilyRole(int Family, int[] Labels, double Weight = 1)
{
    /// <summary>Whether the analysis treats people with one label alike, as a score does. Pairwise IBD tells them apart.</summary>
    public bool LabelsSayAll { get; init; }
}

/// <summary>A family cut down to the people who matter, in an order that families of the same shape and labels share.</summary>
/// <param name="People">[person in the shape]: their place in the family.</param>
/// <param name="UnknowableBits">One for each untyped founding couple with grandchildren: no marker can tell which of the two gave a strand.</param>
/// <param name="Couples">Those of them that the analysis cannot tell apart either, each of which halves the work. Named by the first of the two.</param>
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

    public static FamilyShape Of(Family family, FamilyRole role)
    {
        Pedigree whole = family.Pedigree;
        bool[] typed = [.. Enumerable.Range(0, whole.Count).Select(family.IsTyped)];
        int[] kept = whole.WithAncestors(
            Enumerable
                .Range(0, whole.Count)
                .Where(person => role.Labels[person] != 0 || typed[person])
        );
        List<(int Father, int Mother)> untyped =
            kept.Length > 4 ? TrimUntypedCouples(whole, role, typed, ref kept) : [];

        // A signature hashes a person's label with their descendants' and then their ancestors'. A collision only costs shared work.
        var signature = new ulong[whole.Count];
        var depth = new int[whole.Count];
        for (int k = kept.Length - 1; k >= 0; k--)
        {
            Person person = whole[kept[k]];
            signature[kept[k]] = RandomStream.Mix(
                signature[kept[k]] + (ulong)role.Labels[kept[k]] + 1
            );
            if (!person.IsFounder)
            {
                signature[person.Father] += signature[kept[k]];
                signature[person.Mother] += signature[kept[k]];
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
                depth[i] = Math.Max(
                    depth[i],
                    1 + Math.Max(depth[person.Father], depth[person.Mother])
                );
                signature[i] = RandomStream.Mix(
                    signature[i] + 3 * (signature[person.Father] + signature[person.Mother])
                );
            }
        }

        Array.Sort(kept, (a, b) => depth[a] != depth[b] ? depth[a] - depth[b]
            : signature[a] != signature[b] ? signature[a].CompareTo(signature[b])
            : a - b);

        // On an autosome with one map for both sexes, the two parents are interchangeable.
        Pedigree ordered = new(
            whole
                .Subset(kept)
                .People.Select(person =>
                    person.Father <= person.Mother
                        ? person
                        : person with
                        {
                            Father = person.Mother,
                            Mother = person.Father,
                        }
                )
        );
        int[] couples =
        [
            .. untyped
                .Where(couple =>
                    role.Labels[couple.Father] == role.Labels[couple.Mother]
                    && (role.LabelsSayAll || role.Labels[couple.Father] == 0)
                )
                .Select(couple =>
                    Math.Min(Array.IndexOf(kept, couple.Father), Array.IndexOf(kept, couple.Mother))
                )
                .Order(),
        ];
        return new FamilyShape(
            role,
            ordered,
            kept,
            untyped.Count,
            couples.Length > 0 && CanSwap(ordered, couples) ? couples : []
        );
    }

    // The three lowest bits pick a place in a register, so they must belong to other people than the couples' children.
    private static bool CanSwap(Pedigree pedigree, int[] couples) =>
        pedigree.Bits >= FewestBitsForCouples
        && pedigree.Bits
            - couples.Length
            - 2
                * (
                    pedigree.People.Count(person =>
                        !person.IsLaterTwin && couples.Contains(person.Father)
                    ) - couples.Length
                )
            >= 3;

    /// <summary>Drops each couple whose only child can stand as a founder, and lists the untyped couples with grandchildren that stay.</summary>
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
        foreach (
            IGrouping<(int Father, int Mother), int> sibs in kept.Where(i => !whole[i].IsFounder)
                .GroupBy(i => (whole[i].Father, whole[i].Mother))
        )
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
