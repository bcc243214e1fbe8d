namespace LinkageSig.Inheritance.Exact;

/// <summary>A table of registers in a plan's memory.</summary>
/// <param name="Strides">By variable.</param>
internal sealed record Table(int Start, IReadOnlyDictionary<int, int> Strides)
{
    /// <summary>A variable that is named twice runs along the diagonal.</summary>
    public static Table At(int start, params (int Variable, int Stride)[] axes) =>
        new(
            start,
            axes.GroupBy(axis => axis.Variable)
                .ToDictionary(same => same.Key, same => same.Sum(axis => axis.Stride))
        );
}

/// <summary>Writes sums of products of tables as a list of contractions.</summary>
/// <param name="sizes">[variable]: how many values it takes.</param>
/// <param name="inputs">The registers at the start of memory, which the caller fills.</param>
internal sealed class ContractionPlan(IReadOnlyList<int> sizes, int inputs)
{
    private const int MostRegisters = 1 << 25;

    // A product that several sums need is computed once.
    private readonly Dictionary<string, int> known = [];

    public List<Contraction> Steps { get; } = [];

    /// <summary>The size of the memory.</summary>
    public int Registers { get; private set; } = inputs;

    /// <summary>Sums over every variable, and gives the place of the answer.</summary>
    public int Total(List<Table> tables) => Reduce(tables, new HashSet<int>(), null).Start;

    /// <summary>
    /// Sums over all variables but the result's. The last step writes that, outside the memory.
    /// </summary>
    public void Into(List<Table> tables, Table result) =>
        Reduce(tables, result.Strides.Keys.ToHashSet(), result);

    private Table Reduce(List<Table> inputs, HashSet<int> free, Table? result)
    {
        List<ContractionOrder.Product> order = new ContractionOrder(sizes, free).Find([
            .. inputs.Select(table => table.Strides.Keys.ToArray()),
        ]);
        List<Table> tables = [.. inputs];
        foreach ((int i, (int left, int right, int[] kept)) in order.Index())
        {
            Table? target = i == order.Count - 1 ? result : null;
            tables.Add(Multiply(tables[left], tables[right], kept, free, target));
        }

        return tables[^1];
    }

    private Table Multiply(Table left, Table right, int[] kept, HashSet<int> free, Table? target)
    {
        // Long rows keep the kernel busy.
        if (Size(kept.Except(right.Strides.Keys)) > Size(kept.Except(left.Strides.Keys)))
        {
            (left, right) = (right, left);
        }

        // Variables that will be summed over lie innermost.
        (int, int) Strides(int variable) =>
            (left.Strides.GetValueOrDefault(variable), right.Strides.GetValueOrDefault(variable));
        int[] all =
        [
            .. left.Strides.Keys.Union(right.Strides.Keys).OrderBy(free.Contains).ThenBy(Strides),
        ];
        kept = [.. all.Intersect(kept)];
        string key =
            $"{left.Start} {right.Start} "
            + string.Concat(all.Select(each => (Strides(each), kept.Contains(each))));
        if (target is null && known.TryGetValue(key, out int start))
        {
            return LaidOut(start, kept);
        }

        Table product = target ?? LaidOut(known[key] = Reserve(Size(kept)), kept);
        Offsets[] Along(IEnumerable<int> variables, Offsets origin) =>
            Offsets.Expand(
                origin,
                variables
                    .OrderBy(each => product.Strides.GetValueOrDefault(each))
                    .Select(each => (sizes[each], StrideOf(each, left, right, product)))
            );
        Steps.Add(
            new Contraction(
                Along(
                    kept.Where(left.Strides.ContainsKey),
                    new(left.Start, right.Start, product.Start)
                ),
                Along(kept.Except(left.Strides.Keys), default),
                Along(all.Except(kept), default)
            )
        );
        return product;
    }

    private static Offsets StrideOf(int variable, Table left, Table right, Table product) =>
        new(
            left.Strides.GetValueOrDefault(variable),
            right.Strides.GetValueOrDefault(variable),
            product.Strides.GetValueOrDefault(variable)
        );

    private Table LaidOut(int start, int[] variables) =>
        Table.At(start, [.. variables.Select((each, i) => (each, (int)Size(variables.Take(i))))]);

    private int Reserve(double registers)
    {
        if (Registers + registers > MostRegisters)
        {
            throw LocusWalk.TooComplex();
        }

        int start = Registers;
        Registers += (int)registers;
        return start;
    }

    private double Size(IEnumerable<int> variables) =>
        variables.Aggregate(1.0, (product, variable) => product * sizes[variable]);
}
