namespace LinkageSig.Pedigrees;

/// <summary>Finds who is connected to whom, and names each group.</summary>
internal static class FamilyGrouping
{
    /// <summary>
    /// The rows of each connected group with no error, in the given order. Without family ids, the
    /// groups are numbered from 1.
    /// </summary>
    public static List<(string Id, List<int> Members)> Connected(
        List<PersonRow> rows,
        List<int> order,
        List<int> fathers,
        List<int> mothers,
        ProblemLog log
    )
    {
        List<List<int>> groups = Components(order, fathers, mothers);
        if (log.HasErrors)
        {
            RemoveFaulty(groups, rows, log);
        }

        Dictionary<string, List<int>> largest = [];
        foreach (List<int> group in groups)
        {
            string family = rows[group[0]].Family;
            if (!largest.TryGetValue(family, out List<int>? other) || group.Count > other.Count)
            {
                largest[family] = group;
            }
        }

        Dictionary<string, int> lastSuffix = [];
        List<(string, List<int>)> named = new(groups.Count);
        foreach (List<int> group in groups)
        {
            PersonRow first = rows[group[0]];
            string id = first.Family.Length == 0 ? $"{named.Count + 1}" : first.Family;
            if (first.Family.Length > 0 && largest[id] != group)
            {
                while (largest.ContainsKey(id))
                {
                    int suffix = lastSuffix.GetValueOrDefault(first.Family, 1) + 1;
                    lastSuffix[first.Family] = suffix;
                    id = $"{first.Family}_{suffix}";
                }

                largest[id] = group;
                string who =
                    group.Count == 1
                        ? "becomes"
                        : $"with {Phrases.Count(group.Count - 1, "relative")} becomes";
                log.Add(
                    first.Warning(
                        "UnrelatedPeople",
                        $"is not connected to the rest of that family, and {who} family {id}."
                    )
                );
            }

            named.Add((id, group));
        }

        return named;
    }

    /// <summary>
    /// An error spoils the whole of a named family, or else the group of the person whom it names.
    /// </summary>
    private static void RemoveFaulty(List<List<int>> groups, List<PersonRow> rows, ProblemLog log)
    {
        Problem[] errors = [.. log.Problems.Where(problem => problem.Severity == Severity.Error)];
        HashSet<string?> families = [.. errors.Select(error => error.Family)];
        HashSet<string?> people =
        [
            .. errors.Where(error => error.Family is null).Select(error => error.Person),
        ];
        groups.RemoveAll(group =>
            families.Contains(rows[group[0]].Family)
            || group.Exists(row => people.Contains(rows[row].Id))
        );
    }

    private static List<List<int>> Components(List<int> order, List<int> fathers, List<int> mothers)
    {
        DisjointSets relatives = new(order.Count);
        foreach (int row in order)
        {
            if (fathers[row] != Person.Nobody)
            {
                relatives.Join(mothers[row], fathers[row]);
                relatives.Join(row, fathers[row]);
            }
        }

        List<List<int>> groups = [];
        var groupOf = new List<int>?[order.Count];
        foreach (int row in order)
        {
            ref List<int>? group = ref groupOf[relatives.Find(row)];
            if (group is null)
            {
                group = [];
                groups.Add(group);
            }

            group.Add(row);
        }

        return groups;
    }
}
