namespace LinkageSig.Pedigrees;

/// <summary>Union-find over the numbers below a count.</summary>
internal sealed class DisjointSets(int count)
{
    private readonly int[] leader = [.. Enumerable.Range(0, count)];

    public int Find(int item)
    {
        while (leader[item] != item)
        {
            // Halving the path keeps later searches short.
            leader[item] = leader[leader[item]];
            item = leader[item];
        }

        return item;
    }

    /// <summary>False if the two were in one set already.</summary>
    public bool Join(int item, int other)
    {
        int root = Find(item);
        int otherRoot = Find(other);
        leader[root] = otherRoot;
        return root != otherRoot;
    }
}
