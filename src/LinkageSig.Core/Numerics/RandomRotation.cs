namespace LinkageSig.Numerics;

/// <summary>A uniformly random orthogonal map, applied without forming its matrix.</summary>
internal static class RandomRotation
{
    /// <summary>
    /// Each step reflects one more axis onto a uniform direction among the axes so far. Streams in
    /// the same state give the same map.
    /// </summary>
    public static void Apply(Span<double> vector, RandomStream random)
    {
        var mirror = new double[vector.Length];
        for (int axes = 1; axes <= vector.Length; axes++)
        {
            Span<double> normal = mirror.AsSpan(0, axes);
            foreach (ref double element in normal)
            {
                element = random.NextNormal();
            }

            normal[^1] -= Math.Sqrt(SmallMatrix.Dot(normal, normal));
            double squares = SmallMatrix.Dot(normal, normal);
            double multiple = squares > 0 ? 2 * SmallMatrix.Dot(normal, vector) / squares : 0;
            for (int i = 0; i < axes; i++)
            {
                vector[i] -= multiple * normal[i];
            }
        }
    }
}
