using System.Numerics.Tensors;
using LinkageSig.Inheritance;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans.Multivariate.RankOne;
using LinkageSig.Scans.Quantitative;
using MathNet.Numerics.LinearAlgebra;

namespace LinkageSig.Scans.Multivariate;

/// <summary>
/// What the tests of one locus on several traits share: the null model, and the score for the
/// locus's covariance matrix A.
/// </summary>
internal abstract class JointAnalysis : Analysis
{
    // A fixed seed makes the scan's p-values repeatable.
    protected const int NullSeed = 1;

    protected JointAnalysis(Statistic statistic, JointNullModel model)
        : base(statistic, [.. model.Traits.Select(trait => trait.Name)])
    {
        Model = model;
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

    public override PointwiseLaw Law =>
        Traits.Count == 1 ? PointwiseLaw.OneSided : PointwiseLaw.OtherCone;

    public override IEnumerable<Phenotypes> Measurements => Model.Traits;

    public override string? PermutationObjection => null;

    public override string? BootstrapObjection => null;

    protected JointNullModel Model { get; }

    public static bool Covers(Statistic statistic) =>
        statistic is Statistic.VarianceComponents or Statistic.Score or Statistic.RobustScore;

    /// <summary>The analyses share one fit of the null model.</summary>
    public static Analysis[] Prepare(
        Study study,
        IReadOnlyList<int> traits,
        IReadOnlyList<Statistic> statistics,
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
            OutlierCheck.Warn(trait, work);
            foreach (Statistic normal in statistics.Except([Statistic.RobustScore]))
            {
                trait.WarnIfNotNormal(normal, "the genome-wide p-value from Get-LinkagePeak", work);
            }
        }

        JointNullModel model = new(phenotypes, work);
        bool fitsLocus = statistics.Contains(Statistic.VarianceComponents);
        if (fitsLocus && traits.Count > 1 && model.IsOnBoundary)
        {
            work.Warn(
                "Some combination of "
                    + $"{Phrases.List(phenotypes.Select(trait => trait.Name))} has an estimated "
                    + "heritability of 0. The large-sample null distribution assumes that none "
                    + "has, so its p-values tend to be too large. -Method GeneDrop does not "
                    + "assume it."
            );
        }

        Analysis[] analyses = [.. statistics.Select(statistic => Of(statistic, model))];
        Array.ForEach(analyses, analysis => StatisticChecks.CheckClusters(analysis, study, work));
        return analyses;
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
                    plan.Load(grid, plan.Study.Families, ScanDetail.StatisticOnly, work),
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

    public sealed override Analysis Refit(Func<Phenotypes, Phenotypes> redraw, Work work) =>
        Of(Statistic, new JointNullModel([.. Model.Traits.Select(redraw)], work));

    public sealed override Analysis Resample(RandomStream random, Work work) =>
        Of(Statistic, new JointNullModel(Model.Draw(random), work));

    /// <summary>
    /// Room for the families' scores, as [family × components + component][position].
    /// </summary>
    protected float[][] NewScores(int positions) =>
        [
            .. Enumerable
                .Range(0, Families.Count * Components.Count)
                .Select(_ => new float[positions]),
        ];

    protected void AtEachPosition(ChromosomeData data, Work work, Action<int, JointLocus> visit)
    {
        JointLikelihood.PairSlot[] slots = JointLikelihood.Slots(Model.Batches, data.Ibd!);
        int count = data.Grid.Positions.Length;
        work.For(
            count,
            () => new JointLocus(Model, slots, work),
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
    protected RankOneMetric? Pool(IEnumerable<double[]> information)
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

    private static JointAnalysis Of(Statistic statistic, JointNullModel model) =>
        statistic == Statistic.VarianceComponents
            ? new JointLikelihoodAnalysis(model)
            : new JointScoreAnalysis(statistic, model);
}
