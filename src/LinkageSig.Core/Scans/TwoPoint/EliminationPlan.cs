using LinkageSig.Numerics;

namespace LinkageSig.Scans.TwoPoint;

/// <summary>Sums one variable out of the product of the tables that hold it.</summary>
/// <param name="Variable">Null for a step that only multiplies.</param>
/// <param name="Inputs">Tables by number: the given ones first, then each step's result.</param>
/// <param name="Scope">The variables of the result, the fastest to change first.</param>
internal sealed record EliminationStep(int? Variable, int[] Inputs, int[] Scope);

/// <summary>An order in which to sum a product of tables over all their variables.</summary>
/// <remarks>
/// Without loops this is peeling, from the edges of a pedigree inward. With loops the best order is
/// hard to find, so a costly one is tried again with random changes to the greedy choice.
/// </remarks>
internal sealed class EliminationPlan
{
    private const int MostTries = 200;

    // The product of more tables might underflow before it is scaled.
    private const int MostInputs = 12;

    // A variable with more neighbours cannot be the next, so they need not be compared.
    private const int MostNeighbours = 32;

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
            while (tablesOf[variable].Count > MostInputs)
            {
                AddStep(null, [.. tablesOf[variable].Take(MostInputs)]);

                // The product so far leads the next, so that values it has ruled out stay out.
                tablesOf[variable].Insert(0, scopes.Count - 1);
                tablesOf[variable].RemoveAt(tablesOf[variable].Count - 1);
            }

            int[] scope = AddStep(variable, [.. tablesOf[variable]]);
            Array.ForEach(scope, other => neighbours[other].Remove(variable));
            IEnumerable<int> nearby = scope
                .Where(other => neighbours[other].Count <= MostNeighbours)
                .SelectMany(other => neighbours[other]);
            foreach (int other in nearby.Union(scope))
            {
                Rate(other);
            }
        }

        return new EliminationPlan(scopes, steps, cost);

        int[] AddStep(int? variable, int[] inputs)
        {
            int[] held = [.. inputs.SelectMany(input => scopes[input]).Distinct()];
            int[] scope = [.. held.Where(other => other != variable)];
            steps.Add(new EliminationStep(variable, inputs, scope));
            cost += inputs.Length * Entries(held);
            Array.ForEach(held, other => tablesOf[other].RemoveAll(inputs.Contains));
            AddTable(scope);
            return scope;
        }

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

        double NewJoins(int variable) =>
            (
                from first in neighbours[variable]
                from second in neighbours[variable]
                where first < second && !neighbours[first].Contains(second)
                select Math.Log2(sizes[first]) * Math.Log2(sizes[second])
            ).Sum();

        void Rate(int variable)
        {
            double score =
                neighbours[variable].Count > MostNeighbours
                    ? 1e9 * neighbours[variable].Count
                    : NewJoins(variable) + Math.Log2(Entries(neighbours[variable]));
            waiting.Remove((scores[variable], variable));
            scores[variable] = score * (1 + (random?.NextDouble() ?? 0) / 2);
            waiting.Add((scores[variable], variable));
        }
    }
}
