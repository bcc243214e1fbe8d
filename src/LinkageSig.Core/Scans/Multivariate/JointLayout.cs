using LinkageSig.Scans.Multivariate.RankOne;

namespace LinkageSig.Scans.Multivariate;

/// <summary>
/// Where the parameters θ of Σ = (Π − 2Φ) ⊗ A + 2Φ ⊗ H + I ⊗ E lie: the packed A, H and E, then the
/// coefficients of the means.
/// </summary>
/// <remarks>
/// This is Han and Chang's model (1) with H = G + A, in which A is nearly orthogonal to the rest.
/// </remarks>
internal sealed record JointLayout(int Traits, int Coefficients)
{
    /// <summary>The number of parameters in each matrix. Those of A come first.</summary>
    public int Elements { get; } = Packed.Length(Traits);

    public int Heritable => Elements;

    public int Environmental => 2 * Elements;

    public int Means => 3 * Elements;

    public int Count => Means + Coefficients;

    /// <summary>A weighted sum of A, H and E, row-major.</summary>
    public double[] Matrix(
        ReadOnlySpan<double> theta,
        double locus,
        double heritable,
        double environmental
    )
    {
        var matrix = new double[Traits * Traits];
        for (int i = 0; i < matrix.Length; i++)
        {
            int j = Packed.Index(i / Traits, i % Traits);
            matrix[i] =
                locus * theta[j]
                + heritable * theta[Heritable + j]
                + environmental * theta[Environmental + j];
        }

        return matrix;
    }
}
