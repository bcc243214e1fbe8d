namespace LinkageSig.Numerics;

/// <summary>
/// Exact projection on the cone of some unit edges, by Lawson and Hanson's active sets.
/// </summary>
internal sealed class PolyhedralProjector : ConeProjector
{
    private const double Tolerance = 1e-12;

    private readonly Whitening whitening;
    private readonly double[][] edges;

    // [edge × edges + edge]
    private readonly double[] cosines;

    public PolyhedralProjector(Whitening whitening, double[][] edges)
    {
        this.whitening = whitening;
        this.edges = edges;
        cosines = new double[edges.Length * edges.Length];
        for (int i = 0; i < cosines.Length; i++)
        {
            cosines[i] = Math.Clamp(
                SmallMatrix.Dot(edges[i / edges.Length], edges[i % edges.Length]),
                -1,
                1
            );
        }
    }

    public override double Statistic(ReadOnlySpan<double> score, double floor = 0)
    {
        Span<double> white = stackalloc double[whitening.Rank];
        double bound = whitening.Apply(score, white);
        if (bound <= floor)
        {
            return 0;
        }

        Span<double> along = stackalloc double[edges.Length];
        for (int edge = 0; edge < edges.Length; edge++)
        {
            along[edge] = SmallMatrix.Dot(edges[edge], white);
        }

        return Project(along, Tolerance * Math.Sqrt(bound));
    }

    public override double? Tail(double statistic)
    {
        if (edges.Length > 2)
        {
            return statistic > 0 ? null : 1;
        }

        // The score falls inside a wedge with a chance in proportion to its angle.
        double inside = edges.Length == 2 ? Math.Acos(cosines[1]) / (2 * Math.PI) : 0;
        bool isLine = edges.Length == 2 && cosines[1] < Tolerance - 1;
        return isLine
            ? Tails.ChiBarSquare(statistic, 0, 1)
            : Tails.ChiBarSquare(statistic, 0.5 - inside, 0.5, inside);
    }

    /// <summary>
    /// Adds the edge that the residual leans on most, until it leans on none. Every step lengthens
    /// the projection.
    /// </summary>
    private double Project(ReadOnlySpan<double> along, double tolerance)
    {
        int count = edges.Length;
        int size = 0;
        Span<double> weights = stackalloc double[count];
        Span<int> face = stackalloc int[count];
        for (double length = 0; ; )
        {
            int entering = -1;
            double steepest = tolerance;
            for (int edge = 0; edge < count; edge++)
            {
                double gradient =
                    along[edge] - SmallMatrix.Dot(cosines.AsSpan(edge * count, count), weights);
                if (weights[edge] == 0 && gradient > steepest)
                {
                    entering = edge;
                    steepest = gradient;
                }
            }

            if (entering < 0)
            {
                return length;
            }

            face[size] = entering;
            size = Settle(face[..(size + 1)], along, weights);
            double longer = SmallMatrix.Dot(weights, along);
            if (longer <= length)
            {
                return length;
            }

            length = longer;
        }
    }

    /// <summary>
    /// Moves the weights to the face's least squares, dropping each edge whose weight reaches 0.
    /// Returns the edges left.
    /// </summary>
    private int Settle(Span<int> face, ReadOnlySpan<double> along, Span<double> weights)
    {
        Span<double> target = stackalloc double[face.Length];
        while (TrySolve(face, along, target))
        {
            int leaving = -1;
            int kept = 0;
            double step = 1;
            for (int i = 0; i < face.Length; i++)
            {
                double reach =
                    target[i] < 0 ? weights[face[i]] / (weights[face[i]] - target[i]) : 1;
                if (reach < step)
                {
                    leaving = i;
                    step = reach;
                }
            }

            for (int i = 0; i < face.Length; i++)
            {
                int edge = face[i];
                weights[edge] =
                    i == leaving
                        ? 0
                        : Math.Max(0, weights[edge] + step * (target[i] - weights[edge]));
                if (weights[edge] > 0)
                {
                    face[kept++] = edge;
                }
            }

            face = face[..kept];
            if (leaving < 0)
            {
                break;
            }
        }

        return face.Length;
    }

    /// <summary>
    /// Solves the face's normal equations by elimination. It fails when the last edge lies in the
    /// span of the others.
    /// </summary>
    private bool TrySolve(ReadOnlySpan<int> face, ReadOnlySpan<double> along, Span<double> solution)
    {
        int size = face.Length;
        Span<double> gram = stackalloc double[size * size];
        for (int i = 0; i < size; i++)
        {
            solution[i] = along[face[i]];
            for (int j = 0; j < size; j++)
            {
                gram[i * size + j] = cosines[face[i] * edges.Length + face[j]];
            }
        }

        for (int pivot = 0; pivot < size; pivot++)
        {
            if (gram[pivot * size + pivot] < Tolerance)
            {
                return false;
            }

            for (int i = 0; i < size; i++)
            {
                double factor =
                    i == pivot ? 0 : gram[i * size + pivot] / gram[pivot * size + pivot];
                solution[i] -= factor * solution[pivot];
                for (int j = pivot; j < size; j++)
                {
                    gram[i * size + j] -= factor * gram[pivot * size + j];
                }
            }
        }

        for (int i = 0; i < size; i++)
        {
            solution[i] /= gram[i * size + i];
        }

        return true;
    }
}
