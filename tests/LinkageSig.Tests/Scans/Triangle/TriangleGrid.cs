using LinkageSig.Scans.Triangle;

namespace LinkageSig.Tests.Scans.Triangle;

/// <summary>The triangle likelihood as it is defined, searched on a grid.</summary>
internal static class TriangleGrid
{
    private const int Steps = 60;

    /// <summary>
    /// The fit lies in the triangle, has the statistic that it claims, and is as good as every grid
    /// point and near neighbour.
    /// </summary>
    public static void AssertIsMaximum(TriangleFit fit, (double[] Ibd, double Weight)[] pairs)
    {
        Assert.True(IsInside(fit.Z0, fit.Z1, 1e-12), $"{fit} is outside the triangle.");
        Assert.Equal(1, fit.Z0 + fit.Z1 + fit.Z2, 1e-12);
        Assert.Equal(ChiSquare(fit.Z0, fit.Z1, pairs), fit.ChiSquare, 1e-8);

        double best = 0;
        for (int i = 0; i <= Steps; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                // The log likelihood is concave, so the way from the fit to any point of the
                // triangle leads down at once.
                double z0 = j / (4.0 * Steps);
                double z1 = i / (2.0 * Steps);
                best = Math.Max(
                    best,
                    Math.Max(
                        ChiSquare(z0, z1, pairs),
                        ChiSquare(0.999 * fit.Z0 + 0.001 * z0, 0.999 * fit.Z1 + 0.001 * z1, pairs)
                    )
                );
            }
        }

        Assert.True(fit.ChiSquare >= best - 1e-8, $"{fit} is below {best}.");
    }

    /// <summary>
    /// The statistic without the constraint, by EM. The log likelihood is concave, so its tangent
    /// plane bounds what is left to gain.
    /// </summary>
    public static (double Least, double Most) UnconstrainedBounds(double[][] pairs)
    {
        double[] prior = [0.25, 0.5, 0.25];
        double[] z = [.. prior];
        for (int step = 0; ; step++)
        {
            var slopes = new double[3];
            foreach (double[] ibd in pairs)
            {
                double ratio = 4 * z[0] * ibd[0] + 2 * z[1] * ibd[1] + 4 * z[2] * ibd[2];
                for (int shared = 0; shared < 3; shared++)
                {
                    slopes[shared] += ibd[shared] / prior[shared] / ratio;
                }
            }

            double left = 2 * Math.Max(0, slopes.Max() - pairs.Length);
            if (left < 1e-6 || step == 20_000)
            {
                double reached = ChiSquare(z[0], z[1], [.. pairs.Select(ibd => (ibd, 1.0))]);
                return (reached, reached + left);
            }

            z = [.. z.Zip(slopes, (chance, slope) => chance * slope / pairs.Length)];
        }
    }

    private static bool IsInside(double z0, double z1, double slack) =>
        z0 >= -slack && 2 * z0 <= z1 + slack && z1 <= 0.5 + slack;

    private static double ChiSquare(double z0, double z1, (double[] Ibd, double Weight)[] pairs)
    {
        double sum = 0;
        foreach ((double[] ibd, double weight) in pairs)
        {
            sum +=
                weight == 0
                    ? 0
                    : 2
                        * weight
                        * Math.Log(
                            Math.Max(
                                0,
                                4 * z0 * ibd[0] + 2 * z1 * ibd[1] + 4 * (1 - z0 - z1) * ibd[2]
                            )
                        );
        }

        return sum;
    }
}
