namespace LinkageSig.Pedigrees;

/// <summary>Finds the pairs of samples whose exchange makes the genotypes fit the pedigrees.</summary>
internal sealed class SwapSearch(Relatedness people, Work work)
{
    // With more trouble than this, the files are wrong in some other way.
    private const int MostTried = 60;

    private readonly Dictionary<string, Specimen[]> families = people.Families.ToDictionary(
        members => members[0].Family
    );
    private readonly Dictionary<(Specimen, Specimen), PairCounts> counts = [];
    private readonly Dictionary<(Specimen, Specimen), Relation> relations = [];

    // The sample that is now taken to be a person's, if it is not their own.
    private readonly Dictionary<Specimen, Specimen> samples = [];

    public List<(Specimen One, Specimen Other)> Run(IReadOnlyList<JudgedPair> failing)
    {
        Dictionary<Specimen, int> before = failing
            .SelectMany(pair => new[] { pair.One, pair.Other })
            .CountBy(person => person)
            .ToDictionary();
        Specimen[] suspects =
        [
            .. before.Keys.OrderByDescending(person => before[person]).Take(MostTried),
        ];
        List<(Specimen One, Specimen Other)> swaps = [];
        foreach (Specimen person in suspects)
        {
            if (samples.ContainsKey(person) || Failures(person) == 0)
            {
                continue;
            }

            (Specimen? partner, int gain) = families[person.Family]
                .Union(suspects)
                .Where(other => other != person && !samples.ContainsKey(other))
                .Select(other => (Other: (Specimen?)other, Gain: Gain(person, other)))
                .DefaultIfEmpty()
                .MaxBy(option => option.Gain);

            // A true exchange mends all but what other trouble explains.
            if (partner is not null && gain >= 0.6 * (Failures(person) + Failures(partner)))
            {
                (samples[person], samples[partner]) = (partner, person);
                swaps.Add((person, partner));
            }
        }

        return swaps.FindAll(swap =>
            Failures(swap.One) + Failures(swap.Other)
            <= (before[swap.One] + before.GetValueOrDefault(swap.Other)) / 4
        );
    }

    private int Gain(Specimen one, Specimen other)
    {
        work.ThrowIfCancelled();
        int before = Failures(one) + Failures(other);
        (samples[one], samples[other]) = (other, one);
        int after = Failures(one) + Failures(other);

        // Lack of evidence against a sample is no reason to move it.
        bool isSupported = Verdicts(one)
            .Concat(Verdicts(other))
            .Contains(RelatednessVerdict.AsExpected);
        samples.Remove(one);
        samples.Remove(other);
        return isSupported ? before - after : 0;
    }

    private int Failures(Specimen person) =>
        Verdicts(person).Count(verdict => verdict > RelatednessVerdict.Inconclusive);

    private IEnumerable<RelatednessVerdict> Verdicts(Specimen person)
    {
        Specimen sample = samples.GetValueOrDefault(person, person);
        foreach (Specimen relative in families[person.Family].Where(other => other != person))
        {
            (Specimen, Specimen) pair = (sample, samples.GetValueOrDefault(relative, relative));
            if (!counts.TryGetValue(pair, out PairCounts counted))
            {
                counted = counts[pair] = PairCounts.Of(pair.Item1, pair.Item2);
            }

            if (!relations.TryGetValue((person, relative), out Relation relation))
            {
                relation = relations[(person, relative)] = Relation.Of(person, relative);
            }

            yield return people.Judge.Judge(counted, relation);
        }
    }
}
