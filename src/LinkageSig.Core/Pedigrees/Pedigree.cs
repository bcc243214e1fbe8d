namespace LinkageSig.Pedigrees;

/// <summary>
/// Who descends from whom. Everyone has two parents or none, and comes after them.
/// </summary>
internal sealed class Pedigree
{
    private readonly Person[] people;
    private double[]? kinship;
    private double[]? kinshipOnX;
    private string? shape;

    public Pedigree(IEnumerable<Person> members)
    {
        people = [.. members];
        for (int i = 0; i < people.Length; i++)
        {
            Person person = people[i];
            if (
                person.Father >= i
                || person.Mother >= i
                || person.Twin >= i
                || person.IsFounder != (person.Mother == Person.Nobody)
            )
            {
                throw new ArgumentException(
                    $"Person {person.Id} must follow both parents and any first twin.",
                    nameof(members)
                );
            }
        }
    }

    public IReadOnlyList<Person> People => people;

    public int Count => people.Length;

    /// <summary>Two for each non-founder; a monozygotic set counts once.</summary>
    public int Meioses => 2 * people.Count(person => !person.IsFounder && !person.IsLaterTwin);

    /// <summary>
    /// The length of an inheritance vector: the meioses, less one for each founder with children.
    /// </summary>
    public int Bits =>
        Meioses
        - people
            .Where(person => !person.IsFounder)
            .SelectMany(person => new[] { FirstTwin(person.Father), FirstTwin(person.Mother) })
            .Distinct()
            .Count(parent => people[parent].IsFounder);

    /// <summary>
    /// Equal for pedigrees with the same relationships in the same order, whatever the ids and
    /// sexes.
    /// </summary>
    public string Shape =>
        shape ??= string.Join(
            ';',
            people.Select(person => $"{person.Father + 1},{person.Mother + 1},{person.Twin + 1}")
        );

    /// <summary>The same, but telling males from the rest.</summary>
    public string ShapeWithSexes =>
        $"{Shape}|{string.Concat(people.Select(person => person.Sex == Sex.Male ? 'M' : 'F'))}";

    public bool IsInbred =>
        people.Any(person => !person.IsFounder && Kinship(person.Father, person.Mother) > 0);

    public Person this[int index] => people[index];

    /// <summary>
    /// The place of an unordered pair, or of a person with themself, in a packed lower triangle.
    /// </summary>
    public static int PairIndex(int first, int second) =>
        first >= second ? first * (first + 1) / 2 + second : second * (second + 1) / 2 + first;

    /// <summary>The person whose genome this one carries: themself, unless a later twin.</summary>
    public int FirstTwin(int person) => people[person].IsLaterTwin ? people[person].Twin : person;

    /// <summary>Both parents shared, and not monozygotic twins.</summary>
    public bool AreFullSibs(int first, int second) =>
        !people[first].IsFounder
        && FirstTwin(first) != FirstTwin(second)
        && people[first].Father == people[second].Father
        && people[first].Mother == people[second].Mother;

    /// <summary>Φ: the chance that an allele drawn from each is identical by descent.</summary>
    public double Kinship(int first, int second) =>
        (kinship ??= KinshipTable(onX: false))[PairIndex(first, second)];

    /// <summary>The same on the X chromosome, where a male's kinship with himself is 1.</summary>
    public double KinshipOnX(int first, int second) =>
        (kinshipOnX ??= KinshipTable(onX: true))[PairIndex(first, second)];

    /// <summary>Δ₇: the chance that two people who are not inbred share both alleles.</summary>
    public double BothShared(int first, int second) =>
        ChromosomeKind.Autosome.BothShared(this, first, second);

    public bool HasRelatedParents(int person) => Kinship(person, person) > 0.5;

    /// <summary>
    /// False when the pedigree alone settles the pair's IBD: for unrelated people, and without
    /// inbreeding for oneself, a twin or a parent.
    /// </summary>
    public bool SharingCanVary(int first, int second)
    {
        bool IsParent(int parent, int child) =>
            !people[child].IsFounder
            && (
                FirstTwin(people[child].Father) == FirstTwin(parent)
                || FirstTwin(people[child].Mother) == FirstTwin(parent)
            );

        bool isLineal =
            FirstTwin(first) == FirstTwin(second)
            || IsParent(first, second)
            || IsParent(second, first);
        return isLineal
            ? HasRelatedParents(first) || HasRelatedParents(second)
            : Kinship(first, second) > 0;
    }

    /// <summary>
    /// Those of these people's pairs, each person with themself included, whose sharing can vary.
    /// The earlier in the list comes first.
    /// </summary>
    public List<(int First, int Second)> VaryingPairs(IReadOnlyList<int> members)
    {
        List<(int First, int Second)> pairs = [];
        for (int i = 0; i < members.Count; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                if (SharingCanVary(members[j], members[i]))
                {
                    pairs.Add((members[j], members[i]));
                }
            }
        }

        return pairs;
    }

    /// <summary>
    /// The chosen people with their ancestors and first twins, in pedigree order.
    /// </summary>
    public int[] WithAncestors(IEnumerable<int> chosen)
    {
        var kept = new bool[Count];
        foreach (int person in chosen)
        {
            kept[person] = true;
        }

        for (int i = Count - 1; i >= 0; i--)
        {
            foreach (
                int relative in (ReadOnlySpan<int>)
                    [people[i].Father, people[i].Mother, people[i].Twin]
            )
            {
                if (kept[i] && relative != Person.Nobody)
                {
                    kept[relative] = true;
                }
            }
        }

        return [.. Enumerable.Range(0, Count).Where(i => kept[i])];
    }

    /// <summary>
    /// The listed people, in that order. Someone who loses either parent becomes a founder.
    /// </summary>
    public Pedigree Subset(IReadOnlyList<int> members)
    {
        var place = new int[Count];
        var firstOfSet = new int[Count];
        Array.Fill(place, Person.Nobody);
        Array.Fill(firstOfSet, Person.Nobody);
        var kept = new Person[members.Count];
        for (int i = 0; i < kept.Length; i++)
        {
            Person person = people[members[i]];
            bool hasParents =
                !person.IsFounder && place[person.Father] >= 0 && place[person.Mother] >= 0;
            ref int twin = ref firstOfSet[FirstTwin(members[i])];
            kept[i] = new Person(
                person.Id,
                hasParents ? place[person.Father] : Person.Nobody,
                hasParents ? place[person.Mother] : Person.Nobody,
                person.Sex,
                twin
            );
            twin = twin == Person.Nobody ? i : twin;
            place[members[i]] = i;
        }

        return new Pedigree(kept);
    }

    private double[] KinshipTable(bool onX)
    {
        var table = new double[PairIndex(Count, 0)];
        for (int i = 0; i < Count; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                table[PairIndex(i, j)] = WithEarlier(i, j);
            }
        }

        return table;

        double WithEarlier(int i, int j)
        {
            Person person = people[i];
            bool hasOneCopy = onX && person.Sex == Sex.Male;
            if (person.IsLaterTwin)
            {
                return table[PairIndex(person.Twin, j == i ? person.Twin : j)];
            }

            if (j == i)
            {
                double parents = person.IsFounder
                    ? 0
                    : table[PairIndex(person.Father, person.Mother)];
                return hasOneCopy ? 1 : (1 + parents) / 2;
            }

            if (person.IsFounder)
            {
                return 0;
            }

            double maternal = table[PairIndex(person.Mother, j)];
            return hasOneCopy ? maternal : (table[PairIndex(person.Father, j)] + maternal) / 2;
        }
    }
}
