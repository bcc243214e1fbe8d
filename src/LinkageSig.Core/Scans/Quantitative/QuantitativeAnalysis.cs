using System.Numerics.Tensors;
using LinkageSig.Inheritance;
using LinkageSig.Numerics;

namespace LinkageSig.Scans.Quantitative;

/// <summary>
/// What the statistics that rest on a null fit share: their families, their scores and their
/// resampling.
/// </summary>
internal abstract class QuantitativeAnalysis : Analysis
{
    private readonly ScoreCoefficients[] weights;
    private readonly double[][] influence;

    /// <param name="components">1, or 2 with dominance.</param>
    protected QuantitativeAnalysis(
        Statistic statistic,
        NullFit fit,
        int components,
        ScoreVariance variance,
        HigherMoments? moments,
        Work work
    )
        : base(statistic, [fit.Model.Phenotypes.Name])
    {
        Fit = fit;
        VarianceKind = variance;
        Components = components == 1 ? ["Linkage"] : ["Additive", "Dominance"];
        VarianceModel model = fit.Model;
        Clusters =
        [
            .. Enumerable
                .Range(0, model.Families.Length)
                .GroupBy(family => model.Families[family].Family.Cluster)
                .Select(cluster => cluster.ToArray()),
        ];
        Scored =
        [
            .. Clusters
                .SelectMany(cluster => cluster)
                .Where(family => model.Families[family].VaryingPairs.Count > 0),
        ];
        Families = Array.ConvertAll(Scored, family => model.Phenotypes.Families[family].Index);
        if (Scored.Length < model.Families.Length)
        {
            IEnumerable<string> others = model
                .Families.Where(family => family.VaryingPairs.Count == 0)
                .Select(family => family.Family.Id);
            work.Explain(
                $"'{model.Phenotypes.Name}': these families serve only the null model, as "
                    + $"their measured people's sharing cannot vary: {Phrases.List(others)}."
            );
        }

        var working = new WorkingCovariance?[model.Families.Length];
        weights = Array.ConvertAll(Scored, family =>
        {
            work.ThrowIfCancelled();
            return new ScoreCoefficients(
                fit,
                family,
                working[model.FirstAlike[family]] ??= new WorkingCovariance(fit, family, moments)
            );
        });

        // The other families move the null fit too. Centring stands in for them, so that the
        // efficient scores still sum to the score.
        double[] mean =
        [
            .. Enumerable
                .Range(0, model.NullCount)
                .Select(parameter => Scored.Average(family => fit.Influence[family][parameter])),
        ];
        influence = Array.ConvertAll(Scored, family =>
        {
            var centred = new double[mean.Length];
            TensorPrimitives.Subtract(fit.Influence[family], mean, centred);
            return centred;
        });
    }

    public NullFit Fit { get; }

    /// <summary>Each family that can show linkage, with the weights of its pairs.</summary>
    public IEnumerable<(int Family, ScoreCoefficients Weights)> Weights => Scored.Zip(weights);

    public override IEnumerable<Phenotypes> Measurements => [Fit.Model.Phenotypes];

    public override IReadOnlyList<int> Families { get; }

    public override IReadOnlyList<string> Components { get; }

    public override PointwiseLaw Law =>
        HasDominance ? PointwiseLaw.OtherCone : PointwiseLaw.OneSided;

    public override IbdRequest IbdRequest =>
        RequestFor(
            Fit.Model.Phenotypes.Study.Families.Count,
            Scored.Select(
                (family, i) => (Families[i], Fit.Model.Families[family].VaryingPairs.AsEnumerable())
            ),
            (HasDominance ? IbdDetail.Both : 0)
                | (VarianceKind == ScoreVariance.Imputed ? IbdDetail.Covariance : 0)
        );

    public override IReadOnlyList<IEnumerable<SharingTerm>> Directions =>
        HasDominance
            ? []
            :
            [
                Scored.SelectMany(
                    (family, i) => Fit.Model.Families[family].Terms(Families[i], weights[i].Score)
                ),
            ];

    public override string? PermutationObjection => null;

    public override string? BootstrapObjection => ObjectionToDrawing(Fit.Model);

    protected ScoreVariance VarianceKind { get; }

    /// <summary>The model's families, by cluster.</summary>
    protected int[][] Clusters { get; }

    /// <summary>
    /// The model's families in which sharing can vary, in the order of <see cref="Families"/>.
    /// </summary>
    protected int[] Scored { get; }

    protected bool HasDominance => Components.Count > 1;

    /// <summary>
    /// Asks only for the people in these pairs, so that the engine can prune the rest.
    /// </summary>
    public static IbdRequest RequestFor(
        int familyCount,
        IEnumerable<(int Family, IEnumerable<(int First, int Second)> Pairs)> families,
        IbdDetail detail
    )
    {
        var people = new int[familyCount][];
        Array.Fill(people, []);
        HashSet<int> members = [];
        foreach ((int family, IEnumerable<(int First, int Second)> pairs) in families)
        {
            members.Clear();
            members.UnionWith(people[family]);
            foreach ((int first, int second) in pairs)
            {
                members.Add(first);
                members.Add(second);
            }

            people[family] = [.. members.Order()];
        }

        return new IbdRequest(people, detail);
    }

    public static string? ObjectionToDrawing(VarianceModel model) =>
        model.Population.IsFixed
            ? "-Mean, -Variance and -Heritability mark a selected sample, and phenotypes "
                + "drawn afresh would not repeat the selection"
            : null;

    public sealed override Analysis Resample(RandomStream random, Work work) =>
        Refit(NullFit.Of(Fit.Draw(random), work), work);

    public sealed override double Inflation(Work work) =>
        VarianceKind == ScoreVariance.Information && !Fit.Model.IsStudent
            ? InformationCheck.Inflation(this, work)
            : 1;

    public sealed override Analysis Refit(Func<Phenotypes, Phenotypes> redraw, Work work) =>
        Refit(NullFit.Of(Fit.Model.With(redraw), work), work);

    public sealed override ChromosomeScan Evaluate(
        ChromosomeData data,
        ScanDetail detail,
        Work work
    )
    {
        var families = new ScoredFamily[Scored.Length];
        for (int i = 0; i < families.Length; i++)
        {
            Relatives relatives = Fit.Model.Families[Scored[i]];
            FamilyIbd ibd = data.Ibd!.Families[Families[i]];
            bool endsCluster =
                i == families.Length - 1
                || Fit.Model.Families[Scored[i + 1]].Family.Cluster != relatives.Family.Cluster;
            families[i] = new ScoredFamily(
                weights[i],
                relatives.Rows(ibd, HasDominance),
                ibd,
                endsCluster,
                influence[i]
            );
        }

        ScoreSums sums = new(
            families,
            Components.Count,
            VarianceKind,
            data.Grid.Positions.Length,
            detail,
            work
        );
        ChromosomeScan scan = Test(data, families, sums, work);
        for (
            int position = 0;
            detail == ScanDetail.Full && position < scan.Points.Length;
            position++
        )
        {
            ScanPoint point = scan.Points[position];
            scan.Points[position] = point with
            {
                PValue = point.PValue ?? Tails.OneSided(point.ChiSquare),
                Information = data.Ibd!.Information?[position],
                Converged = point.Converged && Fit.Converged,
            };
        }

        return scan;
    }

    /// <summary>The same statistic on another null fit.</summary>
    protected abstract Analysis Refit(NullFit fit, Work work);

    /// <summary>
    /// The points, and the family scores when the sums have them. A point without a p-value gets
    /// the one-sided one.
    /// </summary>
    protected abstract ChromosomeScan Test(
        ChromosomeData data,
        ScoredFamily[] families,
        ScoreSums sums,
        Work work
    );
}
