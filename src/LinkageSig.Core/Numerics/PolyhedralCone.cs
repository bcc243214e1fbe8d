namespace LinkageSig.Numerics;

/// <summary>The non-negative combinations of some generators.</summary>
internal sealed class PolyhedralCone(IReadOnlyList<double[]> generators) : Cone
{
    public IReadOnlyList<double[]> Generators => generators;

    public override int Dimension => generators[0].Length;

    /// <summary>Every component is at least 0.</summary>
    public static PolyhedralCone Orthant(int dimension)
    {
        var axes = new double[dimension][];
        for (int axis = 0; axis < dimension; axis++)
        {
            axes[axis] = new double[dimension];
            axes[axis][axis] = 1;
        }

        return new(axes);
    }

    public PolyhedralCone Negated() =>
        new([.. generators.Select(generator => Array.ConvertAll(generator, x => 0 - x))]);

    /// <summary>
    /// After whitening, W is the squared length of the score's projection on the cone whose edges
    /// are T R g.
    /// </summary>
    public override ConeProjector At(ReadOnlySpan<double> variance, ReadOnlySpan<double> slope)
    {
        int dimension = Dimension;
        Whitening whitening = new(variance, dimension);
        ReadOnlySpan<double> response = slope.IsEmpty ? variance : slope;
        Span<double> mean = stackalloc double[dimension];
        List<double[]> edges = [];
        foreach (double[] generator in generators)
        {
            double grossLength = 0;
            for (int i = 0; i < dimension; i++)
            {
                double gross = 0;
                double own = variance[i * dimension + i];
                mean[i] = 0;
                for (int j = 0; j < dimension; j++)
                {
                    mean[i] += response[i * dimension + j] * generator[j];
                    gross += Math.Abs(response[i * dimension + j] * generator[j]);
                }

                grossLength += own > 0 ? gross * gross / own : 0;
            }

            // A generator that a singular V cancels leaves only rounding, which points nowhere.
            var edge = new double[whitening.Rank];
            double squaredLength = whitening.Apply(mean, edge);
            if (squaredLength > 1e-12 * grossLength)
            {
                edges.Add(Array.ConvertAll(edge, x => x / Math.Sqrt(squaredLength)));
            }
        }

        return new PolyhedralProjector(whitening, [.. edges]);
    }
}
