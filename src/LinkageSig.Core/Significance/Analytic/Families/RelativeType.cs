using LinkageSig.Pedigrees;

namespace LinkageSig.Significance.Analytic;

/// <summary>The relationship within a pair of affected relatives.</summary>
public enum RelativeType
{
    Sibs,
    HalfSibs,
    Grandparent,
    Avuncular,
    FirstCousins,
}

internal static class RelativePairs
{
    /// <summary>The smallest pedigree that holds such a pair, and the two of them.</summary>
    public static (Pedigree Pedigree, int[] Affected) Of(RelativeType type)
    {
        (int, int) founder = (Person.Nobody, Person.Nobody);
        return type switch
        {
            RelativeType.Sibs => (Build(founder, founder, (0, 1), (0, 1)), [2, 3]),
            RelativeType.HalfSibs => (Build(founder, founder, founder, (0, 1), (0, 2)), [3, 4]),
            RelativeType.Grandparent => (Build(founder, founder, founder, (0, 1), (3, 2)), [0, 4]),
            RelativeType.Avuncular => (
                Build(founder, founder, founder, (0, 1), (0, 1), (3, 2)),
                [4, 5]
            ),
            _ => (
                Build(founder, founder, founder, founder, (0, 1), (0, 1), (4, 2), (5, 3)),
                [6, 7]
            ),
        };
    }

    private static Pedigree Build(params (int Father, int Mother)[] parents) =>
        new(
            parents.Select(
                (couple, i) => new Person($"{i + 1}", couple.Father, couple.Mother, Sex.Unknown)
            )
        );
}
