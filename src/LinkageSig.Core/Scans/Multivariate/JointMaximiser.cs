using System.Numerics.Tensors;
using LinkageSig.Numerics;

namespace LinkageSig.Scans.Multivariate;

/// <summary>
/// Climbs the joint likelihood by maximising one quadratic model after another. Each thread needs
/// its own.
/// </summary>
internal sealed class JointMaximiser(JointLayout layout, JointLikelihood likelihood, bool hasLocus)
{
    private const int MaxSteps = 200;

    private readonly FactorStep step = new(layout, hasLocus);

    /// <param name="information">
    /// The model's first curvature, which later gradients then correct.
    /// </param>
    /// <param name="tolerance">The gain in log-likelihood that is not worth another step.</param>
    public (JointPoint Point, bool Converged) Climb(
        JointPoint start,
        double[] information,
        double tolerance,
        int maxSteps = MaxSteps
    )
    {
        JointPoint current = start;
        double[] curvature = [.. information];
        double stiffness = 1;
        for (
            int attempt = 0;
            attempt < maxSteps && double.IsFinite(current.LogLikelihood);
            attempt++
        )
        {
            (double[] theta, double[] loadings, double gain) = step.Maximise(
                current,
                curvature,
                stiffness,
                tolerance / 100
            );
            if (gain * stiffness < tolerance)
            {
                return (
                    gain > 0
                        ? new JointPoint(
                            theta,
                            loadings,
                            current.LogLikelihood + gain,
                            current.Gradient
                        )
                        : current,
                    stiffness < 1e4
                );
            }

            JointPoint next = likelihood.At(theta, loadings);
            if (next.LogLikelihood > current.LogLikelihood)
            {
                Correct(curvature, current, next);
                current = next;
                stiffness = Math.Max(1, stiffness / 3);
            }
            else
            {
                stiffness *= 3;
            }
        }

        return (current, false);
    }

    private void Correct(double[] curvature, JointPoint before, JointPoint after)
    {
        Span<double> move = stackalloc double[layout.Count];
        Span<double> gradientFall = stackalloc double[layout.Count];
        TensorPrimitives.Subtract(after.Theta, before.Theta, move);
        TensorPrimitives.Subtract(before.Gradient, after.Gradient, gradientFall);
        DampedBfgs.Update(curvature, move, gradientFall);
    }
}
