using LinkageSig.Numerics;
using LinkageSig.Scans.Multivariate.RankOne;
using MathNet.Numerics.LinearAlgebra;

namespace LinkageSig.Tests.Scans.Multivariate.RankOne;

/// <summary>Han and Chang's section 5.1, done literally.</summary>
internal static class RankOneOracle
{
    public static Matrix<double> Wishart(int order, int degrees, RandomStream random)
    {
        Matrix<double> normals = CreateMatrix.Dense<double>(order, degrees, (_, _) =>
            random.NextNormal()
        );
        return normals.TransposeAndMultiply(normals) / degrees;
    }

    /// <summary>The derivative of a symmetric matrix in each of its packed elements.</summary>
    public static Matrix<double>[] Basis(int order) =>
        [
            .. Packed
                .Pairs(order)
                .Select(pair =>
                    CreateMatrix.Dense<double>(order, order, (p, q) =>
                        (p, q) == pair || (q, p) == pair ? 1 : 0
                    )
                ),
        ];

    public static Matrix<double> TracesOfProducts(Matrix<double>[] terms) =>
        CreateMatrix.DenseOfRowArrays(terms.Select(term => term.ToRowMajorArray()))
        * CreateMatrix.DenseOfColumnArrays(terms.Select(term => term.ToColumnMajorArray()));

    /// <summary>
    /// Step 1: equation (5) for all 3m parameters, averaged over IBD, inverted; then the inverse of
    /// the locus's block.
    /// </summary>
    public static Matrix<double> SibPairInformation(Matrix<double> g, Matrix<double> e)
    {
        static Matrix<double> Pair(double shared) =>
            CreateMatrix.DenseOfRowArrays([1, shared], [shared, 1.0]);
        Matrix<double>[] basis = Basis(g.RowCount);
        Matrix<double> precision = (
            Pair(0.5).KroneckerProduct(g) + Pair(0).KroneckerProduct(e)
        ).Inverse();
        Matrix<double> information = CreateMatrix.Dense<double>(3 * basis.Length, 3 * basis.Length);
        foreach (double sharing in new[] { 0, 0.5, 0.5, 1 })
        {
            Matrix<double>[] terms =
            [
                .. new[] { sharing, 0.5, 0 }.SelectMany(shared =>
                    basis.Select(b => precision * Pair(shared).KroneckerProduct(b))
                ),
            ];
            information += TracesOfProducts(terms) / 8;
        }

        return information.Inverse().SubMatrix(0, basis.Length, 0, basis.Length).Inverse();
    }

    /// <summary>(b′u)₊² / b′Ib, for b the packed aa′.</summary>
    public static double Value(double[] information, double[] score, double[] a)
    {
        Span<double> b = stackalloc double[score.Length];
        for (int p = 0, next = 0; p < a.Length; p++)
        {
            for (int q = 0; q <= p; q++)
            {
                b[next++] = a[p] * a[q];
            }
        }

        double numerator = SmallMatrix.Dot(b, score);
        double denominator = 0;
        for (int i = 0; i < b.Length; i++)
        {
            denominator += b[i] * SmallMatrix.Dot(b, information.AsSpan(i * b.Length));
        }

        return numerator > 0 ? numerator * numerator / denominator : 0;
    }

    /// <summary>
    /// Covers the sphere with directions, then refines the best by a pattern search that uses no
    /// derivative.
    /// </summary>
    public static double Search(
        double[] information,
        double[] score,
        int order,
        int directions,
        RandomStream random
    ) =>
        Enumerable
            .Range(0, directions)
            .Select(_ => CreateVector.Dense(order, _ => random.NextNormal()).Normalize(2).AsArray())
            .OrderByDescending(a => Value(information, score, a))
            .Take(8)
            .Max(a => Refine(information, score, a));

    private static double Refine(double[] information, double[] score, double[] a)
    {
        double best = Value(information, score, a);
        double step = 0.1;
        for (int round = 0; round < 1000 && step > 1e-5; round++)
        {
            double before = best;
            for (int move = 0; move < 2 * a.Length; move++)
            {
                double kept = a[move / 2];
                a[move / 2] += move % 2 == 0 ? step : -step;
                double value = Value(information, score, a);
                (best, a[move / 2]) = value > best ? (value, a[move / 2]) : (best, kept);
            }

            step /= best > before ? 1 : 2;
        }

        return best;
    }
}
