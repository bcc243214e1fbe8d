using LinkageSig.Numerics;

namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// Finds a cheap order in which to multiply tables two at a time, summing over each variable as
/// soon as no other table has it. This is variable elimination.
/// </summary>
/// <param name="sizes">[variable]: how many values it takes.</param>
/// <param name="free">The variables that are never summed over.</param>
internal sealed class ContractionOrder(IReadOnlyList<int> sizes, IReadOnlySet<int> free)
{
    // A trial costs about as much as a few hundred loci of this many multiplications.
    private const double CostOfTrial = 20_000;
    private const int MostTrials = 24;

    /// <param name="tables">Each one's variables.</param>
    /// <returns>The products in turn. Each is numbered after the tables and products before.</returns>
    public List<Product> Find(IReadOnlyList<int[]> tables)
    {
        RandomStream random = new(1);
        (List<Product> Order, double Cost) best = Greedy(tables, 0, () => 1);
        for (int trial = 1; trial < Math.Min(MostTrials, 2 + best.Cost / CostOfTrial); trial++)
        {
            double noise = trial == 1 ? 0 : 0.5;
            (List<Product> Order, double Cost) other = Greedy(tables, trial % 2, () =>
                Math.Exp(noise * random.NextNormal())
            );
            best = other.Cost < best.Cost ? other : best;
        }

        return best.Order;
    }

    /// <summary>Always takes the product that is smallest, or that frees the most room.</summary>
    private (List<Product> Order, double Cost) Greedy(
        IReadOnlyList<int[]> tables,
        double weightOfRoom,
        Func<double> noise
    )
    {
        List<int[]?> all = [];
        List<int>[] holders = [.. sizes.Select(_ => new List<int>())];
        PriorityQueue<(int, int), (double, int, int)> offers = new();
        foreach (int[] table in tables)
        {
            Add(table);
        }

        for (int table = 0; table < all.Count; table++)
        {
            OfferProductsWith(table);
        }

        List<Product> order = [];
        double cost = 0;
        while (order.Count < tables.Count - 1)
        {
            (int left, int right) = Next();
            order.Add(new Product(left, right, Kept(left, right)));
            cost += Size(all[left]!.Union(all[right]!)) + Size(order[^1].Variables);
            Remove(left);
            Remove(right);
            Add(order[^1].Variables);
            OfferProductsWith(all.Count - 1);
        }

        return (order, cost);

        void Add(int[] variables)
        {
            Array.ForEach(variables, variable => holders[variable].Add(all.Count));
            all.Add(variables);
        }

        void Remove(int table)
        {
            Array.ForEach(all[table]!, variable => holders[variable].Remove(table));
            all[table] = null;
        }

        int[] Kept(int left, int right) =>
            [
                .. all[left]!
                    .Union(all[right]!)
                    .Where(variable =>
                        free.Contains(variable)
                        || holders[variable].Exists(table => table != left && table != right)
                    ),
            ];

        void OfferProductsWith(int table)
        {
            IEnumerable<int> neighbours = all[table]!.SelectMany(variable => holders[variable]);
            foreach (int other in neighbours.Where(other => other < table).Distinct())
            {
                double room = weightOfRoom * (Size(all[other]!) + Size(all[table]!));
                double score = noise() * Size(Kept(other, table)) - room;
                offers.Enqueue((other, table), (score, table, other));
            }
        }

        (int, int) Next()
        {
            while (offers.TryDequeue(out (int Left, int Right) pair, out _))
            {
                if (all[pair.Left] is not null && all[pair.Right] is not null)
                {
                    return pair;
                }
            }

            // What is left has no variable in common.
            int[] rest =
            [
                .. Enumerable
                    .Range(0, all.Count)
                    .Where(table => all[table] is not null)
                    .OrderBy(table => Size(all[table]!)),
            ];
            return (rest[0], rest[1]);
        }
    }

    private double Size(IEnumerable<int> variables) =>
        variables.Aggregate(1.0, (product, variable) => product * sizes[variable]);

    /// <param name="Variables">Those that the product keeps.</param>
    public readonly record struct Product(int Left, int Right, int[] Variables);
}
