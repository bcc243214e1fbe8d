namespace LinkageSig.Numerics;

/// <summary>
/// Fisher scoring within constraints. The caller evaluates <see cref="Trial"/> and reports back,
/// until the fit is done.
/// </summary>
/// <param name="tolerance">
/// The fit ends when the next step promises less than this gain in log likelihood.
/// </param>
internal sealed class ScoringAscent(Constraints constraints, double tolerance)
{
    private const int MaxEvaluations = 300;

    private readonly int n = constraints.Count;
    private readonly ConstrainedStep step = new(constraints);
    private readonly double[] pointGradient = new double[constraints.Count];
    private readonly double[] moved = new double[constraints.Count];
    private readonly double[] change = new double[constraints.Count];
    private int evaluations;
    private bool hasGradient;

    /// <summary>
    /// Where to evaluate next. Once the fit is done, it is where the last evaluation was.
    /// </summary>
    public double[] Trial { get; } = new double[constraints.Count];

    /// <summary>The best point so far.</summary>
    public double[] Point { get; } = new double[constraints.Count];

    public double Value { get; private set; }

    public bool IsDone { get; private set; }

    public bool Converged { get; private set; }

    /// <summary>
    /// Starts at the guess, unless that proves worse than the fallback, whose value is known or −∞.
    /// </summary>
    public void Start(
        ReadOnlySpan<double> guess,
        ReadOnlySpan<double> fallback,
        double fallbackValue
    )
    {
        guess.CopyTo(Trial);
        fallback.CopyTo(Point);
        Value = fallbackValue;
        evaluations = 0;
        IsDone = Converged = hasGradient = false;
    }

    /// <summary>
    /// Takes the log likelihood at the trial point (NaN where it is undefined), and overwrites the
    /// information.
    /// </summary>
    public void Advance(double value, ReadOnlySpan<double> gradient, Span<double> information)
    {
        evaluations++;
        if (evaluations > MaxEvaluations)
        {
            IsDone = true;
            return;
        }

        for (int i = 0; i < n; i++)
        {
            moved[i] = Trial[i] - Point[i];
            change[i] = pointGradient[i] - gradient[i];
        }

        // The slack lets through a step whose gain is lost in rounding.
        if (double.IsFinite(value) && value >= Value - 1e-11 * (1 + Math.Abs(value)))
        {
            Accept(value, gradient, information);
        }
        else
        {
            Retreat();
        }

        if (evaluations == MaxEvaluations && !IsDone)
        {
            Point.CopyTo(Trial, 0);
        }
    }

    private void Accept(double value, ReadOnlySpan<double> gradient, Span<double> information)
    {
        if (hasGradient)
        {
            // Scoring alone crawls or oscillates when the trait's tails are not the model's.
            DampedBfgs.Update(information, moved, change);
        }

        hasGradient = true;
        Value = value;
        gradient.CopyTo(pointGradient);
        Trial.CopyTo(Point, 0);
        double gain = step.Solve(Trial, gradient, information, moved);
        IsDone = Converged = gain < tolerance;
        Value += IsDone ? gain : 0;
        moved.CopyTo(IsDone ? Point : Trial, 0);
    }

    private void Retreat()
    {
        // Where the slope along the step, taken as linear, passes through zero.
        double root = SmallMatrix.Dot(moved, pointGradient) / SmallMatrix.Dot(moved, change);
        double shortened = root > 0 ? Math.Clamp(root, 0.1, 0.5) : 0.5;
        double fraction = hasGradient ? shortened : 0;
        for (int i = 0; i < n; i++)
        {
            Trial[i] = Point[i] + fraction * moved[i];
        }
    }
}
