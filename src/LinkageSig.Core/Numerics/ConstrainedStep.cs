namespace LinkageSig.Numerics;

/// <summary>
/// Bounds on each parameter, which may be infinite, and the linear combinations of them that must
/// not change.
/// </summary>
internal sealed record Constraints(double[] Lower, double[] Upper, IReadOnlyList<double[]> Held)
{
    public int Count => Lower.Length;

    public static Constraints NonNegative(int count) =>
        new(new double[count], [.. Enumerable.Repeat(double.PositiveInfinity, count)], []);
}

/// <summary>
/// Maximises g′d − ½d′Hd over the steps d that keep a point within its constraints. One thread uses
/// an instance.
/// </summary>
/// <remarks>
/// If the free optimum breaks some bounds, the true one lies on at least one of them, so the search
/// tries each in turn.
/// </remarks>
internal sealed class ConstrainedStep(Constraints constraints)
{
    private const double BoundTolerance = 1e-10;

    private readonly int n = constraints.Count;
    private readonly double[] factor = new double[constraints.Count * constraints.Count];
    private readonly double[] column = new double[constraints.Count];
    private readonly double[] best = new double[constraints.Count];

    // [parameter]: 1 + the depth of the search that has already tried holding it at a bound, or 0.
    private readonly int[] triedAt = new int[constraints.Count];

    // [depth]: H⁻¹ within the directions that are still free, and the optimum along them.
    private readonly List<(double[] Inverse, double[] Step)> levels = [];
    private double bestGain;

    /// <summary>
    /// H⁻¹ within the directions that the held combinations allow: for an information matrix, the
    /// covariance of the estimates.
    /// </summary>
    /// <remarks>A singular H gets a small ridge. The result lasts until the next call.</remarks>
    public double[] Invert(ReadOnlySpan<double> curvature)
    {
        double[] inverse = Level(0).Inverse;
        Array.Clear(inverse);
        for (double ridge = 1e-12; ridge < 1e6; ridge *= 100)
        {
            curvature.CopyTo(factor);
            for (int i = 0; i < n; i++)
            {
                factor[i * n + i] += ridge * (Math.Abs(factor[i * n + i]) + 1e-20);
            }

            if (Cholesky.TryFactor(factor, n))
            {
                Cholesky.Invert(factor, n, inverse);
                break;
            }
        }

        foreach (double[] held in constraints.Held)
        {
            for (int i = 0; i < n; i++)
            {
                column[i] = SmallMatrix.Dot(held, inverse.AsSpan(i * n));
            }

            RemoveDirection(inverse, SmallMatrix.Dot(held, column), inverse);
        }

        return inverse;
    }

    /// <summary>
    /// Writes the point after the best step, and returns the gain that the quadratic predicts for
    /// it.
    /// </summary>
    public double Solve(
        ReadOnlySpan<double> point,
        ReadOnlySpan<double> gradient,
        ReadOnlySpan<double> curvature,
        Span<double> next
    )
    {
        double[] inverse = Invert(curvature);
        for (int i = 0; i < n; i++)
        {
            levels[0].Step[i] = SmallMatrix.Dot(gradient, inverse.AsSpan(i * n));
        }

        bestGain = 0;
        Array.Clear(best);
        Search(0, point, gradient, curvature);
        for (int i = 0; i < n; i++)
        {
            double value = point[i] + best[i];
            next[i] =
                value < constraints.Lower[i] + BoundTolerance
                    ? constraints.Lower[i]
                    : Math.Min(value, constraints.Upper[i]);
        }

        return bestGain;
    }

    private void Search(
        int depth,
        ReadOnlySpan<double> point,
        ReadOnlySpan<double> gradient,
        ReadOnlySpan<double> curvature
    )
    {
        (double[] inverse, double[] step) = levels[depth];
        double gain = 0;
        for (int i = 0; i < n; i++)
        {
            gain += step[i] * (gradient[i] - SmallMatrix.Dot(step, curvature[(i * n)..]) / 2);
        }

        if (!(gain > bestGain))
        {
            return;
        }

        bool feasible = true;
        for (int i = 0; i < n; i++)
        {
            double allowed = Math.Clamp(
                step[i],
                constraints.Lower[i] - point[i],
                constraints.Upper[i] - point[i]
            );
            if (Math.Abs(allowed - step[i]) <= BoundTolerance)
            {
                continue;
            }

            feasible = false;
            if (triedAt[i] == 0 && inverse[i * n + i] > 0)
            {
                triedAt[i] = depth + 1;
                HoldAt(depth, i, allowed);
                Search(depth + 1, point, gradient, curvature);
            }
        }

        triedAt.AsSpan().Replace(depth + 1, 0);
        if (feasible)
        {
            bestGain = gain;
            step.CopyTo(best, 0);
        }
    }

    /// <summary>
    /// Fills the next level with the optimum given one more coordinate of the step.
    /// </summary>
    private void HoldAt(int depth, int parameter, double value)
    {
        (double[] inverse, double[] step) = levels[depth];
        (double[] nextInverse, double[] nextStep) = Level(depth + 1);
        inverse.AsSpan(parameter * n, n).CopyTo(column);
        for (int i = 0; i < n; i++)
        {
            nextStep[i] = step[i] + column[i] * (value - step[parameter]) / column[parameter];
        }

        RemoveDirection(inverse, column[parameter], nextInverse);
        nextStep[parameter] = value;
        for (int i = 0; i < n; i++)
        {
            nextInverse[i * n + parameter] = nextInverse[parameter * n + i] = 0;
        }
    }

    // C − Ca a′C / a′Ca, with Ca in column.
    private void RemoveDirection(double[] inverse, double variance, double[] result)
    {
        double scale = variance > 0 ? 1 / variance : 0;
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
            {
                result[i * n + j] = inverse[i * n + j] - column[i] * column[j] * scale;
            }
        }
    }

    private (double[] Inverse, double[] Step) Level(int depth)
    {
        if (levels.Count == depth)
        {
            levels.Add((new double[n * n], new double[n]));
        }

        return levels[depth];
    }
}
