using LinkageSig.Numerics;

namespace LinkageSig.Scans.TwoPoint;

/// <summary>Sums one variable out of the product of the tables that hold it.</summary>
/// <param name="Inputs">Tables by number: the given ones first, then each step's result.</param>
/// <param name="Scope">The variables of the result, the fastest to change first.</param>
internal sealed record EliminationStep(int Variable, int[] Inputs, int[] Scope);

/// <summary>An order in which to sum a product of tables over all their variables.</summary>
/// <remarks>
/// Without loops this is peeling, from the edges of a pedigree inward. With loops the best order is
/// hard to find, so a costly one is tried again with random changes to the greedy choice.
/// </remarks>
internal sealed class EliminationPlan
{
    private const int MostTries = 200;

    // A try at ordering takes about as long as this many products for each variable.
    private const double CostOfTry = 2000;

    private EliminationPlan(List<int[]> scopes, List<EliminationStep> steps, double cost) =>
        (Scopes, Steps, Cost) = (scopes, steps, cost);

    /// <summary>[table]: its variables.</summary>
    public IReadOnlyList<int[]> Scopes { get; }

    public IReadOnlyList<EliminationStep> Steps { get; }

    /// <summary>The number of products, at the sizes that were expected.</summary>
    public double Cost { get; }

    /// <param name="sizes">[variable]: how many values it is expected to have.</param>
    public static EliminationPlan Find(IReadOnlyList<int[]> scopes, int[] sizes, Work work)
    {
        EliminationPlan best = Greedy(scopes, sizes, null, work);
        for (int tries = 1; tries < MostTries; tries++)
        {
            if (best.Cost < tries * CostOfTry * sizes.Length)
            {
                break;
            }

            EliminationPlan other = Greedy(scopes, sizes, new RandomStream(0, tries), work);
            best = other.Cost < best.Cost ? other : best;
        }

        return best;
    }

    /// <summary>Takes each time the variable whose removal joins the fewest others anew.</summary>
    private static EliminationPlan Greedy(
        IReadOnlyList<int[]> given,
        int[] sizes,
        RandomStream? random,
        Work work
    )
    {
        List<int[]> scopes = [];
        List<int>[] tablesOf = [.. sizes.Select(_ => new List<int>())];
        HashSet<int>[] neighbours = [.. sizes.Select(_ => new HashSet<int>())];
        foreach (int[] scope in given)
        {
            AddTable(scope);
        }

        var scores = new double[sizes.Length];
        SortedSet<(double Score, int Variable)> waiting = [];
        foreach (int variable in given.SelectMany(scope => scope).Distinct())
        {
            Rate(variable);
        }

        List<EliminationStep> steps = [];
        double cost = 0;
        while (waiting.Count > 0)
        {
            work.ThrowIfCancelled();
            int variable = waiting.Min.Variable;
            waiting.Remove(waiting.Min);
            int[] inputs = [.. tablesOf[variable]];
            int[] scope = [.. neighbours[variable].OrderByDescending(other => (sizes[other], other))];
            steps.Add(new EliminationStep(variable, inputs, scope));
            cost += inputs.Length * sizes[variable] * Entries(scope);
            AddTable(scope);
            foreach (int other in scope)
            {
                tablesOf[other].RemoveAll(inputs.Contains);
                neighbours[other].Remove(variable);
            }

            foreach (int other in scope.SelectMany(near => neighbours[near]).Union(scope))
            {
                Rate(other);
            }
        }

        return new EliminationPlan(scopes, steps, cost);

        void AddTable(int[] scope)
        {
            foreach (int variable in scope)
            {
                tablesOf[variable].Add(scopes.Count);
                neighbours[variable].UnionWith(scope);
                neighbours[variable].Remove(variable);
            }

            scopes.Add(scope);
        }

        double Entries(IEnumerable<int> scope) =>
            scope.Aggregate(1.0, (product, variable) => product * sizes[variable]);

        void Rate(int variable)
        {
            double joined = 0;
            foreach (int first in neighbours[variable])
            {
                foreach (int second in neighbours[variable])
                {
                    bool isNew = first < second && !neighbours[first].Contains(second);
                    joined += isNew ? Math.Log2(sizes[first]) * Math.Log2(sizes[second]) : 0;
                }
            }

            double score = joined + Math.Log2(Entries(neighbours[variable]));
            waiting.Remove((scores[variable], variable));
            scores[variable] = score * (1 + (random?.NextDouble() ?? 0) / 2);
            waiting.Add((scores[variable], variable));
        }
    }
}
