using LinkageSig.Inheritance;
using LinkageSig.Pedigrees;
using LinkageSig.Scans.Quantitative;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace LinkageSig.Tests.Scans.Quantitative;

/// <summary>
/// One family at one position in the dense matrices of Chen, Broman and Liang: the slow twin of the
/// fast kernels.
/// </summary>
/// <remarks>
/// A vector of moments lists the residuals, then their squares, then their cross-products.
/// </remarks>
internal sealed class DenseFamily
{
    private readonly int n;
    private readonly (int I, int J)[] cells;
    private readonly Vector<double> values;
    private readonly FamilyIbd ibd;
    private readonly int position;
    private readonly int[] people;

    public DenseFamily(TraitSample sample, MeasuredFamily measured, int position)
    {
        Family = sample.Study.Families[measured.Index];
        n = measured.Count;
        people = measured.People;
        ibd = sample.Ibd.Families[measured.Index];
        this.position = position;
        values = CreateVector.Dense(measured.Values);
        Design = CreateMatrix.Dense(n, measured.Design.Length / n, measured.Design);
        cells =
        [
            .. Enumerable.Range(0, n).Select(i => (i, i)),
            .. Enumerable.Range(0, n).SelectMany(j => Enumerable.Range(0, j).Select(i => (i, j))),
        ];
        Matrix<double> Over(Func<int, int, double> element) =>
            CreateMatrix.Dense<double>(n, n, element);
        Kinship = Over((i, j) => 2 * Family.Pedigree.Kinship(people[i], people[j]));
        Fraternity = Over((i, j) => Family.Pedigree.BothShared(people[i], people[j]));
        Sharing = Over(
            (i, j) =>
                PairOf(i, j) is int pair and >= 0 ? ibd.Sharing[pair][position] : Kinship[i, j]
        );
        Both = Over(
            (i, j) =>
                PairOf(i, j) is int pair and >= 0 ? ibd.Both![pair][position] : Fraternity[i, j]
        );
        Identity = CreateMatrix.DenseIdentity<double>(n);
        Ones = Over((_, _) => 1);
    }

    public Family Family { get; }

    public Matrix<double> Design { get; }

    public Matrix<double> Identity { get; }

    public Matrix<double> Ones { get; }

    /// <summary>2Φ.</summary>
    public Matrix<double> Kinship { get; }

    public Matrix<double> Fraternity { get; }

    public Matrix<double> Sharing { get; }

    public Matrix<double> Both { get; }

    public int VaryingPairs => cells.Count(cell => PairOf(cell.I, cell.J) >= 0);

    /// <summary>Dᵃ.</summary>
    public Vector<double> Linkage => Moments(Sharing - Kinship);

    public Vector<double> Residuals(IEnumerable<double> parameters) =>
        values - Design * CreateVector.DenseOfEnumerable(parameters.Take(Design.ColumnCount));

    public Vector<double> Moments(Matrix<double> second, Vector<double>? first = null) =>
        CreateVector.DenseOfEnumerable([
            .. first ?? CreateVector.Dense<double>(n),
            .. cells.Select(cell => second[cell.I, cell.J]),
        ]);

    public Vector<double> S(Vector<double> residuals, Matrix<double> omega) =>
        Moments(residuals.OuterProduct(residuals) - omega, residuals);

    /// <summary>
    /// A column for each term of the covariance, then one for each of the design.
    /// </summary>
    public Matrix<double> D(params Matrix<double>[] terms) =>
        CreateMatrix.DenseOfColumnVectors([
            .. terms.Select(term => Moments(term)),
            .. Design.EnumerateColumns().Select(column => Moments(0 * Identity, column)),
        ]);

    /// <summary>M of equation (9), which is G when both moments are 0.</summary>
    public Matrix<double> Working(Matrix<double> omega, double third = 0, double fourth = 0) =>
        CreateMatrix.Dense<double>(n + cells.Length, n + cells.Length, (a, b) =>
        {
            if (a < n || b < n)
            {
                return a < n && b < n ? omega[a, b]
                    : Math.Abs(a - b) == n ? third
                    : 0;
            }

            (int u, int v) = cells[a - n];
            (int l, int m) = cells[b - n];
            return omega[u, l] * omega[v, m]
                + omega[u, m] * omega[v, l]
                + (a == b && u == v ? fourth : 0);
        });

    /// <summary>
    /// The middle matrix of (7), or with <paramref name="identity"/> that of (8).
    /// </summary>
    public Matrix<double> SharingCovariance(bool identity) =>
        CreateMatrix.Dense<double>(n + cells.Length, n + cells.Length, (a, b) =>
        {
            int first = a < n ? -1 : PairOf(cells[a - n].I, cells[a - n].J);
            int second = b < n ? -1 : PairOf(cells[b - n].I, cells[b - n].J);
            return first < 0 || second < 0 ? 0
                : identity ? (a == b ? 1 : 0)
                : ibd.ImputedCovariance![Pedigree.PairIndex(first, second)][position];
        });

    /// <summary>Normal, or t when ν is finite.</summary>
    public double LogLikelihood(
        Vector<double> residuals,
        Matrix<double> omega,
        double nu = double.PositiveInfinity
    )
    {
        var factor = omega.Cholesky();
        double distance = residuals * factor.Solve(residuals);
        return double.IsInfinity(nu)
            ? -(factor.DeterminantLn + distance + n * Math.Log(2 * Math.PI)) / 2
            : SpecialFunctions.GammaLn((nu + n) / 2)
                - SpecialFunctions.GammaLn(nu / 2)
                - (
                    n * Math.Log(nu * Math.PI)
                    + factor.DeterminantLn
                    + (nu + n) * Math.Log(1 + distance / nu)
                ) / 2;
    }

    private int PairOf(int i, int j) =>
        ((List<(int, int)>)ibd.Pairs).IndexOf((people[Math.Min(i, j)], people[Math.Max(i, j)]));
}
