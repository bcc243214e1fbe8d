namespace LinkageSig.Pedigrees;

/// <summary>Cuts one pedigree into informative pieces of at most a given number of bits.</summary>
/// <remarks>
/// A piece is a group of children with their parents. No child is in two groups, so the pieces'
/// meioses are independent. The groups start as sibships of subjects. Then, while one fits, the
/// merger that adds most information per bit is made. Information is the variance of IBD sharing,
/// summed over pairs of subjects: a linkage test's noncentrality is proportional to it.
/// </remarks>
internal sealed class PedigreeCutter(Family family, bool[] subjects, int maxBits)
{
    private readonly Pedigree pedigree = family.Pedigree;
    private readonly Group?[] groupOf = new Group?[family.Pedigree.Count];

    /// <summary>Each piece's members, in pedigree order.</summary>
    public List<int[]> Cut(Work work)
    {
        GroupSibships();
        List<Merger> mergers = [.. Connections(work).Select(path => new Merger(path))];
        while (true)
        {
            work.ThrowIfCancelled();
            mergers.RemoveAll(merger => !Refresh(merger));
            if (mergers.MaxBy(merger => merger.GainPerBit) is not { Result: { } best })
            {
                break;
            }

            Adopt(best);
        }

        AddTypedChildren(AreSibs, work);
        AddTypedChildren(HasParentIn, work);
        return
        [
            .. groupOf
                .OfType<Group>()
                .Distinct()
                .Where(group => group.Information > 0)
                .Select(group => group.Members),
        ];
    }

    /// <summary>
    /// The variance of the proportion of alleles that two people share; exact without inbreeding.
    /// </summary>
    public static double SharingVariance(Pedigree pedigree, int first, int second)
    {
        double kinship = pedigree.Kinship(first, second);
        return kinship == 0
            ? 0
            : Math.Max(0, kinship + pedigree.BothShared(first, second) / 2 - 4 * kinship * kinship);
    }

    private void GroupSibships()
    {
        // Monozygotic twins have the same meioses, so they stay together. A sibship of n has 2n − 2
        // bits.
        IEnumerable<int[]> twinSets = Enumerable
            .Range(0, pedigree.Count)
            .Where(person => !pedigree[person].IsFounder)
            .GroupBy(pedigree.FirstTwin)
            .Select(set => set.ToArray());
        var sibships = twinSets.GroupBy(set =>
            (
                pedigree[set[0]].Father,
                pedigree[set[0]].Mother,
                AreSubjects: set.Any(person => subjects[person])
            )
        );
        foreach (var sibs in sibships)
        {
            foreach (int[][] chunk in sibs.Chunk(sibs.Key.AreSubjects ? maxBits / 2 + 1 : 1))
            {
                Adopt(Build([.. chunk.SelectMany(set => set)])!);
            }
        }
    }

    /// <summary>
    /// For each two subjects whose sharing varies, the children on the shortest path through a
    /// common ancestor.
    /// </summary>
    private List<int[]> Connections(Work work)
    {
        int[] people = [.. Enumerable.Range(0, pedigree.Count).Where(person => subjects[person])];
        Dictionary<int, int[]>[] ascents = [.. people.Select(Ascents)];
        HashSet<string> seen = [];
        List<int[]> paths = [];
        for (int i = 0; i < people.Length; i++)
        {
            work.ThrowIfCancelled();
            for (int j = 0; j < i; j++)
            {
                if (SharingVariance(pedigree, people[i], people[j]) == 0)
                {
                    continue;
                }

                int[] path = ShortestPath(ascents[i], ascents[j]);
                if (path.Length > 1 && seen.Add(string.Join(',', path)))
                {
                    paths.Add(path);
                }
            }
        }

        return paths;
    }

    /// <summary>
    /// One child of each group on the way. Empty if two people's ascents do not meet.
    /// </summary>
    private int[] ShortestPath(Dictionary<int, int[]> left, Dictionary<int, int[]> right)
    {
        int[] common = [.. left.Keys.Where(right.ContainsKey)];
        if (common.Length == 0)
        {
            return [];
        }

        int nearest = common.MinBy(ancestor => left[ancestor].Length + right[ancestor].Length);
        int[] children = [.. left[nearest], .. right[nearest]];
        return [.. children.Select(child => groupOf[child]!.Children[0]).Distinct().Order()];
    }

    /// <summary>By ancestor, the person included: the children on the shortest way up.</summary>
    private Dictionary<int, int[]> Ascents(int person)
    {
        Dictionary<int, int[]> ascents = new() { [person] = [] };
        Queue<int> queue = new([person]);
        while (queue.TryDequeue(out int child))
        {
            if (pedigree[child].IsFounder || ascents[child].Length > maxBits)
            {
                continue;
            }

            int[] parents = [pedigree[child].Father, pedigree[child].Mother];
            foreach (int parent in parents.Where(parent => !ascents.ContainsKey(parent)))
            {
                ascents[parent] = [.. ascents[child], child];
                queue.Enqueue(parent);
            }
        }

        return ascents;
    }

    /// <summary>Brings a merger up to date, and says whether it is still worth making.</summary>
    private bool Refresh(Merger merger)
    {
        if (
            merger.Result is not null
            && merger.Parts.All(part => groupOf[part.Children[0]] == part)
        )
        {
            return true;
        }

        merger.Parts = [.. merger.Path.Select(child => groupOf[child]!).Distinct()];
        merger.Result =
            merger.Parts.Length > 1
                ? Build([.. merger.Parts.SelectMany(part => part.Children)])
                : null;
        if (merger.Result is null)
        {
            return false;
        }

        double gain = merger.Result.Information - merger.Parts.Sum(part => part.Information);
        merger.GainPerBit =
            gain / Math.Max(1, merger.Result.Bits - merger.Parts.Max(part => part.Bits));
        return gain > 0;
    }

    /// <summary>
    /// Spends spare bits on other typed people. Their genotypes help to infer their parents', and a
    /// parametric LOD counts their own meioses.
    /// </summary>
    private void AddTypedChildren(Func<int, Group, bool> belongsWith, Work work)
    {
        for (int person = 0; person < pedigree.Count; person++)
        {
            work.ThrowIfCancelled();
            if (groupOf[person] is not { Information: 0 } spare || !family.IsTyped(person))
            {
                continue;
            }

            Group? larger = groupOf
                .OfType<Group>()
                .Distinct()
                .Where(group => group.Information > 0 && belongsWith(person, group))
                .Select(group => Build([.. group.Children, .. spare.Children]))
                .FirstOrDefault(group => group is not null);
            if (larger is not null)
            {
                Adopt(larger);
            }
        }
    }

    private bool AreSibs(int person, Group group) =>
        group.Children.Any(child => pedigree.AreFullSibs(person, child));

    /// <summary>Unless the other parent would make a child of someone from another piece.</summary>
    private bool HasParentIn(int person, Group group)
    {
        int[] parents = [pedigree[person].Father, pedigree[person].Mother];
        int[] members = [.. group.Members.Union(parents).Union([person])];
        bool BecomesChild(int member) =>
            members.Contains(pedigree[member].Father) && members.Contains(pedigree[member].Mother);
        return parents.Any(group.Members.Contains)
            && !members.Except([person, .. group.Children]).Any(BecomesChild);
    }

    /// <summary>Null when the piece would not fit.</summary>
    private Group? Build(int[] children)
    {
        int[] members =
        [
            .. children
                .SelectMany(child =>
                    new[] { child, pedigree[child].Father, pedigree[child].Mother }
                )
                .Distinct()
                .Order(),
        ];
        Pedigree piece = pedigree.Subset(members);
        int bits = piece.Bits;
        if (bits > maxBits)
        {
            return null;
        }

        double information = 0;
        for (int i = 0; i < members.Length; i++)
        {
            for (int j = 0; j < i && subjects[members[i]]; j++)
            {
                information += subjects[members[j]] ? SharingVariance(piece, i, j) : 0;
            }
        }

        return new Group(children, members, bits, information);
    }

    private void Adopt(Group group)
    {
        foreach (int child in group.Children)
        {
            groupOf[child] = group;
        }
    }

    private sealed record Group(int[] Children, int[] Members, int Bits, double Information);

    /// <summary>The joining of every group that a path runs through.</summary>
    private sealed class Merger(int[] path)
    {
        public int[] Path => path;

        public Group[] Parts { get; set; } = [];

        public Group? Result { get; set; }

        public double GainPerBit { get; set; }
    }
}
