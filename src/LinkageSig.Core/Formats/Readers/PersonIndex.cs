using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>Finds the people whom a phenotype, marker or IBD file names.</summary>
internal sealed class PersonIndex(List<PersonRow> people, List<CheckedFamily> families)
{
    private const int Several = -2;

    private Dictionary<(string?, string), int>? rowOf;

    /// <summary>
    /// The person's row, or <see cref="Person.Nobody"/>. A family matters only when both files have
    /// that column.
    /// </summary>
    public int Find(string? family, string id, Place place)
    {
        rowOf ??= Build();
        bool hasFamilies = people[0].Family.Length > 0;
        int row = rowOf.GetValueOrDefault((hasFamilies ? family : null, id), Person.Nobody);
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

    /// <summary>The warning for someone whom <see cref="Find"/> did not find.</summary>
    public static Problem Unknown(string? family, string id, Place place) =>
        id.Length == 0
            ? place.Warning("UnknownPerson", "The row has no person's id, and is skipped.")
            : new PersonRow(family ?? "", id, null, null, Sex.Unknown, place).Warning(
                "UnknownPerson",
                "is not in the pedigree, and is skipped. Ids must match exactly: 007 is not 7."
            );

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

        return index;
    }
}
