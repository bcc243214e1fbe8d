using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// Matches the samples of VCF and .bed files to the pedigree, leaves out those that are excluded,
/// and names whoever is unmatched on either side.
/// </summary>
internal sealed class SampleMatcher
{
    private readonly StudyDraft draft;
    private readonly PersonIndex index;
    private readonly SampleNames names;
    private readonly HashSet<int> excluded = [];
    private readonly HashSet<int> matched = [];

    // By name, with the first file that has it.
    private readonly OrderedDictionary<string, Place> unmatched = [];

    /// <summary>The pedigree must be whole by now.</summary>
    public SampleMatcher(StudyDraft draft, PersonIndex index)
    {
        (this.draft, this.index) = (draft, index);
        names = new SampleNames(draft.People.Select(row => (row.Family, row.Id)));
        excluded.UnionWith(draft.Options.ExcludedSamples.Select(FindExcluded));
        excluded.Remove(Person.Nobody);
    }

    /// <summary>Whether the sample, or its person, is excluded.</summary>
    public bool IsExcluded(string sample, Place place) =>
        draft.Options.ExcludedSamples.Contains(sample)
        || excluded.Contains(names.Find(sample, place));

    /// <summary>The person row of each of a VCF's samples, or <see cref="Person.Nobody"/>.</summary>
    public int[] Match(string[] samples, Place place) =>
        Settle(samples, Array.ConvertAll(samples, sample => names.Find(sample, place)), place);

    /// <summary>The same for the rows of a .fam file.</summary>
    public int[] Match((string Family, string Id)[] samples, Place place)
    {
        // Where the file uses the pedigree's families, an id in another family is someone else.
        HashSet<string> families = [.. draft.People.Select(row => row.Family)];
        bool usesFamilies = samples.Any(sample => families.Contains(sample.Family));
        int Find((string Family, string Id) sample)
        {
            int row = usesFamilies
                ? index.Find(sample.Family, sample.Id, place)
                : names.Find(sample.Id, place);
            return row != Person.Nobody ? row : names.Find($"{sample.Family}_{sample.Id}", place);
        }

        return Settle([.. samples.Select(sample => sample.Id)], [.. samples.Select(Find)], place);
    }

    /// <summary>Once every file is read: applies the exclusions, and reports.</summary>
    public void Finish()
    {
        foreach (int[] people in draft.Genotypes.Select(table => table.People))
        {
            matched.UnionWith(matched.Count == 0 ? [] : people);
            for (int row = 0; row < people.Length; row++)
            {
                people[row] = excluded.Contains(people[row]) ? Person.Nobody : people[row];
            }
        }

        string[] unknown =
        [
            .. draft.Options.ExcludedSamples.Where(name =>
                !unmatched.Remove(name) && FindExcluded(name) == Person.Nobody
            ),
        ];
        if (unknown.Length > 0)
        {
            throw new Place(null).Fault(
                "UnknownSample",
                $"-ExcludeSample names {Phrases.List(unknown)}, but there is no such person or "
                    + "sample. Give an id, or family/id."
            );
        }

        if (matched.Count > 0)
        {
            ReportUnmatched();
        }
    }

    /// <summary>Warnings name a person by the study's family, which may not be the file's.</summary>
    private int FindExcluded(string name) =>
        names.Find(name, default) is var row
        && row == Person.Nobody
        && name.Split('/', 2) is [string family, string id]
            ? index.Find(family, id, default)
            : row;

    private int[] Settle(string[] samples, int[] people, Place place)
    {
        Dictionary<int, string> sampleOf = [];
        for (int i = 0; i < samples.Length; i++)
        {
            if (people[i] == Person.Nobody)
            {
                unmatched.TryAdd(samples[i], place);
            }
            else if (!sampleOf.TryAdd(people[i], samples[i]))
            {
                throw place.Fault(
                    "DuplicateId",
                    $"The samples {sampleOf[people[i]]} and {samples[i]} are both "
                        + $"{draft.People[people[i]].Name}. Keep one."
                );
            }
        }

        if (sampleOf.Count == 0)
        {
            throw place.Fault(
                "NoPeople",
                $"None of its samples ({Phrases.List(samples, 5)}) is in the pedigree "
                    + $"({Phrases.List(draft.People.Select(row => row.Id), 5)}). "
                    + "A sample is named by its person's id, or by family_id."
            );
        }

        matched.UnionWith(sampleOf.Keys);
        return Array.ConvertAll(people, person =>
            excluded.Contains(person) ? Person.Nobody : person
        );
    }

    private void ReportUnmatched()
    {
        PersonRow[] without = [.. draft.People.Where((_, row) => !matched.Contains(row))];
        string Listed(IEnumerable<PersonRow> rows) =>
            Phrases.List(rows.Select(row => SampleNames.Of(row.Family, row.Id)), 20);
        draft.Work.Explain($"People of the pedigree who have no sample: {Listed(without)}.");
        if (unmatched.Count > 0)
        {
            draft.Log.Warn(
                unmatched.GetAt(0).Value,
                "UnknownPerson",
                $"The pedigree has nobody for {Phrases.Count(unmatched.Count, "sample")}, which "
                    + $"the study goes without: {Phrases.List(unmatched.Keys, 20)}. "
                    + $"People who have no sample: {Listed(without)}. "
                    + "Ids must match exactly, or as family_id. -ExcludeSample confirms the loss."
            );
            return;
        }

        // A parent may be there only to connect others, so needs no sample.
        HashSet<(string, string?)> parents =
        [
            .. draft.People.SelectMany(row =>
                new[] { (row.Family, row.Father), (row.Family, row.Mother) }
            ),
        ];
        PersonRow[] childless = [.. without.Where(row => !parents.Contains((row.Family, row.Id)))];
        if (childless.Length > 0)
        {
            draft.Log.Warn(
                new Place(childless[0].Place.File),
                "NoSample",
                $"Besides parents, {Phrases.Count(childless.Length, "person has", "people have")} "
                    + $"no sample, and so no genotypes: {Listed(childless)}. "
                    + "If they were typed, give their file to -MarkerPath too."
            );
        }
    }
}
