using System.Numerics.Tensors;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Scans.Quantitative;

/// <summary>The people of one family who have the trait and every covariate.</summary>
/// <param name="Index">The family's place in the study.</param>
/// <param name="People">Ascending indexes into the pedigree.</param>
/// <param name="Values">[k], standardised by <see cref="Phenotypes.Units"/>.</param>
/// <param name="Design">
/// [column × people + k]: the intercept, then the standardised covariates.
/// </param>
internal sealed record MeasuredFamily(int Index, int[] People, double[] Values, double[] Design)
{
    public int Count => People.Length;

    public ReadOnlySpan<double> Column(int column) => Design.AsSpan(column * Count, Count);

    /// <summary>y − Xβ.</summary>
    public double[] Residuals(ReadOnlySpan<double> coefficients)
    {
        double[] residuals = [.. Values];
        for (int column = 0, cell = 0; cell < Design.Length; column++)
        {
            for (int i = 0; i < residuals.Length; i++)
            {
                residuals[i] -= Design[cell++] * coefficients[column];
            }
        }

        return residuals;
    }
}

/// <summary>
/// How a column was standardised: its original value is Centre + Scale × the stored one.
/// </summary>
internal sealed record ColumnUnits(string Name, double Centre, double Scale);

/// <summary>
/// One trait and its covariates, checked and standardised so that no fit depends on their units.
/// </summary>
/// <param name="Columns">Those of the design; the first is the intercept.</param>
/// <param name="Families">Every family in which someone is measured, in the study's order.</param>
internal sealed record Phenotypes(
    Study Study,
    ColumnUnits Units,
    IReadOnlyList<ColumnUnits> Columns,
    IReadOnlyList<MeasuredFamily> Families
)
{
    // A column is redundant when those before it leave less than this share of its variance.
    private const double Unexplained = 1e-10;

    public string Name => Units.Name;

    public int PersonCount => Families.Sum(family => family.Count);

    /// <summary>By enough to matter, and by more than chance would give.</summary>
    public bool IsFarFromNormal
    {
        get
        {
            (_, double skewness, double kurtosis) = Moments();
            return Math.Abs(skewness) > Math.Max(0.5, 4 * Math.Sqrt(6.0 / PersonCount))
                || kurtosis > Math.Max(0.8, 4 * Math.Sqrt(24.0 / PersonCount));
        }
    }

    public static Phenotypes Of(Study study, int trait, QuantitativeOptions options, Work work)
    {
        string name = study.Traits[trait].Name;
        Covariate[] covariates =
        [
            .. options.Covariates.Select(covariate => Covariate.Named(study, covariate, trait)),
        ];
        int[][] people = ChoosePeople(study, trait, covariates, work);
        double[] values = Gather(study, people, (family, person) => family.Values[trait][person]);
        (string Name, double[] Values)[] design =
        [
            .. covariates.SelectMany(covariate =>
                covariate.Columns(Gather(study, people, covariate.ValueOf))
            ),
        ];
        if (values.Length < design.Length + 3)
        {
            throw new LinkageException(
                "TooFewPhenotypes",
                $"{Phrases.Count(values.Length, "person has", "people have")} "
                    + $"'{name}'{(covariates.Length > 0 ? " and every covariate" : "")}, and its "
                    + $"model needs at least {design.Length + 3}. The study has: "
                    + $"{study.DescribeTraits()}."
            );
        }

        values = options.Transform == TraitTransform.RankNormal ? RankNormal.Of(values) : values;
        ColumnUnits units = Standardise(name, values)
            ?? throw new LinkageException(
                "ConstantTrait",
                $"'{name}' has the same value in all {values.Length} people who are "
                    + $"analysed. The study has: {study.DescribeTraits()}."
            );
        ColumnUnits[] columns =
        [
            .. design.Select(column =>
                Standardise(column.Name, column.Values)
                ?? throw new LinkageException(
                    "CollinearCovariates",
                    $"The covariate '{column.Name}' has the same value in everyone who has "
                        + $"'{name}'. Leave it out. The study has: {study.DescribeTraits()}."
                )
            ),
        ];
        RefuseRedundancy(study, [.. design, (name, values)]);

        List<MeasuredFamily> families = [];
        for (int family = 0, first = 0; family < people.Length; first += people[family++].Length)
        {
            int n = people[family].Length;
            if (n > 0)
            {
                var matrix = new double[(1 + design.Length) * n];
                matrix.AsSpan(0, n).Fill(1);
                for (int column = 0; column < design.Length; column++)
                {
                    design[column].Values.AsSpan(first, n).CopyTo(matrix.AsSpan((column + 1) * n));
                }

                families.Add(
                    new MeasuredFamily(family, people[family], values[first..(first + n)], matrix)
                );
            }
        }

        return new Phenotypes(study, units, [new ColumnUnits("Mean", 0, 1), .. columns], families);
    }

    /// <summary>
    /// The same people with simulated values, in the order of the families, transformed as the real
    /// ones were.
    /// </summary>
    public Phenotypes WithDrawn(double[] values, TraitTransform transform)
    {
        double[] drawn = transform == TraitTransform.RankNormal ? RankNormal.Of(values) : values;
        List<MeasuredFamily> families = new(Families.Count);
        int first = 0;
        foreach (MeasuredFamily family in Families)
        {
            families.Add(family with { Values = drawn[first..(first + family.Count)] });
            first += family.Count;
        }

        return this with
        {
            Families = families,
        };
    }

    /// <summary>The coefficients of ordinary least squares, which ignores relatedness.</summary>
    public double[] LeastSquares()
    {
        int p = Columns.Count;
        double[] normal = new double[p * p];
        double[] coefficients = new double[p];
        foreach (MeasuredFamily family in Families)
        {
            for (int a = 0; a < p; a++)
            {
                coefficients[a] += SmallMatrix.Dot(family.Column(a), family.Values);
                for (int b = 0; b <= a; b++)
                {
                    normal[a * p + b] += SmallMatrix.Dot(family.Column(a), family.Column(b));
                }
            }
        }

        Cholesky.TryFactor(normal, p);
        Cholesky.Solve(normal, p, coefficients);
        return coefficients;
    }

    /// <summary>
    /// The variance, skewness and excess kurtosis of the least-squares residuals.
    /// </summary>
    public (double Variance, double Skewness, double Kurtosis) Moments()
    {
        double[] coefficients = LeastSquares();
        double second = 0;
        double third = 0;
        double fourth = 0;
        double count = PersonCount;
        foreach (MeasuredFamily family in Families)
        {
            foreach (double residual in family.Residuals(coefficients))
            {
                double square = residual * residual;
                second += square / count;
                third += square * residual / count;
                fourth += square * square / count;
            }
        }

        return (second, third / Math.Pow(second, 1.5), fourth / (second * second) - 3);
    }

    /// <summary>Warns when the trait does not suit a test that assumes normality.</summary>
    public void WarnIfNotNormal(Statistic statistic, string remedy, Work work)
    {
        if (IsFarFromNormal)
        {
            (_, double skewness, double kurtosis) = Moments();
            work.Warn(
                $"'{Name}' is not normal (skewness {skewness:0.00}, excess kurtosis "
                    + $"{kurtosis:0.00}), so the pointwise p-values of {statistic} may be too "
                    + $"small. Use {remedy}, or -Transform RankNormal."
            );
        }
    }

    private static double[] Gather(Study study, int[][] people, Func<Family, int, double> valueOf)
    {
        List<double> values = [];
        for (int family = 0; family < people.Length; family++)
        {
            foreach (int person in people[family])
            {
                values.Add(valueOf(study.Families[family], person));
            }
        }

        return [.. values];
    }

    private static int[][] ChoosePeople(Study study, int trait, Covariate[] covariates, Work work)
    {
        var people = new int[study.Families.Count][];
        List<string> incomplete = [];
        List<string> empty = [];
        for (int index = 0; index < people.Length; index++)
        {
            Family family = study.Families[index];
            int[] measured = family.Measured(trait);
            people[index] = measured;
            foreach (Covariate covariate in covariates)
            {
                people[index] = Array.FindAll(people[index], person =>
                    !double.IsNaN(covariate.ValueOf(family, person))
                );
            }

            if (people[index].Length < measured.Length)
            {
                incomplete.AddRange(
                    measured
                        .Except(people[index])
                        .Select(person => $"{family.Pedigree[person].Id} in family {family.Id}")
                );
            }
            else if (measured.Length == 0)
            {
                empty.Add(family.Id);
            }
        }

        string name = study.Traits[trait].Name;
        if (incomplete.Count > 0)
        {
            work.Warn(
                $"'{name}': left out {Phrases.Count(incomplete.Count, "person", "people")} "
                    + $"with a missing covariate: {Phrases.List(incomplete)}."
            );
        }

        if (empty.Count > 0 && empty.Count < people.Length)
        {
            work.Warn(
                $"'{name}': left out {Phrases.Families(empty.Count)} in which nobody is "
                    + $"measured: {Phrases.List(empty)}."
            );
        }

        return people;
    }

    /// <summary>
    /// Gives the values mean 0 and variance 1, in place. Null when they differ by no more than
    /// rounding.
    /// </summary>
    private static ColumnUnits? Standardise(string name, double[] values)
    {
        double centre = values.Sum(value => value / values.Length);
        double reach = values.Max(value => Math.Abs(value - centre));
        if (!(reach > 1e-11 * Math.Abs(centre)))
        {
            return null;
        }

        double scale =
            reach
            * Math.Sqrt(
                values.Average(value => (value - centre) / reach * ((value - centre) / reach))
            );
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = (values[i] - centre) / scale;
        }

        return new ColumnUnits(name, centre, scale);
    }

    /// <param name="columns">The covariates, then the trait, all centred.</param>
    private static void RefuseRedundancy(Study study, (string Name, double[] Values)[] columns)
    {
        double[] products =
        [
            .. columns.SelectMany(first =>
                columns.Select(second => TensorPrimitives.Dot<double>(first.Values, second.Values))
            ),
        ];
        int redundant = Cholesky.FactorLeading(products, columns.Length, Unexplained);
        if (redundant < columns.Length)
        {
            string relation =
                $"'{columns[redundant].Name}' is a linear function of "
                + $"{Phrases.List(columns[..redundant].Select(column => column.Name))}";
            throw redundant < columns.Length - 1
                ? new LinkageException(
                    "CollinearCovariates",
                    $"The covariate {relation}. Leave one of them out. The study has: "
                        + $"{study.DescribeTraits()}."
                )
                : new LinkageException(
                    "ConstantTrait",
                    $"{relation}, so no variance is left to analyse. The study has: "
                        + $"{study.DescribeTraits()}."
                );
        }
    }
}
