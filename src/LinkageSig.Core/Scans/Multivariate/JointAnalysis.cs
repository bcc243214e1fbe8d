using System.Numerics.Tensors;
using LinkageSig.Inheritance;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans.Multivariate.RankOne;
using LinkageSig.Scans.Quantitative;
using MathNet.Numerics.LinearAlgebra;

namespace LinkageSig.Scans.Multivariate;

/// <summary>
/// The likelihood ratio for one locus that acts on several traits: the single-factor model (1) of
/// Han and Chang.
/// </summary>
internal sealed class JointAnalysis : Analysis
{
    // A fixed seed makes the scan's p-values repeatable. These draws leave them a Monte Carlo error
    // of about 1%.
    private const int NullSeed = 1;
    private const int NullDraws = 20_000;

    private readonly JointNullModel model;

    private JointAnalysis(JointNullModel model)
        : base(Statistic.VarianceComponents, [.. model.Traits.Select(trait => trait.Name)])
    {
        this.model = model;
        JointBatch.Member[] members =
        [
            .. model.Batches.SelectMany(batch => batch.Members).OrderBy(member => member.Place),
        ];
        Families = Array.ConvertAll(members, member => member.Index);
        IbdRequest = QuantitativeAnalysis.RequestFor(
            model.Traits[0].Study.Families.Count,
            members.Select(member => (member.Index, member.Relatives.VaryingPairs.AsEnumerable())),
            IbdDetail.Sharing
        );
        Components =
        [
            .. Packed
                .Pairs(Traits.Count)
                .Select(pair =>
                    pair.P == pair.Q ? Traits[pair.P] : $"{Traits[pair.Q]}*{Traits[pair.P]}"
                ),
        ];
    }

    public override IReadOnlyList<int> Families { get; }

    public override IbdRequest IbdRequest { get; }

    public override IReadOnlyList<string> Components { get; }

    public override Cone Cone => Traits.Count == 1 ? base.Cone : new RankOneCone(Traits.Count);

    public override PointwiseLaw Law =>
        Traits.Count == 1 ? PointwiseLaw.OneSided : PointwiseLaw.OtherCone;

    /// <summary>
    /// The locus takes its variance from the polygenes, and the least heritable combination of the
    /// traits has least to give.
    /// </summary>
    public override (int Component, double Effect)? EffectLimit =>
        (Components.Count - 1, model.LeastHeritableVariance());

    public override string? PermutationObjection => null;

    public override string? BootstrapObjection => null;

    public static Analysis Prepare(
        Study study,
        IReadOnlyList<int> traits,
        ScanOptions options,
        Work work
    )
    {
        if (traits.Count > RankOneCone.MaxOrder)
        {
            throw new LinkageException(
                "TooManyTraits",
                $"A joint scan takes at most {RankOneCone.MaxOrder} traits, not "
                    + $"{traits.Count}. Choose some with -Trait."
            );
        }

        if (
            options.Quantitative.Given.Except(["-Covariate", "-Transform"]).ToArray() is
            { Length: > 0 } unsupported
        )
        {
            throw new LinkageException(
                "OptionMismatch",
                "The joint model has an additive locus, polygenes and an individual "
                    + "environment, all estimated from the data, so it cannot take "
                    + $"{string.Join(" or ", unsupported)}. Leave that out, or scan the traits "
                    + "without -Joint."
            );
        }

        Phenotypes[] phenotypes =
        [
            .. traits.Select(trait => Phenotypes.Of(study, trait, options.Quantitative, work)),
        ];
        foreach (Phenotypes trait in phenotypes)
        {
            QuantitativeAnalyses.CheckFamilies(trait, Relatives.Of(trait), work);
            trait.WarnIfNotNormal(
                Statistic.VarianceComponents,
                "the genome-wide p-value from Get-LinkagePeak",
                work
            );
        }

        JointNullModel model = new(phenotypes, work);
        if (traits.Count > 1 && model.IsOnBoundary)
        {
            work.Warn(
                "Some combination of "
                    + $"{Phrases.List(phenotypes.Select(trait => trait.Name))} has an estimated "
                    + "heritability of 0. The large-sample null distribution assumes that none "
                    + "has, so its p-values tend to be too large. -Method GeneDrop does not "
                    + "assume it."
            );
        }

        return new JointAnalysis(model);
    }

    /// <summary>
    /// The information that a study's pedigrees and IBD hold about a locus, averaged over a scan's
    /// positions.
    /// </summary>
    public static RankOneMetric MetricOf(Study study, ScanOptions options, Work work)
    {
        ScanPlan plan = new(
            study,
            options with
            {
                Joint = true,
                Statistics = [Statistic.VarianceComponents],
            },
            work
        );
        var analysis = (JointAnalysis)plan.Analyses[0];
        return analysis.Pool(
            plan.Grids.SelectMany(grid =>
            {
                var information = new double[grid.Positions.Length][];
                analysis.AtEachPosition(
                    plan.Load(grid, study.Families, ScanDetail.StatisticOnly, work),
                    work,
                    (position, locus) => information[position] = locus.EfficientInformation
                );
                return information;
            })
        )
            ?? throw new LinkageException(
                "NoInformation",
                "The markers say nothing about sharing among the people who have these "
                    + "traits. Check that they are genotyped."
            );
    }

    public override Analysis Resample(RandomStream random, Work work) =>
        new JointAnalysis(new JointNullModel(model.Draw(random), work));

    public override ChromosomeScan Evaluate(ChromosomeData data, ScanDetail detail, Work work)
    {
        int count = data.Grid.Positions.Length;
        var points = new ScanPoint[count];
        var information = new double[count][];
        float[][]? scores =
            detail == ScanDetail.Full
                ?
                [
                    .. Enumerable
                        .Range(0, Families.Count * Components.Count)
                        .Select(_ => new float[count]),
                ]
                : null;
        AtEachPosition(data, work, (position, locus) =>
        {
            points[position] = Describe(locus, detail);
            information[position] = locus.EfficientInformation;
            if (scores is not null)
            {
                locus.WriteFamilyScores(scores, position);
            }
        });
        if (scores is null)
        {
            return new ChromosomeScan(data.Grid, points);
        }

        RankOneNull? law = Pool(information) is { } metric
            ? RankOneNull.Simulate(
                metric,
                NullDraws,
                NullSeed,
                work with
                {
                    Progress = Work.Default.Progress,
                }
            )
            : null;
        work.For(count, position =>
            points[position] = points[position] with
            {
                PValue = law?.Tail(points[position].ChiSquare) ?? 1,
                Information = data.Ibd!.Information?[position],
            }
        );
        return new ChromosomeScan(
            data.Grid,
            points,
            new FamilyScores(Components.Count, scores) { Variance = information }
        );
    }

    private void AtEachPosition(ChromosomeData data, Work work, Action<int, JointLocus> visit)
    {
        JointLikelihood.PairSlot[] slots = JointLikelihood.Slots(model.Batches, data.Ibd!);
        int count = data.Grid.Positions.Length;
        work.For(
            count,
            () => new JointLocus(model, slots, work),
            (position, locus) =>
            {
                work.Progress("Fitting the joint model", (double)position / count);
                locus.MoveTo(position);
                visit(position, locus);
            }
        );
    }

    /// <summary>
    /// Null when there is no information. Its scale does not matter to the null distribution, so
    /// the sum serves for the mean.
    /// </summary>
    private RankOneMetric? Pool(IEnumerable<double[]> information)
    {
        var sum = new double[Components.Count * Components.Count];
        foreach (double[] matrix in information)
        {
            TensorPrimitives.Add(sum, matrix, sum);
        }

        return Array.TrueForAll(sum, element => element == 0)
            ? null
            : new RankOneMetric(
                Traits.Count,
                CreateMatrix.Dense(Components.Count, Components.Count, sum)
            );
    }

    /// <summary>Z for one trait. Where the fit finds no locus, it is the score test's.</summary>
    private static double SignedRoot(double chiSquare, JointLocus locus) =>
        chiSquare > 0 || locus.EfficientInformation[0] == 0
            ? Math.Sqrt(chiSquare)
            : Math.Min(0, locus.Score[0]) / Math.Sqrt(locus.EfficientInformation[0]);

    private ScanPoint Describe(JointLocus locus, ScanDetail detail)
    {
        (JointPoint fit, bool converged) = locus.Fit();
        double chiSquare = 2 * (fit.LogLikelihood - model.Fit.LogLikelihood);
        double z = Traits.Count > 1 ? double.NaN : SignedRoot(chiSquare, locus);
        ScanPoint point = new(z, chiSquare) { Converged = converged };
        if (detail == ScanDetail.StatisticOnly)
        {
            return point;
        }

        // a′(A + G + E)⁻¹a is the largest share of the variance of any combination of the traits
        // that the locus explains.
        double[] total = model.Layout.Matrix(fit.Theta, 0, 1, 1);
        double[] standardised = [.. fit.Loadings];
        bool isRegular = Cholesky.TryFactor(total, Traits.Count);
        Cholesky.SolveLower(total, Traits.Count, standardised);
        double sign = fit.Loadings[0] < 0 ? -1 : 1;
        return point with
        {
            Effect = isRegular ? SmallMatrix.Dot(standardised, standardised) : null,
            Extras =
            [
                .. model.Traits.Select(
                    (trait, p) =>
                        ($"Loading_{trait.Name}", sign * fit.Loadings[p] * trait.Units.Scale)
                ),
            ],
        };
    }
}
