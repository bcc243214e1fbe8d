namespace LinkageSig.Pedigrees;

/// <summary>
/// Turns listed people into valid pedigrees, repairing what it can and logging every fault.
/// </summary>
/// <param name="rows">Placeholder parents are added to its end.</param>
internal sealed class PedigreeValidator(List<PersonRow> rows, ProblemLog log)
{
    private readonly Dictionary<(string Family, string Id), int> rowOf = new(rows.Count);
    private readonly List<int> fathers = new(rows.Count);
    private readonly List<int> mothers = new(rows.Count);

    /// <summary>
    /// The connected pedigrees, in the order of their first rows, without those that have an error.
    /// </summary>
    public List<CheckedFamily> Validate()
    {
        IndexPeople();
        LinkParents();
        Sex[] sexes = CheckSexes();
        List<int> order = ParentsFirst();
        int[] twins = LinkTwins(order, sexes);
        var place = new int[rows.Count];
        int PlaceOf(int row) => row == Person.Nobody ? row : place[row];
        List<CheckedFamily> families = [];
        var groups = FamilyGrouping.Connected(rows, order, fathers, mothers, log);
        foreach ((string id, List<int> members) in groups)
        {
            var people = new Person[members.Count];
            for (int i = 0; i < people.Length; i++)
            {
                int row = members[i];
                place[row] = i;
                people[i] = new Person(
                    rows[row].Id,
                    PlaceOf(fathers[row]),
                    PlaceOf(mothers[row]),
                    sexes[row],
                    PlaceOf(twins[row])
                );
            }

            families.Add(new CheckedFamily(id, new Pedigree(people), [.. members]));
        }

        return families;
    }

    private void IndexPeople()
    {
        for (int i = 0; i < rows.Count; i++)
        {
            PersonRow row = rows[i];
            if (!rowOf.TryAdd((row.Family, row.Id), i))
            {
                int first = rows[rowOf[(row.Family, row.Id)]].Place.Line;
                log.Add(
                    row.Error(
                        "DuplicateId",
                        $"is also on line {first}. Remove one row, "
                            + "or give each person their own id."
                    )
                );
            }
        }
    }

    private void LinkParents()
    {
        // Sharing one unknown mate makes full sibs. Wrongly taking full sibs for half sibs would
        // look like linkage; the reverse does not.
        Dictionary<int, int> unknownMateOf = [];
        int UnknownMate(PersonRow child, int known, Sex sex)
        {
            if (!unknownMateOf.TryGetValue(known, out int mate))
            {
                string id = $"{rows[known].Id}_mate";
                while (rowOf.ContainsKey((child.Family, id)))
                {
                    id += "_";
                }

                mate = AddPlaceholder(child, id, sex);
                unknownMateOf[known] = mate;
            }

            log.Add(
                child.Warning(
                    "OneParent",
                    $"has no {Role(sex)} listed, so the placeholder {rows[mate].Id} was added. "
                        + $"Children of {rows[known].Id} who lack one are taken as full sibs."
                )
            );
            return mate;
        }

        for (int i = 0; i < rows.Count; i++)
        {
            PersonRow row = rows[i];
            int father = FindParent(row, row.Father, Sex.Male);
            int mother = FindParent(row, row.Mother, Sex.Female);
            if (father == Person.Nobody && mother != Person.Nobody)
            {
                father = UnknownMate(row, mother, Sex.Male);
            }
            else if (mother == Person.Nobody && father != Person.Nobody)
            {
                mother = UnknownMate(row, father, Sex.Female);
            }

            fathers.Add(father);
            mothers.Add(mother);
        }
    }

    private int FindParent(PersonRow child, string? id, Sex sex)
    {
        if (id is null)
        {
            return Person.Nobody;
        }

        if (rowOf.TryGetValue((child.Family, id), out int parent))
        {
            return parent;
        }

        if (rowOf.TryGetValue((child.Family, WholeNumbers.Plain(id)), out parent))
        {
            log.Add(
                child.Warning(
                    "DecimalId",
                    $"has the {Role(sex)} {id}, which was taken for {WholeNumbers.Plain(id)}."
                )
            );
            return parent;
        }

        log.Add(
            child.Warning(
                "MissingParent",
                $"has the {Role(sex)} {id}, who has no row, so a placeholder was added. "
                    + "Ids must match exactly: 007 is not 7."
            )
        );
        return AddPlaceholder(child, id, sex);
    }

    private int AddPlaceholder(PersonRow child, string id, Sex sex)
    {
        rows.Add(new PersonRow(child.Family, id, null, null, sex, child.Place));
        rowOf[(child.Family, id)] = rows.Count - 1;
        return rows.Count - 1;
    }

    /// <summary>A parent of unknown sex takes it from their role.</summary>
    private Sex[] CheckSexes()
    {
        Sex[] sexes = [.. rows.Select(row => row.Sex)];
        HashSet<int> reported = [];
        void Check(int child, int parent, Sex expected)
        {
            if (sexes[parent] == Sex.Unknown)
            {
                sexes[parent] = expected;
            }
            else if (sexes[parent] != expected && reported.Add(parent))
            {
                string conflict =
                    rows[parent].Sex == Sex.Unknown
                        ? $"is also a {Role(sexes[parent])}"
                        : $"is {(expected == Sex.Male ? "female" : "male")}";
                Refuse(
                    parent,
                    "ParentSex",
                    $"is the {Role(expected)} of {rows[child].Id} (line {rows[child].Place.Line}) "
                        + $"but {conflict}. Correct the sex, or the child's parents."
                );
            }
        }

        for (int i = 0; i < rows.Count; i++)
        {
            if (fathers[i] != Person.Nobody)
            {
                Check(i, fathers[i], Sex.Male);
                Check(i, mothers[i], Sex.Female);
            }
        }

        return sexes;
    }

    /// <summary>The file's order, except that parents move ahead of their children.</summary>
    private List<int> ParentsFirst()
    {
        List<int> order = new(rows.Count);
        var parentsSeen = new byte[rows.Count];
        var placed = new bool[rows.Count];
        var reported = new bool[rows.Count];
        Stack<int> descent = new();
        for (int start = 0; start < rows.Count; start++)
        {
            if (!placed[start])
            {
                descent.Push(start);
            }

            while (descent.TryPeek(out int row))
            {
                if (fathers[row] == Person.Nobody || parentsSeen[row] == 2)
                {
                    placed[row] = true;
                    order.Add(descent.Pop());
                    continue;
                }

                int parent = parentsSeen[row] == 0 ? fathers[row] : mothers[row];
                parentsSeen[row]++;
                if (!placed[parent] && parentsSeen[parent] == 0)
                {
                    descent.Push(parent);
                }
                else if (!placed[parent] && !reported[parent])
                {
                    reported[parent] = true;
                    string link =
                        parent == row
                            ? "their own parent"
                            : $"a parent of their ancestor {rows[row].Id} (line "
                                + $"{rows[row].Place.Line})";
                    Refuse(
                        parent,
                        "OwnAncestor",
                        $"is their own ancestor: they are listed as {link}. "
                            + "Correct the parents' ids."
                    );
                }
            }
        }

        return order;
    }

    private int[] LinkTwins(List<int> order, Sex[] sexes)
    {
        var twins = new int[rows.Count];
        Array.Fill(twins, Person.Nobody);
        if (!rows.Exists(row => row.TwinLabel is not null))
        {
            return twins;
        }

        var sets = order
            .Where(row => rows[row].TwinLabel is not null)
            .GroupBy(row => (rows[row].Family, rows[row].TwinLabel, fathers[row], mothers[row]));
        foreach (var set in sets)
        {
            int first = set.First();
            if (set.Count() == 1)
            {
                Warn(
                    first,
                    "LoneTwin",
                    "is marked as a monozygotic twin, but no full sib has the same mark, "
                        + "so it is ignored."
                );
            }
            else if (fathers[first] == Person.Nobody)
            {
                Refuse(
                    first,
                    "InvalidTwins",
                    "is a monozygotic twin with no parents. Give the twins a father and a mother."
                );
            }
            else if (
                set.Any(row => sexes[row] == Sex.Male) && set.Any(row => sexes[row] == Sex.Female)
            )
            {
                Refuse(
                    first,
                    "InvalidTwins",
                    "has a monozygotic twin of the other sex. Correct the sex or the zygosity."
                );
            }

            foreach (int later in set.Skip(1))
            {
                twins[later] = first;
            }
        }

        return twins;
    }

    private void Warn(int row, string kind, string predicate) =>
        log.Add(rows[row].Warning(kind, predicate));

    private void Refuse(int row, string kind, string predicate) =>
        log.Add(rows[row].Error(kind, predicate));

    private static string Role(Sex sex) => sex == Sex.Male ? "father" : "mother";
}
