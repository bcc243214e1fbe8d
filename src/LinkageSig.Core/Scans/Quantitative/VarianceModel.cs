using LinkageSig.Numerics;

namespace LinkageSig.Scans.Quantitative;

/// <summary>
/// The parts of the covariance under no linkage, whose matrices are I, 2Φ, Δ and all ones.
/// </summary>
internal enum VarianceTerm
{
    Residual,
    Polygenic,
    PolygenicDominance,
    SharedEnvironment,
}

/// <summary>
/// Ω = Σ θ K for one trait's measured people: its terms, and the constraints on its parameters.
/// </summary>
/// <remarks>
/// The parameters are the design's coefficients, then 1/ν for t residuals, then the variances of
/// <see cref="Terms"/>. A fit at a locus appends its additive variance, and perhaps its dominance
/// variance.
/// </remarks>
/// <param name="Families">
/// In the order of <see cref="Phenotypes.Families"/>, as is <paramref name="Matrices"/>.
/// </param>
/// <param name="FirstAlike">
/// [family]: the first family whose matrices are the same, so that what depends on them alone is
/// computed once.
/// </param>
/// <param name="Matrices">[family][term].</param>
/// <param name="Population">In standardised units.</param>
internal sealed record VarianceModel(
    Phenotypes Phenotypes,
    Relatives[] Families,
    int[] FirstAlike,
    VarianceTerm[] Terms,
    double[][][] Matrices,
    Population Population,
    TraitTransform Transform
)
{
    public const double MostDegreesOfFreedom = 1000;

    /// <summary>Each family is multivariate t, with Ω as its scale matrix.</summary>
    public bool IsStudent { get; init; }

    /// <summary>The place of 1/ν, when there is one.</summary>
    public int Tail => Phenotypes.Columns.Count;

    public int FirstVariance => Tail + (IsStudent ? 1 : 0);

    public int NullCount => FirstVariance + Terms.Length;

    /// <summary>
    /// Takes the terms that were asked for, less any that the pedigrees cannot tell from the
    /// others.
    /// </summary>
    public static VarianceModel Of(
        Phenotypes phenotypes,
        QuantitativeOptions options,
        Population population,
        Work work
    )
    {
        Relatives[] families = Relatives.Of(phenotypes);
        List<VarianceTerm> terms = [VarianceTerm.Residual, VarianceTerm.Polygenic];
        if (options.PolygenicDominance)
        {
            Relatives.RefuseInbred(families, "-PolygenicDominance");
            terms.Add(VarianceTerm.PolygenicDominance);
        }

        if (options.SharedEnvironment)
        {
            terms.Add(VarianceTerm.SharedEnvironment);
        }

        int[] firstAlike = FindAlike(families, options.PolygenicDominance);
        int[] distinct = [.. firstAlike.Distinct()];
        List<double[][]> matrices =
        [
            .. terms.Select(term =>
                Array.ConvertAll(distinct, family => MatrixOf(term, families[family]))
            ),
        ];
        int redundant = FirstRedundant(matrices, population);
        while (redundant < terms.Count)
        {
            if (terms[redundant] == VarianceTerm.Polygenic)
            {
                throw new LinkageException(
                    "NoInformativeFamilies",
                    $"No two relatives both have '{phenotypes.Name}', so nothing can be "
                        + "said of its inheritance."
                );
            }

            work.Warn(
                $"'{phenotypes.Name}': the measured relatives are of too few kinds to tell "
                    + $"-{terms[redundant]} from the other variances, so the model leaves it out."
            );
            terms.RemoveAt(redundant);
            matrices.RemoveAt(redundant);
            redundant = FirstRedundant(matrices, population);
        }

        (_, double centre, double scale) = phenotypes.Units;
        WarnIfFarFromSample(phenotypes, population, work);
        double[][][] byKind =
        [
            .. distinct.Select((_, kind) => matrices.Select(term => term[kind]).ToArray()),
        ];
        return new VarianceModel(
            phenotypes,
            families,
            firstAlike,
            [.. terms],
            Array.ConvertAll(firstAlike, first => byKind[Array.BinarySearch(distinct, first)]),
            population with
            {
                Mean = (population.Mean - centre) / scale,
                Variance = population.Variance / scale / scale,
            },
            options.Transform
        );
    }

    /// <summary>
    /// Variances are not negative, ν lies between 1 and its cap, and the population's values stay
    /// as they start.
    /// </summary>
    public Constraints ConstraintsWith(int locusTerms)
    {
        double[] Each(Func<int, double> value) =>
            [.. Enumerable.Range(0, NullCount + locusTerms).Select(value)];
        List<double[]> held = [];
        if (Population.Mean is not null)
        {
            held.Add(Each(i => i == 0 ? 1 : 0));
        }

        if (Population.Variance is not null)
        {
            held.Add(Each(i => i >= FirstVariance ? 1 : 0));
        }

        if (Population.Heritability is double heritability)
        {
            // The polygenes and the locus together keep their share of the total variance.
            double Heritable(int i) => i == FirstVariance + 1 || i == NullCount ? 1 : 0;
            held.Add(Each(i => i >= FirstVariance ? Heritable(i) - heritability : 0));
        }

        double[] lower = Each(i => i < Tail ? double.NegativeInfinity : 0);
        double[] upper = Each(_ => double.PositiveInfinity);
        if (IsStudent)
        {
            lower[Tail] = 1 / MostDegreesOfFreedom;
            upper[Tail] = 1;
        }

        return new Constraints(lower, upper, held);
    }

    public VarianceModel With(Func<Phenotypes, Phenotypes> redraw) =>
        this with
        {
            Phenotypes = redraw(Phenotypes),
        };

    /// <summary>A point within the constraints, from which to fit the null model.</summary>
    public double[] Start()
    {
        var start = new double[NullCount];
        Phenotypes.LeastSquares().CopyTo(start, 0);
        start[0] = Population.Mean ?? start[0];
        start.AsSpan(Tail..FirstVariance).Fill(0.1);
        double variance = Population.Variance ?? Phenotypes.Moments().Variance;
        double heritability = Population.Heritability ?? 0.3;
        start[FirstVariance] = variance * (1 - heritability);
        start[FirstVariance + 1] = variance * heritability;
        return start;
    }

    /// <summary>The variance of someone who is not inbred.</summary>
    public double TotalVariance(double[] parameters)
    {
        double total = 0;
        foreach (double variance in parameters.AsSpan(FirstVariance))
        {
            total += variance;
        }

        return total;
    }

    /// <summary>One family's Ω under no linkage.</summary>
    public double[] Covariance(int family, double[] parameters)
    {
        var covariance = new double[Matrices[family][0].Length];
        for (int term = 0; term < Terms.Length; term++)
        {
            for (int i = 0; i < covariance.Length; i++)
            {
                covariance[i] += parameters[FirstVariance + term] * Matrices[family][term][i];
            }
        }

        return covariance;
    }

    /// <summary>
    /// Values in other units, or a standard deviation given as a variance, would give LOD scores
    /// that look sound.
    /// </summary>
    private static void WarnIfFarFromSample(Phenotypes phenotypes, Population population, Work work)
    {
        if ((population.Mean ?? population.Variance) is null)
        {
            return;
        }

        (string name, double mean, double scale) = phenotypes.Units;
        double variance = phenotypes.Moments().Variance * scale * scale;
        if (
            Math.Abs(mean - (population.Mean ?? mean))
                > 3 * Math.Sqrt(population.Variance ?? variance)
            || variance / population.Variance is > 5 or < 0.1
        )
        {
            work.Warn(
                $"In the sample '{name}' has mean {mean:G4} and variance {variance:G4}, "
                    + "which is further from -Mean or -Variance than selection usually takes it. "
                    + "Check that they are in the trait's units, and that -Variance is not a "
                    + "standard deviation."
            );
        }
    }

    private static int[] FindAlike(Relatives[] families, bool withFraternity)
    {
        Dictionary<Relatives, int> firsts = new(
            EqualityComparer<Relatives>.Create(
                (a, b) =>
                    a!.Additive.AsSpan().SequenceEqual(b!.Additive)
                    && (!withFraternity || a.Fraternity.AsSpan().SequenceEqual(b.Fraternity)),
                family =>
                    HashCode.Combine(
                        family.People.Length,
                        SmallMatrix.Dot(family.Additive, family.Additive)
                    )
            )
        );
        return
        [
            .. families.Select(
                (family, index) => firsts.TryAdd(family, index) ? index : firsts[family]
            ),
        ];
    }

    private static double[] MatrixOf(VarianceTerm term, Relatives family) =>
        term switch
        {
            VarianceTerm.Residual => family.Matrix((first, second) => first == second ? 1 : 0),
            VarianceTerm.Polygenic => family.Additive,
            VarianceTerm.PolygenicDominance => family.Fraternity,
            _ => family.Matrix((_, _) => 1),
        };

    /// <summary>
    /// The first term whose matrices are, in every family, one linear combination of those before
    /// it.
    /// </summary>
    private static int FirstRedundant(List<double[][]> matrices, Population population)
    {
        double[] products =
        [
            .. matrices.SelectMany(first =>
                matrices.Select(second => first.Zip(second, (a, b) => SmallMatrix.Dot(a, b)).Sum())
            ),
        ];

        // A fixed heritability identifies the polygenic term, whatever the pedigrees.
        products[matrices.Count + 1] *= population.Heritability is null ? 1 : 2;
        return Cholesky.FactorLeading(products, matrices.Count, 1e-10);
    }
}
