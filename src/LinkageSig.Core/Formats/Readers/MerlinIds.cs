using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>Links people as MERLIN does, which is more loosely than other programs.</summary>
internal static class MerlinIds
{
    /// <summary>
    /// Ids ignore case, unless two people differ in nothing else. Each is then spelt as on the
    /// person's own row.
    /// </summary>
    public static void IgnoreCase(List<PersonRow> people, ProblemLog log)
    {
        if (!people.Exists(row => HasLetter(row.Family) || HasLetter(row.Id)))
        {
            return;
        }

        var families = Enumerable
            .Range(0, people.Count)
            .GroupBy(row => people[row].Family, StringComparer.OrdinalIgnoreCase);
        foreach (IGrouping<string, int> rows in families)
        {
            Dictionary<string, string> spellings = new(StringComparer.OrdinalIgnoreCase);
            if (!rows.All(row => spellings.TryAdd(people[row].Id, people[row].Id)))
            {
                continue;
            }

            string? Spelt(string? id) => id is null ? null : spellings.GetValueOrDefault(id, id);
            foreach (int row in rows)
            {
                PersonRow given = people[row];
                (string? father, string? mother) = (Spelt(given.Father), Spelt(given.Mother));
                string? change =
                    given.Family != rows.Key ? $"the family {given.Family}, taken for {rows.Key}"
                    : given.Father != father ? $"the father {given.Father}, taken for {father}"
                    : given.Mother != mother ? $"the mother {given.Mother}, taken for {mother}"
                    : null;
                if (change is not null)
                {
                    people[row] = given with
                    {
                        Family = rows.Key,
                        Father = father,
                        Mother = mother,
                    };
                    log.Add(
                        people[row].Warning("IdCase", $"has {change}: MERLIN ignores case in ids.")
                    );
                }
            }
        }
    }

    private static bool HasLetter(string id) => id.AsSpan().ContainsAnyExceptInRange('0', '9');
}
