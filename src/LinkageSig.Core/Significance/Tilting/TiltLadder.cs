using LinkageSig.Inheritance;
using LinkageSig.Inheritance.Grading;

namespace LinkageSig.Significance.Tilting;

/// <summary>
/// Makes tilts of several shapes, from a nudge to the most that the families allow. A tilt is, for
/// each group and grade, how many times likelier it is than without linkage.
/// </summary>
/// <remarks>
/// A tilt's strength is its Kullback–Leibler divergence, as z²/2: with perfect markers it moves the
/// total score up by about z standard deviations.
/// </remarks>
internal sealed class TiltLadder((Grades Grades, int Families)[] groups)
{
    // Smaller factors would only make denormal numbers.
    private const double LeastFactor = 1e-12;

    // Short of Kong and Cox's limit, the lowest score keeps a logarithm.
    private const double ShareOfLimit = 0.98;

    /// <summary>The log of a grade's factor, before it is scaled to a mean of 1.</summary>
    private delegate double Shape(double value, double strength);

    /// <summary>The strengths, up to a limit, at which a rising divergence meets the rungs.</summary>
    public static IEnumerable<double> Strengths(Func<double, double> divergence, double limit)
    {
        // z runs from 1.5 to 17.5, which is a LOD of 66. The last rung stops just short of the limit.
        double most = 0.99 * divergence(limit);
        return Enumerable
            .Range(0, 12)
            .Select(rung => Math.Min(most, Math.Pow(1.5 * Math.Pow(1.25, rung), 2) / 2))
            .Distinct()
            .Select(rung => Solve(divergence, rung, limit));
    }

    /// <summary>[tilt][group][grade].</summary>
    public float[][][] Build(Work work)
    {
        const double Boundless = 1e6;
        bool areRatios = groups[0].Grades.Function is TraitRatio;
        double limit = ShareOfLimit / -groups.Min(group => group.Grades.Values[0]);

        // The statistic's own model: a share of linked families, or Kong and Cox's linear one.
        // Its powers go on where that ends, and tame a family whose score is very skewed.
        double Model(double value, double share) =>
            Math.Log(areRatios ? 1 - share + share * value : 1 + share * limit * value);
        List<(Shape Shape, double Limit)> shapes =
        [
            (Model, 1),
            ((value, power) => power * Model(value, 1), Boundless),
        ];
        if (!areRatios)
        {
            shapes.Add(((value, delta) => delta * value, Boundless));
        }

        return [.. shapes.SelectMany(shape => Climb(shape.Shape, shape.Limit, work))];
    }

    /// <summary>The strength, up to a limit, at which a rising divergence meets a rung.</summary>
    private static double Solve(Func<double, double> divergence, double rung, double limit)
    {
        double high = Math.Min(limit, 1e-6);
        while (high < limit && divergence(high) < rung)
        {
            high = Math.Min(limit, 2 * high);
        }

        double low = high / 2;
        for (int halving = 0; halving < 10; halving++)
        {
            double middle = (low + high) / 2;
            (low, high) = divergence(middle) < rung ? (middle, high) : (low, middle);
        }

        return high;
    }

    private static double[] Factors(Grades grades, Shape shape, double strength)
    {
        double top = shape(grades.Values[^1], strength);
        double[] factors = Array.ConvertAll(grades.Values, value =>
            Math.Exp(shape(value, strength) - top)
        );
        double mean = factors.Zip(grades.Probabilities, (factor, p) => factor * p).Sum();
        return Array.ConvertAll(factors, factor => factor < LeastFactor * mean ? 0 : factor / mean);
    }

    private IEnumerable<float[][]> Climb(Shape shape, double limit, Work work)
    {
        double Divergence(double strength)
        {
            work.ThrowIfCancelled();
            return groups.Sum(group =>
                group.Families
                * Factors(group.Grades, shape, strength)
                    .Zip(group.Grades.Probabilities, (f, p) => f > 0 ? p * f * Math.Log(f) : 0)
                    .Sum()
            );
        }

        foreach (double strength in Strengths(Divergence, limit))
        {
            yield return Array.ConvertAll(groups, group =>
                Array.ConvertAll(Factors(group.Grades, shape, strength), f => (float)f)
            );
        }
    }
}
