using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// Gives expectations along a grid from those at a few of its positions. As many positions as there
/// are terms fix the rest exactly.
/// </summary>
internal sealed class Interpolation
{
    // Rounding errors are magnified by the sum of the weights' sizes.
    private const double MostMagnification = 6;

    // [grid position]: weights for consecutive nodes.
    private readonly (int FirstNode, float[] Weights)[] recipes;

    public Interpolation(Grid grid, ChainStops stops, Bandwidth bandwidth)
    {
        recipes = new (int, float[])[grid.Positions.Length];
        List<int> nodes = [0];
        recipes[0] = (0, [1]);
        for (int first = 0, last; first < recipes.Length - 1; first = last)
        {
            for (
                last = first + 1;
                last < recipes.Length - 1 && stops.IsClearBetween(first, last + 1);

            )
            {
                last++;
            }

            AddRun(grid.Positions, first, last, bandwidth, nodes);
        }

        Nodes = grid with { Positions = [.. nodes.Select(point => grid.Positions[point])] };
    }

    /// <summary>The positions at which the model must be run.</summary>
    public Grid Nodes { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Expand(BatchResult atNodes, BatchResult result)
    {
        // Neither has a row of entropy, so each position's rows follow the last's.
        int length = result.At(0).Length;
        fixed (
            float* nodes = atNodes.At(0),
                points = result.At(0)
        )
        {
            float* to = points;
            foreach ((int firstNode, float[] weights) in recipes)
            {
                float* from = nodes + (nint)firstNode * length;
                int i = 0;
                for (; i + 8 <= length; i += 8)
                {
                    Vector256<float> sum = default;
                    float* node = from + i;
                    foreach (float weight in weights)
                    {
                        sum += Vector256.Load(node) * weight;
                        node += length;
                    }

                    sum.Store(to + i);
                }

                for (; i < length; i++)
                {
                    float sum = 0;
                    for (int k = 0; k < weights.Length; k++)
                    {
                        sum += from[k * length + i] * weights[k];
                    }

                    to[i] = sum;
                }

                to += length;
            }
        }
    }

    // Lagrange's formula, with sinh(step × distance) for each difference.
    private static float[] Weights(double[] positions, int[] nodes, int point, int step)
    {
        double Difference(int a, int b) => Math.Sinh(step * (positions[a] - positions[b]) / 100);
        var weights = new float[nodes.Length];
        for (int i = 0; i < nodes.Length; i++)
        {
            double weight = 1;
            foreach (int other in nodes)
            {
                weight *=
                    other == nodes[i] ? 1 : Difference(point, other) / Difference(nodes[i], other);
            }

            weights[i] = (float)weight;
        }

        return weights;
    }

    /// <summary>
    /// Covers the positions after first, up to last, with no marker between the two. The first is
    /// already the latest node.
    /// </summary>
    private void AddRun(
        double[] positions,
        int first,
        int last,
        Bandwidth bandwidth,
        List<int> nodes
    )
    {
        int terms = bandwidth.Terms,
            spare = last - first + 1 - terms,
            firstNode = nodes.Count - 1;
        if (spare <= 0)
        {
            for (int point = first + 1; point <= last; point++)
            {
                recipes[point] = (nodes.Count, [1]);
                nodes.Add(point);
            }

            return;
        }

        // Nodes crowd towards the ends, as Chebyshev's do.
        int[] chosen =
        [
            .. Enumerable
                .Range(0, terms)
                .Select(k =>
                    first
                    + k
                    + (int)Math.Round(spare * (1 - Math.Cos(Math.PI * k / (terms - 1))) / 2)
                ),
        ];
        float[][] weights =
        [
            .. Enumerable
                .Range(first + 1, last - first)
                .Select(point => Weights(positions, chosen, point, bandwidth.Step)),
        ];
        if (!weights.All(own => own.Sum(Math.Abs) <= MostMagnification))
        {
            AddRun(positions, first, (first + last) / 2, bandwidth, nodes);
            AddRun(positions, (first + last) / 2, last, bandwidth, nodes);
            return;
        }

        nodes.AddRange(chosen[1..]);
        for (int point = first + 1; point <= last; point++)
        {
            recipes[point] = (firstNode, weights[point - first - 1]);
        }
    }
}
