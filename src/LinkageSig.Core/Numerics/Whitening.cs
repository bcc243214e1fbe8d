using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace LinkageSig.Numerics;

/// <summary>
/// A map T with |Tu|² = u′V⁻u. It has one row for each direction in which V is not zero.
/// </summary>
internal sealed class Whitening
{
    // Scores are single precision, so a smaller eigenvalue of their correlation matrix is rounding.
    private const double RankTolerance = 1e-7;

    private readonly double[] rows;

    public Whitening(ReadOnlySpan<double> variance, int dimension)
    {
        Dimension = dimension;
        var scales = new double[dimension];
        for (int i = 0; i < dimension; i++)
        {
            double own = variance[i * dimension + i];
            scales[i] = own > 0 ? 1 / Math.Sqrt(own) : 0;
        }

        rows =
            dimension > 1 ? FromCorrelation(variance, scales)
            : scales[0] > 0 ? scales
            : [];
        Rank = rows.Length / dimension;
    }

    public int Dimension { get; }

    public int Rank { get; }

    /// <summary>Writes Tu, and returns its squared length.</summary>
    public double Apply(ReadOnlySpan<double> score, Span<double> white)
    {
        double squaredLength = 0;
        for (int row = 0, entry = 0; row < Rank; row++)
        {
            double sum = 0;
            for (int i = 0; i < Dimension; i++)
            {
                sum += rows[entry++] * score[i];
            }

            white[row] = sum;
            squaredLength += sum * sum;
        }

        return squaredLength;
    }

    // Working on correlations keeps the rank free of the components' units.
    private static double[] FromCorrelation(ReadOnlySpan<double> variance, double[] scales)
    {
        int dimension = scales.Length;
        Matrix<double> correlation = Matrix<double>.Build.Dense(dimension, dimension);
        for (int i = 0; i < dimension; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                correlation[i, j] = correlation[j, i] =
                    variance[i * dimension + j] * scales[i] * scales[j];
            }
        }

        Evd<double> eigen = correlation.Evd(Symmetricity.Symmetric);
        List<double> rows = [];
        for (int axis = 0; axis < dimension; axis++)
        {
            double value = eigen.D[axis, axis];
            for (int i = 0; value > RankTolerance && i < dimension; i++)
            {
                rows.Add(eigen.EigenVectors[i, axis] * scales[i] / Math.Sqrt(value));
            }
        }

        return [.. rows];
    }
}
