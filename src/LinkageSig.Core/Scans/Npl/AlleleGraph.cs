using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace LinkageSig.Scans.Npl;

/// <summary>
/// S_all: the mean, over every way to take one allele from each person, of Π (times that a founder
/// allele was taken)!. For one thread.
/// </summary>
/// <remarks>
/// Since k! = E[Xᵏ] for an exponential X, this is E Π (X_a + X_b)/2 over people with alleles a and
/// b. So founder alleles are vertices, and people are edges. Vertices with at most two neighbours
/// are integrated out in turn, which avoids the 2^affected terms.
/// </remarks>
internal sealed class AlleleGraph(int alleleCount, int people)
{
    private const int MostBranches = 1 << 18;

    private static readonly double[] Factorials =
    [
        .. Enumerable.Range(0, 171).Select(SpecialFunctions.Factorial),
    ];

    // The start of the arena holds the polynomials that every graph begins with: (X + Y)/2, X, and
    // (1 + X)/2.
    private static readonly double[] Seeds = [0, 0.5, 0.5, 0, 0, 1, 0.5, 0.5];
    private static readonly Polynomial Average = new(0, 2, 2),
        Single = new(4, 2, 1),
        HalfShared = new(6, 2, 1),
        One = new(5, 1, 1);

    private readonly int[] copies = new int[alleleCount],
        degree = new int[alleleCount],
        vertices = new int[2 * people];
    private readonly Polynomial[] own = new Polynomial[alleleCount];
    private readonly Edge[] edges = new Edge[people];
    private readonly double[] moments = new double[people + 1];
    private double[] arena = [.. Seeds, .. new double[1024]];
    private int used,
        edgeCount,
        branches;

    public double Score(ReadOnlySpan<int> alleles) => Reduce(Build(alleles));

    /// <summary>The expectation over the vertices that are left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Reduce(int left)
    {
        double score = 1;
        for (int most = 1; left > 0; )
        {
            int kept = 0;
            for (int i = 0; i < left; i++)
            {
                if (degree[vertices[i]] > most)
                {
                    vertices[kept++] = vertices[i];
                    continue;
                }

                score *= Integrate(vertices[i]);
                most = 1;
            }

            if (kept == left && ++most > 2)
            {
                return score * Branch(left);
            }

            left = kept;
        }

        return score;
    }

    /// <summary>
    /// For a graph in which every vertex has three neighbours or more. Given the power of one end,
    /// an edge is a factor of each end alone.
    /// </summary>
    private double Branch(int left)
    {
        int vertex = vertices.Take(left).MinBy(candidate => degree[candidate]);
        Side cut = Detach(vertex);
        (int Vertex, int Degree, Polynomial Own)[] savedVertices =
        [
            .. vertices.Take(left).Select(each => (each, degree[each], own[each])),
        ];
        (Edge[] savedEdges, int savedUsed) = (edges[..edgeCount], used);
        double sum = 0;
        for (int power = 0; power < cut.Near; power++)
        {
            if (++branches > MostBranches)
            {
                throw new LinkageException(
                    "ScoreTooComplex",
                    "A pedigree has too many interrelated affected people for NplAll. Use "
                        + "NplPairs, or Split-LinkageStudy."
                );
            }

            savedEdges.CopyTo(edges, 0);
            (edgeCount, used) = (savedEdges.Length, savedUsed);
            for (int i = 0; i < left; i++)
            {
                int each = vertices[i] = savedVertices[i].Vertex;
                (degree[each], own[each]) = (savedVertices[i].Degree, savedVertices[i].Own);
            }

            Polynomial near = Allocate(power + 1, 1),
                far = Allocate(cut.Far, 1);
            arena[near.Start + power] = 1;
            for (int k = 0; k < cut.Far; k++)
            {
                arena[far.Start + k] = arena[cut.Index(power, k)];
            }

            own[vertex] = Multiply(own[vertex], near);
            own[cut.Vertex] = Multiply(own[cut.Vertex], far);
            sum += Reduce(left);
        }

        return sum;
    }

    /// <summary>
    /// Returns the number of vertices. An allele that appears once is none: its expectation is 1.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Build(ReadOnlySpan<int> alleles)
    {
        (used, edgeCount, branches) = (Seeds.Length, 0, 0);
        int count = 0;
        foreach (int allele in alleles)
        {
            copies[allele] = 0;
        }

        foreach (int allele in alleles)
        {
            if (++copies[allele] == 2)
            {
                (vertices[count++], degree[allele], own[allele]) = (allele, 0, One);
            }
        }

        for (int i = 0; i < alleles.Length; i += 2)
        {
            (int a, int b) =
                copies[alleles[i]] > 1
                    ? (alleles[i], alleles[i + 1])
                    : (alleles[i + 1], alleles[i]);
            if (copies[b] > 1 && a != b)
            {
                // The average is symmetric, so either allele may index its rows.
                Join(Math.Min(a, b), Math.Max(a, b), Average);
            }
            else if (copies[a] > 1)
            {
                own[a] = Multiply(own[a], a == b ? Single : HalfShared);
            }
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Join(int low, int high, Polynomial factor)
    {
        foreach (ref Edge edge in edges.AsSpan(0, edgeCount))
        {
            if (edge.Low == low && edge.High == high)
            {
                edge = new Edge(low, high, Multiply(edge.Factor, factor));
                return;
            }
        }

        edges[edgeCount++] = new Edge(low, high, factor);
        degree[low]++;
        degree[high]++;
    }

    /// <summary>
    /// Takes the expectation over one vertex, by E[Xᵏ] = k!. Returns the constant that is left when
    /// it has no neighbour.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Integrate(int vertex)
    {
        Side first = Detach(vertex),
            second = Detach(vertex);
        if (first.Vertex > second.Vertex)
        {
            (first, second) = (second, first);
        }

        Polynomial result = Allocate(first.Far, second.Far),
            mine = own[vertex];
        double[] terms = arena;
        for (int power = 0; power < first.Near + second.Near - 1; power++)
        {
            double moment = 0;
            for (int k = 0; k < mine.Rows; k++)
            {
                moment += terms[mine.Start + k] * Factorials[power + k];
            }

            moments[power] = moment;
        }

        for (int i = 0; i < first.Far; i++)
        {
            for (int k = 0; k < second.Near; k++)
            {
                double inner = 0;
                for (int j = 0; j < first.Near; j++)
                {
                    inner += terms[first.Index(j, i)] * moments[j + k];
                }

                for (int l = 0; l < second.Far; l++)
                {
                    terms[result.Start + i * second.Far + l] += inner * terms[second.Index(k, l)];
                }
            }
        }

        if (second.Vertex != Side.Nowhere)
        {
            Join(first.Vertex, second.Vertex, result);
        }
        else if (first.Vertex != Side.Nowhere)
        {
            own[first.Vertex] = Multiply(own[first.Vertex], result);
        }

        return first.Vertex == Side.Nowhere ? terms[result.Start] : 1;
    }

    /// <summary>Removes one of a vertex's edges. With none left, it gives the constant 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Side Detach(int vertex)
    {
        if (degree[vertex] == 0)
        {
            return new Side(Side.Nowhere, One.Start, 1, 0, 1, 0);
        }

        int index = 0;
        while (edges[index].Low != vertex && edges[index].High != vertex)
        {
            index++;
        }

        (int low, int high, Polynomial factor) = edges[index];
        edges[index] = edges[--edgeCount];
        degree[low]--;
        degree[high]--;
        return low == vertex
            ? new Side(high, factor.Start, factor.Rows, factor.Columns, factor.Columns, 1)
            : new Side(low, factor.Start, factor.Columns, 1, factor.Rows, factor.Columns);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Polynomial Multiply(Polynomial first, Polynomial second)
    {
        if (first == One)
        {
            return second;
        }

        Polynomial product = Allocate(
            first.Rows + second.Rows - 1,
            first.Columns + second.Columns - 1
        );
        double[] terms = arena;
        for (int row = 0, term = second.Start; row < second.Rows; row++)
        {
            for (int column = 0; column < second.Columns; column++)
            {
                double coefficient = terms[term++];
                for (int i = 0, other = first.Start; coefficient != 0 && i < first.Rows; i++)
                {
                    for (
                        int j = 0, target = product.Start + (row + i) * product.Columns + column;
                        j < first.Columns;
                        j++
                    )
                    {
                        terms[target + j] += coefficient * terms[other++];
                    }
                }
            }
        }

        return product;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Polynomial Allocate(int rows, int columns)
    {
        Polynomial fresh = new(used, rows, columns);
        used += rows * columns;
        if (used > arena.Length)
        {
            Array.Resize(ref arena, 2 * used);
        }

        arena.AsSpan(fresh.Start, rows * columns).Clear();
        return fresh;
    }

    /// <summary>
    /// Coefficients in the arena: a row for each power of one allele, and a column for each power
    /// of another.
    /// </summary>
    private readonly record struct Polynomial(int Start, int Rows, int Columns);

    private readonly record struct Edge(int Low, int High, Polynomial Factor);

    /// <summary>
    /// An edge as seen from one end, with the number of powers of the near and the far allele.
    /// </summary>
    private readonly record struct Side(
        int Vertex,
        int Start,
        int Near,
        int NearStride,
        int Far,
        int FarStride
    )
    {
        public const int Nowhere = int.MaxValue;

        public int Index(int near, int far) => Start + near * NearStride + far * FarStride;
    }
}
