using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Tests;

/// <summary>Small pedigrees. Person k has the id k + 1.</summary>
internal static class Shapes
{
    /// <summary>Each person's father and mother, as ids; (0, 0) is a founder.</summary>
    public static Pedigree Of(params (int Father, int Mother)[] parents) =>
        new(
            parents.Select(
                (pair, i) =>
                    new Person(
                        $"{i + 1}",
                        pair.Father - 1,
                        pair.Mother - 1,
                        parents.Any(child => child.Mother == i + 1) ? Sex.Female : Sex.Male
                    )
            )
        );

    public static Pedigree Sibs(int count) =>
        Of([(0, 0), (0, 0), .. Enumerable.Repeat((1, 2), count)]);

    public static Pedigree HalfSibs() => Of((0, 0), (0, 0), (0, 0), (1, 2), (1, 3));

    /// <summary>Six people in two generations, then two sibships who are first cousins.</summary>
    public static Pedigree Cousins(int left, int right) =>
        Of([
            (0, 0),
            (0, 0),
            (1, 2),
            (1, 2),
            (0, 0),
            (0, 0),
            .. Enumerable.Repeat((3, 5), left),
            .. Enumerable.Repeat((6, 4), right),
        ]);

    /// <summary>The children of first cousins come last.</summary>
    public static Pedigree Inbred(int children) =>
        Of([
            (0, 0),
            (0, 0),
            (1, 2),
            (1, 2),
            (0, 0),
            (0, 0),
            (3, 5),
            (6, 4),
            .. Enumerable.Repeat((7, 8), children),
        ]);

    /// <summary>
    /// Grown one child at a time, with marriages in, half sibs, and (if allowed) loops and
    /// monozygotic twins.
    /// </summary>
    public static Pedigree Random(
        RandomStream random,
        int children,
        bool loops = true,
        bool twins = true
    )
    {
        List<Person> people = [new("1", -1, -1, Sex.Male), new("2", -1, -1, Sex.Female)];
        int Add(int father, int mother, Sex sex, int twin = Person.Nobody)
        {
            people.Add(new Person($"{people.Count + 1}", father, mother, sex, twin));
            return people.Count - 1;
        }

        int Pick(Sex sex)
        {
            int[] candidates =
            [
                .. Enumerable.Range(0, people.Count).Where(i => people[i].Sex == sex),
            ];
            return candidates[random.Next(candidates.Length)];
        }

        (int Father, int Mother) couple = (0, 1);
        for (int born = 0; born < children; born++)
        {
            couple =
                born == 0
                    ? couple
                    : random.Next(6) switch
                    {
                        0 => (Pick(Sex.Male), Add(-1, -1, Sex.Female)),
                        1 => (Add(-1, -1, Sex.Male), Pick(Sex.Female)),
                        2 when loops => (Pick(Sex.Male), Pick(Sex.Female)),
                        _ => couple,
                    };
            int child = Add(
                couple.Father,
                couple.Mother,
                random.Next(2) == 0 ? Sex.Male : Sex.Female
            );
            if (twins && random.Next(8) == 0)
            {
                Add(couple.Father, couple.Mother, people[child].Sex, child);
            }
        }

        return new Pedigree(people);
    }
}
