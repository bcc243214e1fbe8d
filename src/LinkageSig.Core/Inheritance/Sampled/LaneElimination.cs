using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<float>;

namespace LinkageSig.Inheritance.Sampled;

/// <summary>
/// Sums a product of tables over two-valued variables, by eliminating the one with the fewest
/// neighbours first. Each entry holds 16 lanes, so as many loci share the work. For one thread.
/// </summary>
/// <remarks>
/// Bit i of a table's index is the value of its i-th variable. Tables are rescaled by powers of
/// two as they are made, and <see cref="Exponent"/> keeps the count.
/// </remarks>
internal sealed class LaneElimination
{
    public const int LaneCount = 16;

    private const int None = -1;
    private const int VariableBits = 20;

    private readonly int capacity;
    private readonly Lanes[] unary;
    private readonly ulong[] neighbours;

    // [variable]: its count of neighbours, and below that its own number; the least goes next.
    private readonly int[] keys;

    // [variable]: its latest mention in a table. Mentions are chained.
    private readonly int[] lastMention;
    private readonly int[] placeInScope;
    private readonly TableProduct product = new();
    private Mention[] mentions = new Mention[256];
    private Table[] tables = new Table[64];
    private int words;
    private int variables;
    private int kept;
    private int mentionCount;
    private int tableCount;
    private Lanes constant;

    public LaneElimination(int mostVariables)
    {
        capacity = mostVariables;
        unary = new Lanes[2 * capacity];
        neighbours = new ulong[capacity * PickRows.WordsFor(capacity)];
        keys = new int[capacity + LaneCount];
        lastMention = new int[capacity];
        placeInScope = new int[capacity];
    }

    /// <summary>The result is this power of two times what <see cref="Run"/> returned.</summary>
    public Vector512<int> Exponent => product.Exponent;

    /// <summary>Starts a sum in which the first variables are kept, and the rest summed.</summary>
    public void Reset(int keptCount, int variableCount)
    {
        (kept, variables) = (keptCount, variableCount);
        words = PickRows.WordsFor(variables);
        neighbours.AsSpan(0, variables * words).Clear();
        unary.AsSpan(0, 2 * variables).Fill(Lanes.One);
        lastMention.AsSpan(0, variables).Fill(None);
        mentionCount = tableCount = 0;
        constant = Lanes.One;
        product.Reset();
    }

    /// <summary>A factor of one summed variable.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Multiply(int variable, Lanes clear, Lanes set)
    {
        unary[2 * variable] *= clear;
        unary[2 * variable + 1] *= set;
    }

    /// <summary>A factor of two summed variables, by how many of them are set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply(int first, int second, Lanes neither, Lanes one, Lanes both)
    {
        if (first == second)
        {
            Multiply(first, neither, both);
            return;
        }

        int found = FindPair(first, second);
        Span<Lanes> entries = found == None ? Add([first, second]) : product.Entries(found, 4);
        if (found != None)
        {
            (neither, one, both) = (neither * entries[0], one * entries[1], both * entries[3]);
        }

        entries[0] = neither;
        entries[1] = entries[2] = one;
        entries[3] = both;
    }

    /// <summary>A new factor of three or more variables, whose entries the caller fills.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<Lanes> Add(scoped ReadOnlySpan<int> scope)
    {
        foreach (int variable in scope)
        {
            foreach (int other in scope)
            {
                neighbours[variable * words + (other >> 6)] |= 1UL << other;
            }
        }

        int start = product.Allocate(scope.Length);
        Register(scope, start);
        return product.Entries(start, 1 << scope.Length);
    }

    /// <summary>The rank of the largest table that <see cref="Run"/> would make. Ends the sum.</summary>
    public int Width()
    {
        Span<int> scope = stackalloc int[variables];
        int width = 0;
        StartKeys();
        for (int left = variables - kept; left > 0; left--)
        {
            width = Math.Max(width, Remove(Next(), scope));
        }

        return width;
    }

    /// <returns>[values of the kept variables]; empty if a table would exceed the width.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Lanes> Run(int mostWidth)
    {
        Span<int> scope = stackalloc int[variables];
        StartKeys();
        for (int left = variables - kept; left > 0; left--)
        {
            int variable = Next();
            int rank = Remove(variable, scope);
            if (rank > mostWidth)
            {
                return [];
            }

            Begin(scope[..rank]);
            placeInScope[variable] = TableProduct.Summed;
            Gather(variable);
            int start = product.Sum(unary[2 * variable], unary[2 * variable + 1]);
            if (rank == 0)
            {
                constant = product.Rescale(constant * product.Entries(start, 1)[0]);
            }
            else
            {
                Register(scope[..rank], start);
            }
        }

        for (int variable = 0; variable < kept; variable++)
        {
            scope[variable] = variable;
        }

        Begin(scope[..kept]);
        for (int variable = 0; variable < kept; variable++)
        {
            Gather(variable);
        }

        return product.Entries(product.Sum(constant, Lanes.Zero), 1 << kept);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FindPair(int first, int second)
    {
        if ((neighbours[first * words + (second >> 6)] >> second & 1) == 0)
        {
            return None;
        }

        for (int m = lastMention[first]; m != None; m = mentions[m].Earlier)
        {
            ref Table table = ref tables[mentions[m].Table];
            int other = 2 * table.FirstMention + 1 - m;
            if (table.Rank == 2 && mentions[other].Variable == second)
            {
                return table.Start;
            }
        }

        return None;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Register(ReadOnlySpan<int> scope, int start)
    {
        if (tableCount == tables.Length || mentionCount + scope.Length > mentions.Length)
        {
            Array.Resize(ref tables, 2 * tables.Length);
            Array.Resize(ref mentions, 2 * mentions.Length);
        }

        tables[tableCount] = new Table(start, mentionCount, scope.Length);
        foreach (int variable in scope)
        {
            mentions[mentionCount] = new Mention(variable, tableCount, lastMention[variable]);
            lastMention[variable] = mentionCount++;
        }

        tableCount++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void StartKeys()
    {
        keys.AsSpan(0, variables + LaneCount).Fill(int.MaxValue);
        for (int variable = kept; variable < variables; variable++)
        {
            int degree = 0;
            for (int word = 0; word < words; word++)
            {
                degree += BitOperations.PopCount(neighbours[variable * words + word]);
            }

            keys[variable] = degree << VariableBits | variable;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Next()
    {
        Vector256<int> least = Vector256.Create(int.MaxValue);
        for (int variable = kept; variable < variables; variable += Vector256<int>.Count)
        {
            least = Vector256.Min(least, Vector256.LoadUnsafe(ref keys[variable]));
        }

        Vector128<int> half = Vector128.Min(least.GetLower(), least.GetUpper());
        half = Vector128.Min(half, Vector128.Shuffle(half, Vector128.Create(2, 3, 0, 1)));
        return Math.Min(half[0], half[1]) & ((1 << VariableBits) - 1);
    }

    /// <summary>Takes a variable out of the graph, and lists and joins its neighbours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Remove(int variable, Span<int> scope)
    {
        keys[variable] = int.MaxValue;
        Span<ulong> own = neighbours.AsSpan(variable * words, words);
        own[variable >> 6] &= ~(1UL << variable);
        int rank = 0;
        for (int word = 0; word < own.Length; word++)
        {
            for (ulong rest = own[word]; rest != 0; rest &= rest - 1)
            {
                scope[rank++] = 64 * word + BitOperations.TrailingZeroCount(rest);
            }
        }

        foreach (int other in scope[..rank])
        {
            if (other < kept)
            {
                continue;
            }

            int row = other * words;
            neighbours[row + (variable >> 6)] &= ~(1UL << variable);
            int degree = 0;
            for (int word = 0; word < own.Length; word++)
            {
                degree += BitOperations.PopCount(neighbours[row + word] |= own[word]);
            }

            keys[other] = degree << VariableBits | other;
        }

        return rank;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Begin(ReadOnlySpan<int> scope)
    {
        product.Begin(scope.Length);
        for (int place = 0; place < scope.Length; place++)
        {
            placeInScope[scope[place]] = place;
        }
    }

    /// <summary>Puts into the product every table of a variable that is not yet used.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Gather(int variable)
    {
        for (int m = lastMention[variable]; m != None; m = mentions[m].Earlier)
        {
            ref Table table = ref tables[mentions[m].Table];
            if (table.Start == None)
            {
                continue;
            }

            Span<int> strides = product.Include(table.Start);
            for (int i = 0; i < table.Rank; i++)
            {
                strides[placeInScope[mentions[table.FirstMention + i].Variable]] = 1 << i;
            }

            table.Start = None;
        }
    }

    private readonly record struct Mention(int Variable, int Table, int Earlier);

    /// <param name="Start">Of its entries; <see cref="None"/> once it is used.</param>
    private record struct Table(int Start, int FirstMention, int Rank);
}
