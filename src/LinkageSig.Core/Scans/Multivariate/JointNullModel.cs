using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans.Multivariate.RankOne;
using LinkageSig.Scans.Quantitative;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace LinkageSig.Scans.Multivariate;

/// <summary>
/// G, E and the means fitted with no locus, and what every position reuses of that fit.
/// </summary>
internal sealed class JointNullModel
{
    private const int MaxRounds = 100;
    private const int StepsPerRound = 6;
    private const double Tolerance = 1e-9;

    // A covariance matrix is singular when the other traits leave less than this share of one
    // trait's variance.
    private const double Unexplained = 1e-5;

    public JointNullModel(IReadOnlyList<Phenotypes> traits, Work work)
    {
        Traits = traits;
        Layout = new JointLayout(traits.Count, traits.Sum(trait => trait.Columns.Count));
        Batches = JointBatch.Of(traits);
        Kernels =
        [
            .. Batches.Select(batch => new BatchLikelihood(Layout, batch.Rows, work.Cancellation)),
        ];
        Traces = new BatchInformation[Batches.Length];
        JointLikelihood likelihood = new(Layout, Batches, work);
        JointMaximiser maximiser = new(Layout, likelihood, hasLocus: false);
        Fit = likelihood.At(Start(), []);
        Information = Settle(likelihood);

        // The start can be far off, so the curvature is renewed from the information every few
        // steps.
        bool converged = false;
        for (int round = 0; round < MaxRounds && !converged; round++)
        {
            (JointPoint reached, converged) = maximiser.Climb(
                Fit,
                Information,
                Tolerance,
                StepsPerRound << Math.Min(round / 4, 3)
            );
            Fit = likelihood.At(reached.Theta, []);
            RefuseSingularTotal();
            Information = Settle(likelihood);
        }

        FamilyGradients = [.. Batches.Select(_ => new Lanes[Layout.Count])];
        for (int b = 0; b < Batches.Length; b++)
        {
            Kernels[b].AddNuisanceGradient(Batches[b], FamilyGradients[b]);
        }

        NuisanceFactor =
            converged && double.IsFinite(Fit.LogLikelihood)
                ? FactorNuisance()
                : throw new LinkageException(
                    "NullModelNotConverged",
                    $"The polygenic model of {Names} did not converge. There may be too few "
                        + "families for this many traits, or twins with identical values. Use "
                        + "fewer traits."
                );
    }

    public IReadOnlyList<Phenotypes> Traits { get; }

    public JointLayout Layout { get; }

    public JointBatch[] Batches { get; }

    public JointPoint Fit { get; }

    /// <summary>[batch]: evaluated at the fit, and afterwards only read.</summary>
    public BatchLikelihood[] Kernels { get; }

    public BatchInformation[] Traces { get; }

    /// <summary>[batch][parameter]: at the fit, with zeros for A.</summary>
    public Lanes[][] FamilyGradients { get; }

    /// <summary>For all of θ, with zeros in A's rows and columns.</summary>
    public double[] Information { get; }

    /// <summary>The Cholesky factor of the information for H and E.</summary>
    public double[] NuisanceFactor { get; }

    /// <summary>
    /// Whether some combination of the traits was fitted with no heritability, where the
    /// large-sample theory does not hold.
    /// </summary>
    public bool IsOnBoundary => !IsAllHeritableAbove(1e-4);

    /// <summary>
    /// The least heritability of any combination of the traits, to 0.01, times the variance of the
    /// last trait given the others.
    /// </summary>
    public double LeastHeritableVariance()
    {
        double[] total = Layout.Matrix(Fit.Theta, 0, 1, 1);
        Cholesky.TryFactor(total, Layout.Traits);
        return Enumerable.Range(1, 99).Count(percent => IsAllHeritableAbove(percent / 100.0))
            / 100.0
            * total[^1]
            * total[^1];
    }

    private bool IsAllHeritableAbove(double heritability) =>
        Cholesky.TryFactor(
            Layout.Matrix(Fit.Theta, 0, 1 - heritability, -heritability),
            Layout.Traits
        );

    private string Names => Phrases.List(Traits.Select(trait => trait.Name));

    /// <summary>Phenotypes drawn from this model, for the same people.</summary>
    public Phenotypes[] Draw(RandomStream random)
    {
        List<MeasuredFamily>[] drawn = [.. Traits.Select(_ => new List<MeasuredFamily>())];
        double[][] means =
        [
            .. Traits.Select(
                (trait, p) =>
                    Fit
                        .Theta.AsSpan(
                            Layout.Means + Traits.Take(p).Sum(earlier => earlier.Columns.Count),
                            trait.Columns.Count
                        )
                        .ToArray()
            ),
        ];
        foreach (
            JointBatch.Member member in Batches
                .SelectMany(batch => batch.Members)
                .OrderBy(member => member.Index)
        )
        {
            double[] deviations = DrawDeviations(member, random);
            int next = 0;
            foreach ((int trait, MeasuredFamily family) in member.Measured)
            {
                double[] values = family.Residuals(means[trait]);
                for (int i = 0; i < values.Length; i++)
                {
                    values[i] = family.Values[i] - values[i] + deviations[next++];
                }

                drawn[trait].Add(family with { Values = values });
            }
        }

        return [.. Traits.Select((trait, p) => trait with { Families = drawn[p] })];
    }

    private double[] DrawDeviations(JointBatch.Member member, RandomStream random)
    {
        (int Trait, int Person)[] rows =
        [
            .. member.Measured.SelectMany(entry =>
                entry.Family.People.Select(person => (entry.Trait, person))
            ),
        ];
        Pedigree pedigree = member.Relatives.Family.Pedigree;
        int n = rows.Length;
        double[] covariance = new double[n * n];
        double[] normals = new double[n];
        double[] deviations = new double[n];
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                int element = Packed.Index(rows[i].Trait, rows[j].Trait);
                covariance[i * n + j] =
                    2
                        * pedigree.Kinship(rows[i].Person, rows[j].Person)
                        * Fit.Theta[Layout.Heritable + element]
                    + (
                        rows[i].Person == rows[j].Person
                            ? Fit.Theta[Layout.Environmental + element]
                            : 0
                    );
            }
        }

        Cholesky.TryFactor(covariance, n);
        for (int i = 0; i < n; i++)
        {
            normals[i] = random.NextNormal();
            deviations[i] = SmallMatrix.Dot(normals, covariance.AsSpan(i * n));
        }

        return deviations;
    }

    private double[] Start()
    {
        var theta = new double[Layout.Means];
        for (int p = 0; p < Traits.Count; p++)
        {
            theta[Layout.Heritable + Packed.Index(p, p)] = theta[
                Layout.Environmental + Packed.Index(p, p)
            ] = Traits[p].Moments().Variance / 2;
        }

        return [.. theta, .. Traits.SelectMany(trait => trait.LeastSquares())];
    }

    /// <summary>Evaluates the kernels at the fit, and returns the information there.</summary>
    private double[] Settle(JointLikelihood likelihood)
    {
        var sums = new Lanes[Layout.Count * Layout.Count];
        for (int b = 0; b < Batches.Length; b++)
        {
            Kernels[b].Evaluate(Batches[b], Fit.Theta, likelihood.Excess[b]);
            Traces[b] = new BatchInformation(Layout, Batches[b], Kernels[b].Precision);
            Traces[b].AddNuisance(sums);
        }

        var information = new double[sums.Length];
        JointLikelihood.SumLanes(sums, information);
        return information;
    }

    private void RefuseSingularTotal()
    {
        int redundant = Cholesky.FactorLeading(
            Layout.Matrix(Fit.Theta, 0, 1, 1),
            Layout.Traits,
            Unexplained
        );
        if (redundant < Layout.Traits)
        {
            throw new LinkageException(
                "SingularCovariance",
                $"G + E is singular: in these people '{Traits[redundant].Name}' is a linear "
                    + "function of "
                    + $"{Phrases.List(Traits.Take(redundant).Select(trait => trait.Name))}. Leave "
                    + "one of them out."
            );
        }
    }

    // The ridge serves elements that the data do not identify, such as E's for two traits that
    // nobody has both of.
    private double[] FactorNuisance()
    {
        int n = 2 * Layout.Elements;
        var block = new double[n * n];
        for (int i = 0; i < n; i++)
        {
            Information
                .AsSpan((Layout.Heritable + i) * Layout.Count + Layout.Heritable, n)
                .CopyTo(block.AsSpan(i * n));
            block[i * n + i] = block[i * n + i] * (1 + 1e-12) + 1e-9;
        }

        Cholesky.TryFactor(block, n);
        return block;
    }
}
