using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>Finds the people whom a phenotype, marker or IBD file names.</summary>
internal sealed class PersonIndex(List<PersonRow> people, List<CheckedFamily> families)
{
    private const int Several = -2;

    private Dictionary<(string?, string), int>? rowOf;
    private Dictionary<string, int[]>? sharedPeople;

    /// <summary>
    /// The person's row, or <see cref="Person.Nobody"/>. A family matters only when both files have
    /// that column.
    /// </summary>
    public int Find(string? family, string id, Place place)
    {
        int row = FindOne(family, id);
        if (row == Several)
        {
            throw place.Fault(
                "AmbiguousId",
                $"The id {id} occurs in more than one family, so this file needs a family column, "
                    + "such as FAMID."
            );
        }

        return row;
    }

    /// <summary>The same, but negative also for an id that several people have.</summary>
    public int FindOne(string? family, string id)
    {
        rowOf ??= Build();
        bool hasFamilies = people[0].Family.Length > 0;
        (string?, string) key = (hasFamilies ? family : null, id);
        return rowOf.TryGetValue(key, out int row)
            ? row
            : rowOf.GetValueOrDefault(Plain(key), Person.Nobody);
    }

    /// <summary>
    /// The rows that a phenotype or genotype belongs to. As in SOLAR, someone who is listed in two
    /// families is one person to a file that has no family column.
    /// </summary>
    public int[] FindAll(string? family, string id, Place place, ProblemLog log)
    {
        if (
            FindOne(family, id) == Several
            && (sharedPeople ??= FindSharedPeople()).TryGetValue(id, out int[]? rows)
        )
        {
            log.Warn(
                place,
                "SharedPerson",
                $"The id {id} is in the families {Phrases.List(rows.Select(row => people[row].Family))}, "
                    + "and was taken for one person. If it is not, give this file a family column."
            );
            return rows;
        }

        return Find(family, id, place) is >= 0 and int only ? [only] : [];
    }

    /// <summary>The warning for someone whom <see cref="Find"/> did not find.</summary>
    public static Problem Unknown(string? family, string id, Place place) =>
        id.Length == 0
            ? place.Warning("UnknownPerson", "The row has no person's id, and is skipped.")
            : new PersonRow(family ?? "", id, null, null, Sex.Unknown, place).Warning(
                "UnknownPerson",
                "is not in the pedigree, and is skipped. Ids must match exactly: 007 is not 7."
            );

    /// <summary>
    /// The ids that repeat between families. None, if each family numbers its people afresh: most of
    /// a family's ids then repeat, or one has two sexes or two pairs of parents.
    /// </summary>
    private Dictionary<string, int[]> FindSharedPeople()
    {
        Dictionary<string, int[]> repeated = Enumerable
            .Range(0, people.Count)
            .GroupBy(row => people[row].Id)
            .Where(rows => rows.Count() > 1)
            .ToDictionary(rows => rows.Key, rows => rows.ToArray());
        bool Agree<T>(int[] rows, Func<PersonRow, T> value, T unknown) =>
            rows.Select(row => value(people[row])).Except([unknown]).Count() <= 1;
        bool areSamePeople =
            repeated.Values.All(rows =>
                Agree(rows, person => person.Sex, Sex.Unknown)
                && Agree(rows, person => (person.Father, person.Mother), default)
            )
            && people
                .GroupBy(person => person.Family)
                .All(family =>
                    2 * family.Count(person => repeated.ContainsKey(person.Id)) < family.Count()
                );
        return areSamePeople ? repeated : [];
    }

    private Dictionary<(string?, string), int> Build()
    {
        Dictionary<(string?, string), int> index = new(2 * people.Count);
        for (int row = 0; row < people.Count; row++)
        {
            (string family, string id) = (people[row].Family, people[row].Id);
            if (index.TryAdd((family, id), row) && !index.TryAdd((null, id), row))
            {
                index[(null, id)] = Several;
            }
        }

        // Unconnected people were given a new family id, which a file written from this study will
        // use.
        foreach (CheckedFamily family in families)
        {
            Array.ForEach(family.Rows, row => index.TryAdd((family.Id, people[row].Id), row));
        }

        foreach (var (key, row) in index.Where(entry => Plain(entry.Key) != entry.Key).ToArray())
        {
            index.TryAdd(Plain(key), row);
        }

        return index;
    }

    /// <summary>One file may have 100000 where pandas wrote 100000.0, or R 1e+05.</summary>
    private static (string?, string) Plain((string? Family, string Id) key) =>
        (key.Family is null ? null : WholeNumbers.Plain(key.Family), WholeNumbers.Plain(key.Id));
}
