namespace LinkageSig.Numerics;

/// <summary>
/// The BFGS update of a curvature matrix, with Powell's damping to keep it positive definite.
/// </summary>
internal static class DampedBfgs
{
    // The update keeps at least this share of the modelled curvature along the move.
    private const double LeastShare = 0.2;
    private const double NegligibleCurvature = 1e-18;

    /// <param name="curvature">Minus the Hessian as modelled so far, row-major.</param>
    /// <param name="gradientFall">
    /// The gradient before the move less that after. Overwritten.
    /// </param>
    public static void Update(
        Span<double> curvature,
        ReadOnlySpan<double> move,
        Span<double> gradientFall
    )
    {
        int n = move.Length;
        Span<double> modelledFall = stackalloc double[n];
        for (int i = 0; i < n; i++)
        {
            modelledFall[i] = SmallMatrix.Dot(move, curvature[(i * n)..]);
        }

        double modelled = SmallMatrix.Dot(move, modelledFall);
        if (!(modelled > NegligibleCurvature))
        {
            return;
        }

        double observed = SmallMatrix.Dot(move, gradientFall);
        if (observed < LeastShare * modelled)
        {
            double trust = (1 - LeastShare) * modelled / (modelled - observed);
            observed = trust * observed + (1 - trust) * modelled;
            for (int i = 0; i < n; i++)
            {
                gradientFall[i] = trust * gradientFall[i] + (1 - trust) * modelledFall[i];
            }
        }

        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
            {
                curvature[i * n + j] +=
                    gradientFall[i] * gradientFall[j] / observed
                    - modelledFall[i] * modelledFall[j] / modelled;
            }
        }
    }
}
