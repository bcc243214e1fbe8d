using LinkageSig.Numerics;

namespace LinkageSig.Scans.Quantitative;

/// <summary>
/// The third central moment and the fourth cumulant that the working covariance M adds to the
/// Gaussian one.
/// </summary>
internal readonly record struct HigherMoments(double Third, double Fourth);

/// <summary>
/// The inverse of G or M under the null fit, for all the families that are related alike. Matrices
/// are row-major.
/// </summary>
/// <remarks>
/// With P = Ω⁻¹, the inverse of G takes second moments S to PSP. M differs from G only where the
/// residuals and their squares meet, so Woodbury's identity gives its inverse from n × n matrices
/// too.
/// </remarks>
internal sealed class WorkingCovariance
{
    private readonly NullFit fit;
    private readonly int family;
    private readonly double third;
    private double[][]? spreadSlopes;

    public WorkingCovariance(NullFit fit, int family, HigherMoments? moments)
    {
        this.fit = fit;
        this.family = family;
        third = moments?.Third ?? 0;
        Count = fit.Model.Families[family].People.Length;
        Omega = fit.Model.Covariance(family, fit.Parameters);
        Precision = Cholesky.Inverse(Omega, Count)
            ?? throw new LinkageException(
                "NullModelFailed",
                $"The fitted covariance of '{fit.Model.Phenotypes.Name}' is singular. Look "
                    + "for twins with equal values, or fix -Heritability."
            );
        Correction = moments is { } higher ? CorrectionFor(higher) : null;
        Coupling = 1 / (fit.DegreesOfFreedom + Count + 2);
    }

    public int Count { get; }

    public double[] Omega { get; }

    public double[] Precision { get; }

    /// <summary>N, for M: the information is that of G, less v′Nv with v = ½ diag(PDP).</summary>
    public double[]? Correction { get; }

    /// <summary>
    /// c = 1/(ν + n + 2) for t residuals, or 0: the information is ½(1 − 2c) tr(PDPD) − ½c tr²(PD).
    /// </summary>
    public double Coupling { get; }

    /// <summary>
    /// The part of <see cref="ScoreCoefficients.NuisanceSlopes"/> that follows the design's
    /// coefficients.
    /// </summary>
    public double[][] SpreadSlopes =>
        spreadSlopes ??= [
            .. Enumerable
                .Range(fit.Model.Tail, fit.Model.NullCount - fit.Model.Tail)
                .Select(SpreadSlope),
        ];

    /// <summary>N = F − F(Q⁻¹ + F)⁻¹F, with Q = ½ P∘P and F = κ₄I − μ₃²P.</summary>
    /// <returns>Null when M is not positive definite, which is when Q⁻¹ + F is not.</returns>
    public double[]? CorrectionFor(HigherMoments moments)
    {
        int n = Count;
        double[] excess = new double[n * n];
        double[] squares = Array.ConvertAll(Precision, element => element * element / 2);
        if (Cholesky.Inverse(squares, n) is not { } total)
        {
            return null;
        }

        for (int i = 0; i < excess.Length; i++)
        {
            excess[i] =
                (i / n == i % n ? moments.Fourth : 0)
                - moments.Third * moments.Third * Precision[i];
            total[i] += excess[i];
        }

        if (Cholesky.Inverse(total, n) is not { } inverse)
        {
            return null;
        }

        double[] correction = SmallMatrix.Sandwich(excess, inverse, n);
        for (int i = 0; i < correction.Length; i++)
        {
            correction[i] = excess[i] - correction[i];
        }

        return correction;
    }

    /// <summary>
    /// The inverse of the working covariance applied to first and second moments; its second-moment
    /// part, as a matrix.
    /// </summary>
    public double[] Solve(ReadOnlySpan<double> first, double[] second)
    {
        int n = Count;
        if (Correction is null)
        {
            return SmallMatrix.Sandwich(Precision, second, n);
        }

        double[] adjusted = [.. second];
        double[] omega = SmallMatrix.Times(Precision, first);
        double[] squares = new double[n];
        for (int i = 0; i < n; i++)
        {
            adjusted[i * n + i] -= third * omega[i];
        }

        double[] gaussian = SmallMatrix.Sandwich(Precision, adjusted, n);
        for (int i = 0; i < n; i++)
        {
            squares[i] = gaussian[i * n + i] / 2;
        }

        for (int i = 0; i < n; i++)
        {
            adjusted[i * n + i] -= SmallMatrix.Dot(squares, Correction.AsSpan(i * n));
        }

        return SmallMatrix.Sandwich(Precision, adjusted, n);
    }

    /// <summary>
    /// The model's variance of W's element for two different people: the information when D is 1
    /// for that pair alone.
    /// </summary>
    public double VarianceOfWeight(int a, int b)
    {
        int n = Count;
        double[] p = Precision;
        double gaussian = p[a * n + a] * p[b * n + b] + p[a * n + b] * p[a * n + b];
        if (Correction is null)
        {
            return gaussian;
        }

        double[] v = [.. Enumerable.Range(0, n).Select(i => p[a * n + i] * p[b * n + i])];
        return gaussian - SmallMatrix.Dot(v, SmallMatrix.Times(Correction, v));
    }

    private double[] SpreadSlope(int parameter)
    {
        VarianceModel model = fit.Model;
        if (parameter < model.FirstVariance)
        {
            double nu = fit.DegreesOfFreedom;
            return Array.ConvertAll(Precision, element =>
                2 * nu * nu * Coupling / (nu + Count) * element
            );
        }

        double[] term = model.Matrices[family][parameter - model.FirstVariance];
        double[] slope = Solve(new double[Count], term);
        double trace = SmallMatrix.Dot(Precision, term);
        for (int i = 0; i < slope.Length; i++)
        {
            slope[i] = (1 - 2 * Coupling) * slope[i] - Coupling * trace * Precision[i];
        }

        return slope;
    }
}
