using LinkageSig.Inheritance;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Tests.Scans.Multivariate.RankOne;
using MathNet.Numerics.LinearAlgebra;

namespace LinkageSig.Tests.Scans.Multivariate;

/// <summary>
/// Model (1) written out with dense matrices, in the traits' own units, with a mean and an age
/// effect for each trait.
/// </summary>
internal sealed class JointOracle
{
    private readonly int k;
    private readonly Unit[] units;

    public JointOracle(JointSample sample, int position = 0)
    {
        k = sample.TraitCount;
        units =
        [
            .. sample
                .Study.Families.Select(
                    (family, f) => UnitOf(family, sample.Data.Ibd!.Families[f], position)
                )
                .OfType<Unit>(),
        ];
    }

    /// <summary>
    /// The highest log-likelihood that a generic optimiser finds from random starts, with the
    /// covariances there.
    /// </summary>
    public (double LogLikelihood, Matrix<double>[] Covariances) Maximise(bool withLocus, int starts)
    {
        RandomStream random = new(1);
        Matrix<double>[] Covariances(Vector<double> x) =>
            [
                .. Factors(x)
                    .Select(
                        (factor, i) =>
                            i > 0 || withLocus
                                ? factor.TransposeAndMultiply(factor)
                                : 0 * factor * factor.Transpose()
                    ),
            ];
        (double, Vector<double>) Objective(Vector<double> x)
        {
            (double value, Matrix<double>[][] slopes) = Evaluate(Covariances(x));
            IEnumerable<double> gradient = Factors(x)
                .SelectMany(
                    (factor, i) =>
                        (
                            slopes
                                .Select(family => family[i])
                                .Aggregate((sum, slope) => sum + slope)
                            * factor
                            * (i > 0 || withLocus ? 2 : 0)
                        ).AsColumnMajorArray()
                );
            return (value, CreateVector.DenseOfEnumerable(gradient));
        }

        return Enumerable
            .Range(0, starts)
            .Select(_ =>
                Ascend(Objective, CreateVector.Dense(k + 2 * k * k, _ => 0.5 * random.NextNormal()))
            )
            .Select(x => (Evaluate(Covariances(x)).LogLikelihood, Covariances(x)))
            .MaxBy(fit => fit.LogLikelihood);
    }

    /// <summary>
    /// Each family's efficient score for A, and its information, by equation (5) over all 3m
    /// parameters.
    /// </summary>
    public (Vector<double>[] Scores, Matrix<double> Information) EfficientScores(
        Matrix<double>[] covariances
    )
    {
        Matrix<double>[] basis = RankOneOracle.Basis(k);
        int m = basis.Length;
        Matrix<double> information = CreateMatrix.Dense<double>(3 * m, 3 * m);
        foreach (Unit unit in units)
        {
            Matrix<double> precision = Covariance(unit, covariances).Inverse();
            Matrix<double>[] terms =
            [
                .. Enumerable
                    .Range(0, 3)
                    .SelectMany(part =>
                        basis.Select(element => precision * Term(unit, part, element))
                    ),
            ];
            information += RankOneOracle.TracesOfProducts(terms) / 2;
        }

        Matrix<double> inverse = information.Inverse();
        Matrix<double> efficient = inverse.SubMatrix(0, m, 0, m).Inverse();
        Matrix<double> projection = efficient * inverse.SubMatrix(0, m, 0, 3 * m);
        return (
            [
                .. Evaluate(covariances)
                    .Slopes.Select(slopes =>
                        projection
                        * CreateVector.DenseOfEnumerable(
                            slopes.SelectMany(slope =>
                                basis.Select(element => (slope * element).Trace())
                            )
                        )
                    ),
            ],
            efficient
        );
    }

    /// <summary>BFGS with step halving.</summary>
    private static Vector<double> Ascend(
        Func<Vector<double>, (double Value, Vector<double> Gradient)> objective,
        Vector<double> x
    )
    {
        (double value, Vector<double> gradient) = objective(x);
        Matrix<double> identity = CreateMatrix.DenseIdentity<double>(x.Count);
        Matrix<double> inverse = identity / 100;
        for (double length = 1; length > 1e-9 && gradient.L2Norm() > 1e-5; )
        {
            Vector<double> move = inverse * gradient * length;
            (double next, Vector<double> nextGradient) = objective(x + move);
            if (!(next > value))
            {
                length /= 4;
                continue;
            }

            Vector<double> change = gradient - nextGradient;
            if (move * change > 0)
            {
                Matrix<double> left = identity - move.OuterProduct(change) / (move * change);
                inverse =
                    left * inverse * left.Transpose() + move.OuterProduct(move) / (move * change);
            }

            x = x + move;
            value = next;
            gradient = nextGradient;
            length = 1;
        }

        return x;
    }

    private static Matrix<double> Term(Unit unit, int part, Matrix<double> traits) =>
        unit.People[part]
            .MapIndexed(
                (i, j, people) => people * traits[unit.Traits[i], unit.Traits[j]],
                Zeros.Include
            );

    private static Matrix<double> Covariance(Unit unit, Matrix<double>[] covariances) =>
        Term(unit, 0, covariances[0])
        + Term(unit, 1, covariances[1])
        + Term(unit, 2, covariances[2]);

    private Matrix<double>[] Factors(Vector<double> x) =>
        [
            x.SubVector(0, k).ToColumnMatrix(),
            CreateMatrix.Dense(k, k, x.SubVector(k, k * k).AsArray()),
            CreateMatrix.Dense(k, k, x.SubVector(k + k * k, k * k).AsArray()),
        ];

    /// <summary>
    /// With the means at their generalised least-squares estimates. Slopes are [family][A, G, E].
    /// </summary>
    private (double LogLikelihood, Matrix<double>[][] Slopes) Evaluate(Matrix<double>[] covariances)
    {
        Matrix<double>[] precisions =
        [
            .. units.Select(unit => Covariance(unit, covariances).Inverse()),
        ];
        Vector<double> means = units
            .Select((unit, f) => unit.Design.Transpose() * precisions[f] * unit.Design)
            .Aggregate((sum, term) => sum + term)
            .Solve(
                units
                    .Select((unit, f) => unit.Values * precisions[f] * unit.Design)
                    .Aggregate((sum, term) => sum + term)
            );
        double logLikelihood = 0;
        var slopes = new Matrix<double>[units.Length][];
        foreach ((int f, Unit unit) in units.Index())
        {
            Vector<double> residuals = unit.Values - unit.Design * means;
            Vector<double> weighted = precisions[f] * residuals;
            logLikelihood += (Math.Log(precisions[f].Determinant()) - weighted * residuals) / 2;
            Matrix<double> surprise = weighted.OuterProduct(weighted) - precisions[f];
            Matrix<double> traitOf = CreateMatrix.Dense<double>(residuals.Count, k, (row, trait) =>
                unit.Traits[row] == trait ? 1 : 0
            );
            slopes[f] =
            [
                .. unit.People.Select(people =>
                    traitOf.Transpose() * surprise.PointwiseMultiply(people) * traitOf / 2
                ),
            ];
        }

        return (logLikelihood, slopes);
    }

    private Unit? UnitOf(Family family, FamilyIbd ibd, int position)
    {
        (int Trait, int Person)[] rows =
        [
            .. Enumerable
                .Range(0, k)
                .SelectMany(trait => family.Measured(trait).Select(person => (trait, person))),
        ];
        Matrix<double> Among(Func<int, int, double> value) =>
            CreateMatrix.Dense<double>(rows.Length, rows.Length, (i, j) =>
                value(rows[i].Person, rows[j].Person)
            );
        return rows.Length == 0
            ? null
            : new Unit(
                [.. rows.Select(row => row.Trait)],
                CreateVector.Dense(rows.Length, i => family.Values[rows[i].Trait][rows[i].Person]),
                CreateMatrix.Dense<double>(rows.Length, 2 * k, (i, c) => c / 2 != rows[i].Trait ? 0
                    : c % 2 == 0 ? 1
                    : family.Values[k][rows[i].Person]),
                [
                    Among((i, j) => ibd.Sharing[Pedigree.PairIndex(i, j)][position]),
                    Among((i, j) => 2 * family.Pedigree.Kinship(i, j)),
                    Among((i, j) => i == j ? 1 : 0),
                ]
            );
    }

    /// <param name="People">Π, 2Φ and I, with a row for each measured value.</param>
    private sealed record Unit(
        int[] Traits,
        Vector<double> Values,
        Matrix<double> Design,
        Matrix<double>[] People
    );
}
