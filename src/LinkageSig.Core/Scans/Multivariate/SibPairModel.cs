using LinkageSig.Scans.Multivariate.RankOne;
using MathNet.Numerics.LinearAlgebra;

namespace LinkageSig.Scans.Multivariate;

/// <summary>
/// The information about a locus in fully informative sib pairs, as in Han and Chang's section 5.1.
/// </summary>
internal static class SibPairModel
{
    // Judged after scaling each trait to unit variance. Matrices are often typed in with a few
    // digits.
    private const double Rounding = 1e-6;

    /// <summary>
    /// The paper's model: heritability 0.4, and correlations of 0.1 in both G and E.
    /// </summary>
    public static RankOneMetric OfPaper(int traits)
    {
        double[][] Covariance(double variance) =>
            [
                .. Enumerable
                    .Range(0, traits)
                    .Select(p =>
                        Enumerable
                            .Range(0, traits)
                            .Select(q => p == q ? variance : variance / 10)
                            .ToArray()
                    ),
            ];
        return Of(Covariance(0.4), Covariance(0.6));
    }

    /// <summary>
    /// The information, for the combinations of traits that make G and E both diagonal. The null
    /// distribution is the same for any.
    /// </summary>
    public static RankOneMetric Of(double[][] polygenic, double[][] environmental)
    {
        // A pair's sum and difference are independent, with variances 1 ± r, where r is half the
        // heritability.
        double[] r =
        [
            .. Heritabilities(polygenic, environmental).Select(heritability => heritability / 2),
        ];
        double[] diagonal =
        [
            .. Packed
                .Pairs(r.Length)
                .Select(pair =>
                    (pair.P == pair.Q ? 1 : 2)
                    * (
                        1 / ((1 + r[pair.P]) * (1 + r[pair.Q]))
                        + 1 / ((1 - r[pair.P]) * (1 - r[pair.Q]))
                    )
                    / 16
                ),
        ];
        return new RankOneMetric(r.Length, CreateMatrix.DenseOfDiagonalArray(diagonal));
    }

    /// <summary>The eigenvalues of (G + E)⁻¹G.</summary>
    private static double[] Heritabilities(double[][] polygenic, double[][] environmental)
    {
        Matrix<double> g = Square(polygenic, "-Polygenic");
        Matrix<double> e = Square(environmental, "-Environmental");
        if (g.RowCount != e.RowCount)
        {
            throw new LinkageException(
                "MatrixSizeMismatch",
                $"-Polygenic has {Phrases.Count(g.RowCount, "row")} and -Environmental has "
                    + $"{e.RowCount}. Give each one row for every trait."
            );
        }

        Matrix<double> units = CreateMatrix.DenseOfDiagonalVector(
            (g.Diagonal().PointwiseAbs() + e.Diagonal().PointwiseAbs()).Map(
                variance => variance > 0 ? 1 / Math.Sqrt(variance) : 1,
                Zeros.Include
            )
        );
        g = Covariance(units * g * units, "-Polygenic");
        e = Covariance(units * e * units, "-Environmental");
        if (Eigenvalues(g + e).Min() < Rounding)
        {
            throw new LinkageException(
                "SingularCovariance",
                "-Polygenic + -Environmental is singular: one trait is constant, or a "
                    + "linear function of the others. Leave that trait out."
            );
        }

        Matrix<double> whitening = (g + e).Cholesky().Factor.Inverse();
        return
        [
            .. Eigenvalues((whitening * g).TransposeAndMultiply(whitening))
                .Select(share => Math.Clamp(share, 0, 1)),
        ];
    }

    private static Matrix<double> Square(double[][] rows, string name)
    {
        if (rows.Length == 0 || rows.Any(row => row.Length != rows.Length))
        {
            throw new LinkageException(
                "MatrixNotSquare",
                $"{name} must have as many numbers in each row as it has rows, as in {name} "
                    + "(0.4, 0.1), (0.1, 0.3)."
            );
        }

        if (rows.Length > RankOneCone.MaxOrder)
        {
            throw new LinkageException(
                "TooManyTraits",
                $"{name} has {rows.Length} rows, and the limit is {RankOneCone.MaxOrder} traits."
            );
        }

        return CreateMatrix.DenseOfRowArrays(rows);
    }

    private static Matrix<double> Covariance(Matrix<double> matrix, string name)
    {
        foreach (
            (int p, int q) in Packed
                .Pairs(matrix.RowCount)
                .Where(pair => Math.Abs(matrix[pair.P, pair.Q] - matrix[pair.Q, pair.P]) > Rounding)
        )
        {
            throw new LinkageException(
                "MatrixNotSymmetric",
                $"{name} is not symmetric: row {p + 1}, column {q + 1} differs from row "
                    + $"{q + 1}, column {p + 1}. Give the whole covariance matrix."
            );
        }

        // The first test keeps elements that would overflow away from the eigenvalue routine.
        return
            matrix.ForAll(element => Math.Abs(element) <= 1 + Rounding)
            && Eigenvalues(matrix).Min() >= -Rounding
            ? matrix
            : throw new LinkageException(
                "MatrixNotPositiveSemidefinite",
                $"{name} is not positive semi-definite: some combination of the traits "
                    + "would have a negative variance. Check that it holds covariances, not "
                    + "correlations, and that they were not rounded too far."
            );
    }

    private static IEnumerable<double> Eigenvalues(Matrix<double> matrix) =>
        matrix.Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real);
}
