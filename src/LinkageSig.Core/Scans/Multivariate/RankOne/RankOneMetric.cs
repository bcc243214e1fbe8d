using System.Runtime.CompilerServices;
using LinkageSig.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace LinkageSig.Scans.Multivariate.RankOne;

/// <summary>
/// The information I for the elements of A = aa′, in loadings c = T⁻¹a that make Q(c) = vec(aa′)′ I
/// vec(aa′) nearly |c|⁴.
/// </summary>
/// <remarks>
/// Whitened scores are in <see cref="Packed"/>'s isometric form. When Q is exactly |c|⁴, the
/// maximum is an eigenvalue problem.
/// </remarks>
internal sealed class RankOneMetric
{
    private const int MaxBalancingRounds = 12;

    // Eigenvalues below this share of the largest are rounding error. It is also the ridge that
    // keeps Q positive.
    private const double Negligible = 1e-10;

    private const double NegligibleVariance = 1e-14;

    // Allows for the error in a climb's last point.
    private const double Slack = 1e-7;

    private readonly (int P, int Q)[] pairs;
    private readonly DenseMap toStandardLoadings;
    private readonly DenseMap contraction;
    private readonly DenseMap whitenedInformation;

    /// <param name="information">For the packed elements of A; not all zero.</param>
    public RankOneMetric(int order, Matrix<double> information)
    {
        Order = order;
        pairs = Packed.Pairs(order);
        double[] diagonal =
        [
            .. Enumerable
                .Range(0, order)
                .Select(p => information[Packed.Index(p, p), Packed.Index(p, p)]),
        ];
        Loadings = CreateMatrix.DenseOfDiagonalArray(
            Array.ConvertAll(diagonal, element => element > 0 ? Math.Pow(element, -0.25) : 1)
        );
        Matrix<double> whitened;
        for (int round = 0; ; round++)
        {
            Whitening = WhiteningOf(Loadings);
            whitened = (Whitening * information).TransposeAndMultiply(Whitening);
            if (round == MaxBalancingRounds || Rebalancing(whitened) is not { } correction)
            {
                break;
            }

            Loadings *= correction;
        }

        toStandardLoadings = new DenseMap(
            CreateMatrix.DenseOfDiagonalArray(
                Array.ConvertAll(diagonal, element => Math.Pow(Math.Max(0, element), 0.25))
            ) * Loadings
        );
        Evd<double> eigen = whitened.Evd(Symmetricity.Symmetric);
        double[] values = [.. eigen.EigenValues.Select(value => value.Real)];
        Largest = values.Max();
        Smallest = Math.Max(0, values.Min());
        int[] kept =
        [
            .. Enumerable.Range(0, values.Length).Where(i => values[i] > Negligible * Largest),
        ];
        Root = CreateMatrix.Dense<double>(pairs.Length, kept.Length, (row, i) =>
            eigen.EigenVectors[row, kept[i]] * Math.Sqrt(values[kept[i]])
        );
        InverseRoot = CreateMatrix.Dense<double>(kept.Length, pairs.Length, (i, column) =>
            Root[column, i] / values[kept[i]]
        );
        whitenedInformation = new DenseMap(whitened);
        contraction = Contraction(
            whitened + CreateMatrix.DenseDiagonal(pairs.Length, Negligible * Largest)
        );
    }

    public int Order { get; }

    /// <summary>T.</summary>
    public Matrix<double> Loadings { get; }

    /// <summary>Turns the score for the packed elements of A into a whitened one.</summary>
    public Matrix<double> Whitening { get; }

    /// <summary>
    /// Turns independent standard normals, as many as the rank, into a whitened score.
    /// </summary>
    public Matrix<double> Root { get; }

    public Matrix<double> InverseRoot { get; }

    /// <summary>A lower bound of Q on the unit sphere.</summary>
    public double Smallest { get; }

    /// <summary>An upper bound of Q on the unit sphere.</summary>
    public double Largest { get; }

    /// <summary>
    /// Han and Chang's ν: how many of the variances aₚ² are positive at these c. Each is measured
    /// in its own standard errors, and a negligible share of their sum counts as 0.
    /// </summary>
    public int PositiveVariances(ReadOnlySpan<double> c)
    {
        Span<double> loadings = stackalloc double[toStandardLoadings.PaddedRows];
        toStandardLoadings.Apply(c, loadings);
        double least = NegligibleVariance * SmallMatrix.Dot(loadings, loadings);
        int count = 0;
        foreach (double loading in loadings)
        {
            count += loading * loading > least ? 1 : 0;
        }

        return count;
    }

    /// <summary>
    /// Writes the matrix M for which Q = c′Mc, its gradient is 4Mc, and its Hessian is 12M.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Contract(ReadOnlySpan<double> c, Span<double> matrix)
    {
        Span<double> products = stackalloc double[pairs.Length];
        Span<double> packed = stackalloc double[contraction.PaddedRows];
        for (int j = 0; j < products.Length; j++)
        {
            products[j] = c[pairs[j].P] * c[pairs[j].Q];
        }

        contraction.Apply(products, packed);
        for (int j = 0; j < products.Length; j++)
        {
            (int p, int q) = pairs[j];
            matrix[p * Order + q] = matrix[q * Order + p] = packed[j];
        }
    }

    /// <summary>
    /// Whether a stationary point c of f = 2c′Sc − Q(c) is provably the global maximum. False
    /// proves nothing.
    /// </summary>
    /// <remarks>
    /// The residual R = S − I(cc′) has Rc = 0. With μ the smallest eigenvalue of I, and y the part
    /// of any x that is orthogonal to c, f(x) − f(c) ≤ 2y′Ry − μ|xx′ − cc′|² ≤ 2y′(R − μ|c|²)y. So
    /// it is enough that μ|c|² bounds R's eigenvalues.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool ProvesGlobal(ReadOnlySpan<double> whitened, ReadOnlySpan<double> c)
    {
        Span<double> product = stackalloc double[pairs.Length];
        Span<double> residual = stackalloc double[whitenedInformation.PaddedRows];
        Packed.IsometricProduct(c, c, product);
        whitenedInformation.Apply(product, residual);
        for (int j = 0; j < product.Length; j++)
        {
            residual[j] = whitened[j] - residual[j];
        }

        return Packed.EigenvaluesAreBelow(
            residual,
            Order,
            (Smallest + Slack * Largest) * SmallMatrix.Dot(c, c)
        );
    }

    private static double Tensor(Matrix<double> whitened, int p, int q, int r, int s) =>
        whitened[Packed.Index(p, q), Packed.Index(r, s)]
        / (Packed.Weight(p, q) * Packed.Weight(r, s));

    private Matrix<double> WhiteningOf(Matrix<double> t) =>
        CreateMatrix.Dense<double>(pairs.Length, pairs.Length, (row, column) =>
        {
            (int r, int s) = pairs[row];
            (int p, int q) = pairs[column];
            return Packed.Weight(r, s) * (t[p, r] * t[q, s] + t[p, s] * t[q, r]) / 2;
        });

    /// <summary>
    /// The change of loadings that brings the tensor's partial trace toward the identity, or null
    /// once it is close.
    /// </summary>
    private Matrix<double>? Rebalancing(Matrix<double> whitened)
    {
        Matrix<double> trace = CreateMatrix.Dense<double>(Order, Order, (p, r) =>
            Enumerable.Range(0, Order).Sum(q => Tensor(whitened, p, q, r, q)) * 2 / (Order + 1)
        );
        Evd<double> eigen = trace.Evd(Symmetricity.Symmetric);
        double[] values = [.. eigen.EigenValues.Select(value => value.Real)];
        double largest = values.Max();

        // A power of −1/2 would be exact for a Kronecker product, but oscillates when the traits
        // inform separately.
        if (values.Min() > 0.97 * largest)
        {
            return null;
        }

        double[] scales = Array.ConvertAll(values, value =>
            Math.Pow(value > Negligible * largest ? value : largest, -0.4)
        );
        return eigen.EigenVectors * CreateMatrix.DenseOfDiagonalArray(scales);
    }

    private DenseMap Contraction(Matrix<double> whitened) =>
        new(CreateMatrix.Dense<double>(pairs.Length, pairs.Length, (row, column) =>
            {
                (int p, int q) = pairs[row];
                (int r, int s) = pairs[column];
                return (
                        Tensor(whitened, p, q, r, s)
                        + Tensor(whitened, p, r, q, s)
                        + Tensor(whitened, p, s, q, r)
                    )
                    / 3
                    * (r == s ? 1 : 2);
            }));
}
