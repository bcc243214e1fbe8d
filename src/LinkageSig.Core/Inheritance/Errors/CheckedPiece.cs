using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Errors;

/// <summary>Some members of a family, few enough to enumerate at every marker.</summary>
/// <param name="Typed">[person in the piece]: null for someone without genotypes.</param>
internal sealed record CheckedPiece(int Family, Pedigree Pedigree, TypedPerson?[] Typed)
{
    /// <summary>So many calls fit in a key, beside a frequency.</summary>
    public const int MostPeople = 28;

    /// <summary>
    /// The whole family if it fits. Or else each sibship, in parts if need be, with its parents and
    /// typed grandparents: these are the relatives who show most of a person's errors.
    /// </summary>
    public static IEnumerable<CheckedPiece> Of(Study study, int family, int mostBits)
    {
        Pedigree pedigree = study.Families[family].Pedigree;
        Dictionary<int, TypedPerson> typed = TypedPerson
            .In(study.Families[family])
            .ToDictionary(person => person.Index);
        int[] whole = pedigree.WithAncestors(typed.Keys);
        bool fits = whole.Length <= MostPeople && pedigree.Subset(whole).Bits <= mostBits;
        IEnumerable<int[]> parts = fits
            ? [whole]
            : Sibships(pedigree, typed.ContainsKey, mostBits / 2);
        return parts
            .Where(members => members.Count(typed.ContainsKey) >= 2)
            .Select(members => new CheckedPiece(
                family,
                pedigree.Subset(members),
                Array.ConvertAll(members, typed.GetValueOrDefault)
            ));
    }

    private static IEnumerable<int[]> Sibships(Pedigree pedigree, Func<int, bool> isTyped, int most)
    {
        int[] WithParents(int parent)
        {
            int[] parents = [pedigree[parent].Father, pedigree[parent].Mother];
            return pedigree[parent].IsFounder || !parents.Any(isTyped)
                ? [parent]
                : [parent, .. parents];
        }

        var sibships = Enumerable
            .Range(0, pedigree.Count)
            .Where(person => !pedigree[person].IsFounder && isTyped(person))
            .GroupBy(person => (pedigree[person].Father, pedigree[person].Mother));
        foreach (var sibs in sibships)
        {
            int[] elders = [.. WithParents(sibs.Key.Father).Union(WithParents(sibs.Key.Mother))];
            int parts = (sibs.Count() + most - 1) / most;
            for (int part = 0; part < parts; part++)
            {
                yield return [.. elders.Concat(sibs.Where((_, i) => i % parts == part)).Order()];
            }
        }
    }
}
