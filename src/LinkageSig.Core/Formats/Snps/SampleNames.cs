using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>Finds a person from one word: their id, or their family and id joined.</summary>
internal sealed class SampleNames
{
    private readonly IReadOnlyList<(string Family, string Id)> people;
    private readonly ILookup<string, int> byId;
    private readonly ILookup<string, int> byJoined;

    public SampleNames(IEnumerable<(string Family, string Id)> everyone)
    {
        people = [.. everyone];
        IEnumerable<int> indexes = Enumerable.Range(0, people.Count);
        byId = indexes.ToLookup(index => people[index].Id);

        // PLINK writes family_id, or the id twice when it has no family.
        byJoined = indexes
            .SelectMany(
                index => Spellings(people[index].Family, people[index].Id).Distinct(),
                (index, name) => (name, index)
            )
            .ToLookup(pair => pair.name, pair => pair.index);
    }

    /// <summary>The word that names a person in messages, and that always finds them.</summary>
    public static string Of(string family, string id) => family.Length == 0 ? id : $"{family}/{id}";

    /// <summary>The person's index, or <see cref="Person.Nobody"/>.</summary>
    public int Find(string name, Place place)
    {
        int[] found = [.. byId.Contains(name) ? byId[name] : byJoined[name]];
        if (found.Length <= 1)
        {
            return found is [int only] ? only : Person.Nobody;
        }

        throw place.Fault(
            "AmbiguousId",
            $"The sample {name} could be in any of the families "
                + $"{Phrases.List(found.Select(index => people[index].Family), 5)}. "
                + $"Name it with its family, as {people[found[0]].Family}_{people[found[0]].Id}."
        );
    }

    private static string[] Spellings(string family, string id) =>
        [$"{family}_{id}", $"{family}/{id}", $"{id}_{id}", $"0_{id}"];
}
