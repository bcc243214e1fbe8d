using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace LinkageSig.Scans.TwoPoint;

/// <summary>
/// One run of an <see cref="EliminationPlan"/>. Each entry of a table holds eight numbers side by
/// side, so that eight recombination fractions share the work of finding their places.
/// </summary>
/// <param name="sizes">[variable]: how many values it has.</param>
internal sealed class Elimination(EliminationPlan plan, int[] sizes)
{
    /// <summary>512 MB.</summary>
    public const int MostEntries = 1 << 23;

    private const int EntriesBetweenChecks = 1 << 14;

    private readonly Lanes[]?[] tables = new Lanes[plan.Scopes.Count][];

    public bool Fits => plan.Scopes.All(scope => Entries(scope) <= MostEntries);

    /// <summary>One of the plan's given tables, as zeros for the caller to fill.</summary>
    public Span<Lanes> NewTable(int number)
    {
        Span<Lanes> table = Rent(number);
        table.Clear();
        return table;
    }

    /// <summary>The logarithm of the whole sum, or −∞ where it is 0.</summary>
    public Lanes LogSum(Work work)
    {
        Lanes logSum = Lanes.Zero;
        int number = plan.Scopes.Count - plan.Steps.Count;
        foreach (EliminationStep step in plan.Steps)
        {
            Span<Lanes> result = Rent(number++);
            Lanes largest = SumOut(step, result, work);
            foreach (int input in step.Inputs)
            {
                ArrayPool<Lanes>.Shared.Return(tables[input]!);
                tables[input] = null;
            }

            // Each table is scaled to a largest entry of 1, so that no pedigree underflows.
            logSum += Vector512.Log(largest);
            Lanes scale = Lanes.One / Vector512.Max(largest, Vector512.Create(1e-300));
            foreach (ref Lanes entry in result)
            {
                entry *= scale;
            }
        }

        return logSum;
    }

    private double Entries(int[] scope)
    {
        double entries = 1;
        foreach (int variable in scope)
        {
            entries *= sizes[variable];
        }

        return entries;
    }

    private Span<Lanes> Rent(int number)
    {
        int entries = (int)Entries(plan.Scopes[number]);
        tables[number] = ArrayPool<Lanes>.Shared.Rent(entries);
        return tables[number].AsSpan(0, entries);
    }

    /// <summary>How far a step in a variable moves within a table; 0 if it has none.</summary>
    private int Stride(int table, int? variable)
    {
        int stride = 1;
        foreach (int held in plan.Scopes[table])
        {
            if (held == variable)
            {
                return stride;
            }

            stride *= sizes[held];
        }

        return 0;
    }

    /// <returns>The largest entry of the result.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes SumOut(EliminationStep step, Span<Lanes> result, Work work)
    {
        (int? variable, int[] inputs, int[] scope) = step;
        int values = variable is int summed ? sizes[summed] : 1;
        int count = inputs.Length;
        Span<int> places = stackalloc int[count];
        Span<int> digits = stackalloc int[scope.Length];
        Span<int> summedStrides = stackalloc int[count];

        // [digit × count + input]: the move when that digit goes up, and all before it return to 0.
        Span<int> moves = stackalloc int[scope.Length * count];
        for (int input = 0; input < count; input++)
        {
            summedStrides[input] = Stride(inputs[input], variable);
            for (int digit = 0, back = 0; digit < scope.Length; digit++)
            {
                int stride = Stride(inputs[input], scope[digit]);
                moves[digit * count + input] = stride - back;
                back += stride * (sizes[scope[digit]] - 1);
            }
        }

        Lanes largest = Lanes.Zero;
        for (int entry = 0; ; entry++)
        {
            Lanes sum = Lanes.Zero;
            for (int value = 0; value < values; value++)
            {
                Lanes product = tables[inputs[0]]![places[0] + value * summedStrides[0]];
                for (int input = 1; input < count; input++)
                {
                    product *= tables[inputs[input]]![places[input] + value * summedStrides[input]];
                }

                sum += product;
            }

            result[entry] = sum;
            largest = Vector512.MaxNative(largest, sum);
            if (entry == result.Length - 1)
            {
                return largest;
            }

            if (entry % EntriesBetweenChecks == 0)
            {
                work.ThrowIfCancelled();
            }

            int digit = 0;
            while (++digits[digit] == sizes[scope[digit]])
            {
                digits[digit++] = 0;
            }

            for (int input = 0; input < count; input++)
            {
                places[input] += moves[digit * count + input];
            }
        }
    }
}
