using MathNet.Numerics.Integration;

namespace LinkageSig.Numerics;

/// <summary>
/// The chi-bar-square weights of a test that every component of a normal estimate is at least 0
/// (Kudô's formula).
/// </summary>
internal static class OrthantWeights
{
    /// <summary>Each two further components multiply the work by some hundreds.</summary>
    public const int MostComponents = 6;

    private static readonly GaussLegendreRule Rule = new(0, 1, 8);
    private static readonly double[] Nodes = Rule.Abscissas;
    private static readonly double[] NodeWeights = Rule.Weights;

    /// <summary>
    /// [degrees of freedom], from the estimate's covariance and its inverse, both row-major.
    /// </summary>
    public static double[] Of(double[] covariance, double[] precision, int n)
    {
        var weights = new double[n + 1];
        for (int positive = 0; positive < 1 << n; positive++)
        {
            int count = int.PopCount(positive);
            weights[count] +=
                Probability(Given(covariance, n, ~positive), count)
                * Probability(Given(precision, n, positive), n - count);
        }

        return weights;
    }

    /// <summary>
    /// P(every component > 0), by Plackett's reduction: integrate along the path from independence.
    /// </summary>
    private static double Probability(double[] covariance, int n)
    {
        double sum = Math.ScaleB(1, -n);
        var along = new double[n > 3 ? n * n : 0];
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < i; j++)
            {
                double scale = Math.Sqrt(covariance[i * n + i] * covariance[j * n + j]);
                double correlation =
                    scale > 0 ? Math.Clamp(covariance[i * n + j] / scale, -1, 1) : 0;
                double angle = Math.Asin(correlation);
                double rest = n > 3 ? 0 : Math.ScaleB(1, 2 - n);
                for (int node = 0; n > 3 && angle != 0 && node < Nodes.Length; node++)
                {
                    double share = Math.Sin(Nodes[node] * angle) / correlation;
                    for (int cell = 0; cell < along.Length; cell++)
                    {
                        along[cell] =
                            cell % (n + 1) == 0 ? covariance[cell] : share * covariance[cell];
                    }

                    rest +=
                        NodeWeights[node] * Probability(Given(along, n, 1 << i | 1 << j), n - 2);
                }

                sum += rest * angle / (2 * Math.PI);
            }
        }

        return sum;
    }

    /// <summary>The covariance of the other components, given those whose bits are set.</summary>
    private static double[] Given(double[] covariance, int n, int known)
    {
        for (int drop = n - 1; drop >= 0; drop--)
        {
            if ((known >> drop & 1) == 0)
            {
                continue;
            }

            double pivot = covariance[drop * n + drop];
            double scale = pivot > 0 ? 1 / pivot : 0;
            var rest = new double[(n - 1) * (n - 1)];
            for (int i = 0, next = 0; i < n; i++)
            {
                for (int j = 0; j < n; j++)
                {
                    if (i != drop && j != drop)
                    {
                        rest[next++] =
                            covariance[i * n + j]
                            - covariance[i * n + drop] * covariance[drop * n + j] * scale;
                    }
                }
            }

            covariance = rest;
            n--;
        }

        return covariance;
    }
}
