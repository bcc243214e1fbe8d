using System.Numerics.Tensors;
using LinkageSig.Numerics;
using LinkageSig.Scans.Multivariate.RankOne;

namespace LinkageSig.Scans.Multivariate;

/// <summary>
/// Maximises a quadratic model of the log-likelihood in θ, keeping A of rank one, and G and E
/// positive semi-definite.
/// </summary>
/// <remarks>
/// It takes damped Newton steps in factors that have no constraints: a, the Cholesky factors of G
/// and E, and the means. The likelihood is nearly quadratic in θ and far from it in the factors, so
/// these cheap steps save costly evaluations.
/// </remarks>
internal sealed class FactorStep
{
    private const int MaxSteps = 300;

    // A factor at exactly zero has no gradient, so each search starts this far inside the boundary.
    private const double Inset = 1e-5;

    private readonly JointLayout layout;
    private readonly bool hasLocus;
    private readonly int size;

    // The factors' columns, end to end, are the first unknowns. The column v adds vv′ to each of
    // its matrices.
    private readonly (int Unknown, int FirstTrait, int[] Matrices)[] columns;

    // [unknown]: each term of the Jacobian, ∂θ[Parameter] = Weight × unknown[Other]. The unknown
    // after the last is the constant 1.
    private readonly (int Parameter, int Other, double Weight)[][] terms;
    private readonly double[] hessian;
    private readonly double[] factored;
    private readonly double[] slope;
    private readonly double[] direction;
    private readonly double[] pushed;

    public FactorStep(JointLayout layout, bool hasLocus)
    {
        this.layout = layout;
        this.hasLocus = hasLocus;
        int k = layout.Traits;
        List<(int FirstTrait, int[] Matrices)> shapes = hasLocus
            ? [(0, [0, layout.Heritable])]
            : [];
        shapes.AddRange(
            new[] { layout.Heritable, layout.Environmental }.SelectMany(matrix =>
                Enumerable.Range(0, k).Select(first => (first, new[] { matrix }))
            )
        );
        columns =
        [
            .. shapes.Select(
                (shape, c) =>
                    (
                        shapes.Take(c).Sum(earlier => k - earlier.FirstTrait),
                        shape.FirstTrait,
                        shape.Matrices
                    )
            ),
        ];
        size = shapes.Sum(shape => k - shape.FirstTrait) + layout.Coefficients;
        terms =
        [
            .. from column in columns
            let traits = Enumerable.Range(column.FirstTrait, k - column.FirstTrait)
            from p in traits
            select column
                .Matrices.SelectMany(matrix =>
                    traits.Select(q =>
                        (
                            matrix + Packed.Index(p, q),
                            column.Unknown + q - column.FirstTrait,
                            p == q ? 2.0 : 1
                        )
                    )
                )
                .ToArray(),
            .. Enumerable
                .Range(0, layout.Coefficients)
                .Select(c => new[] { (layout.Means + c, size, 1.0) }),
        ];
        hessian = new double[size * size];
        factored = new double[size * size];
        slope = new double[size];
        direction = new double[size];
        pushed = new double[layout.Count];
    }

    /// <summary>
    /// The best θ for the gain g′δ − δ′Bδ/2, where δ is the move from the point and B is stiffness
    /// × curvature.
    /// </summary>
    public (double[] Theta, double[] Loadings, double Gain) Maximise(
        JointPoint from,
        double[] curvature,
        double stiffness,
        double tolerance
    )
    {
        Model model = new(from, curvature, stiffness);
        Candidate current = Try(model, Factors(from));
        double damping = 0;
        double scale = Differentiate(model, current);
        for (int step = 0; step < MaxSteps; step++)
        {
            if (NewtonDirection(Math.Max(damping, 1e-11) * scale))
            {
                if (SmallMatrix.Dot(direction, slope) < tolerance * (damping < 1e-5 ? 1 : 1e-4))
                {
                    break;
                }

                double[] moved = [.. current.Unknowns];
                for (int i = 0; i < size; i++)
                {
                    moved[i] += direction[i];
                }

                if (Try(model, moved) is { } next && next.Gain > current.Gain)
                {
                    current = next;
                    Differentiate(model, current);
                    damping /= 4;
                    continue;
                }
            }

            damping = Math.Max(1e-6, 4 * damping);
        }

        return (current.Theta, hasLocus ? current.Unknowns[..layout.Traits] : [], current.Gain);
    }

    private double[] Factors(JointPoint point)
    {
        int k = layout.Traits;
        List<double> unknowns = [.. point.Loadings];
        foreach (
            (double genetic, double environmental) in (ReadOnlySpan<(double, double)>)
                [(1, 0), (0, 1)]
        )
        {
            double[] matrix = layout.Matrix(
                point.Theta,
                -genetic,
                genetic + Inset,
                environmental + Inset
            );
            for (int p = 0; p < k; p++)
            {
                matrix[p * (k + 1)] += 1e-12;
            }

            Cholesky.TryFactor(matrix, k);
            for (int column = 0; column < k; column++)
            {
                for (int row = column; row < k; row++)
                {
                    unknowns.Add(matrix[row * k + column]);
                }
            }
        }

        return [.. unknowns, .. point.Theta.AsSpan(layout.Means), 1];
    }

    private Candidate Try(Model model, double[] unknowns)
    {
        int count = layout.Count;
        double[] theta = new double[count];
        double[] gradient = new double[count];
        foreach ((int unknown, int first, int[] matrices) in columns)
        {
            foreach (int matrix in matrices)
            {
                for (int p = first; p < layout.Traits; p++)
                {
                    for (int q = first; q <= p; q++)
                    {
                        theta[matrix + Packed.Index(p, q)] +=
                            unknowns[unknown + p - first] * unknowns[unknown + q - first];
                    }
                }
            }
        }

        unknowns
            .AsSpan(size - layout.Coefficients, layout.Coefficients)
            .CopyTo(theta.AsSpan(layout.Means));
        for (int i = 0; i < count; i++)
        {
            pushed[i] = theta[i] - model.From.Theta[i];
        }

        for (int i = 0; i < count; i++)
        {
            gradient[i] =
                model.From.Gradient[i]
                - model.Stiffness * SmallMatrix.Dot(pushed, model.Curvature.AsSpan(i * count));
        }

        return new Candidate(
            unknowns,
            theta,
            gradient,
            (SmallMatrix.Dot(pushed, gradient) + SmallMatrix.Dot(pushed, model.From.Gradient)) / 2
        );
    }

    /// <summary>
    /// Sets the slope J′g and minus the Hessian, J′BJ − Σ gᵢ ∂²θᵢ. Returns the latter's largest
    /// diagonal element.
    /// </summary>
    private double Differentiate(Model model, Candidate at)
    {
        int count = layout.Count;
        double largest = 0;
        for (int i = 0; i < size; i++)
        {
            Array.Clear(pushed);
            slope[i] = 0;
            foreach ((int parameter, int other, double weight) in terms[i])
            {
                double derivative = weight * at.Unknowns[other];
                slope[i] += derivative * at.Gradient[parameter];
                TensorPrimitives.MultiplyAdd(
                    model.Curvature.AsSpan(parameter * count, count),
                    model.Stiffness * derivative,
                    pushed,
                    pushed
                );
            }

            for (int j = 0; j <= i; j++)
            {
                double sum = 0;
                foreach ((int parameter, int other, double weight) in terms[j])
                {
                    sum +=
                        weight
                        * (
                            at.Unknowns[other] * pushed[parameter]
                            - (other == i ? at.Gradient[parameter] : 0)
                        );
                }

                hessian[i * size + j] = sum;
            }

            largest = Math.Max(largest, Math.Abs(hessian[i * size + i]));
        }

        return largest;
    }

    private bool NewtonDirection(double ridge)
    {
        hessian.CopyTo(factored, 0);
        for (int i = 0; i < size; i++)
        {
            factored[i * size + i] += ridge;
        }

        if (!Cholesky.TryFactor(factored, size))
        {
            return false;
        }

        slope.CopyTo(direction, 0);
        Cholesky.Solve(factored, size, direction);
        return true;
    }

    private readonly record struct Model(JointPoint From, double[] Curvature, double Stiffness);

    /// <param name="Gradient">That of the quadratic model, in θ.</param>
    private sealed record Candidate(
        double[] Unknowns,
        double[] Theta,
        double[] Gradient,
        double Gain
    );
}
