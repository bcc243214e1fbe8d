using System.Runtime.Intrinsics;
using LinkageSig.Inheritance;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Scans.Quantitative;

/// <summary>
/// Haseman–Elston regression over all pairs of sibs or of relatives, of one trait or several, as
/// Lin and Zou's score statistic (2).
/// </summary>
internal sealed class HasemanElstonAnalysis : Analysis
{
    public const string AllRelativesVariant = "AllRelatives";

    private readonly PairResponses[] traits;
    private readonly int predictors;
    private readonly bool allRelatives;
    private readonly int[] families;
    private readonly bool[] endsCluster;

    // Only the bootstrap needs it.
    private NullFit? fit;

    public HasemanElstonAnalysis(
        Statistic statistic,
        IReadOnlyList<VarianceModel> models,
        bool dominance,
        bool allRelatives,
        Work work
    )
        : base(statistic, [.. models.Select(model => model.Phenotypes.Name)])
    {
        traits =
        [
            .. models.Select(model => new PairResponses(
                model,
                statistic == Statistic.HasemanElstonOriginal,
                allRelatives
            )),
        ];
        predictors = dominance ? 2 : 1;
        this.allRelatives = allRelatives;
        string relatives = allRelatives ? "relatives whose sharing can vary" : "full sibs";
        foreach (
            PairResponses trait in traits.Where(trait => trait.PairCount < trait.Counts.Length + 2)
        )
        {
            throw new LinkageException(
                "NoInformativeFamilies",
                $"{statistic} needs at least {Math.Max(1, trait.Counts.Length) + 2} pairs of "
                    + $"{relatives} who have "
                    + $"'{trait.Model.Phenotypes.Name}', and there are {trait.PairCount}. "
                    + "RobustScore uses every kind of relative."
            );
        }

        IReadOnlyList<Family> all = models[0].Phenotypes.Study.Families;
        bool HasPairs(int family) => Array.Exists(traits, trait => trait.HasPairs(family));
        families =
        [
            .. Enumerable
                .Range(0, all.Count)
                .Where(HasPairs)
                .GroupBy(family => all[family].Cluster)
                .SelectMany(cluster => cluster),
        ];
        endsCluster =
        [
            .. families.Select(
                (family, i) =>
                    i == families.Length - 1 || all[families[i + 1]].Cluster != all[family].Cluster
            ),
        ];
        string[] names = dominance ? ["Additive", "Dominance"] : ["Linkage"];
        Components = (traits.Length, dominance) switch
        {
            (1, _) => names,
            (_, true) => [.. Traits.SelectMany(trait => names.Select(name => $"{trait} {name}"))],
            _ => Traits,
        };

        string[] unused =
        [
            .. models
                .SelectMany(model => model.Phenotypes.Families)
                .Select(family => family.Index)
                .Distinct()
                .Where(family => !HasPairs(family))
                .Select(family => all[family].Id),
        ];
        if (unused.Length > 0)
        {
            bool HasOnlyOtherPairs(MeasuredFamily family, Relatives people) =>
                !HasPairs(family.Index) && people.PlacedPairs().Any();
            bool othersWouldServe = models.Any(model =>
                model.Phenotypes.Families.Zip(model.Families, HasOnlyOtherPairs).Contains(true)
            );
            string advice =
                othersWouldServe && !allRelatives ? " -AllRelatives uses other pairs too." : "";
            work.Warn(
                $"{Name}: left out {Phrases.Families(unused.Length)} without two measured "
                    + $"{relatives}: {Phrases.List(unused)}.{advice}"
            );
        }

        if (Components.Count > OrthantWeights.MostComponents)
        {
            work.Warn(
                $"{Name} has more than {OrthantWeights.MostComponents} components, so "
                    + "PValue is empty. Genome-wide p-values are not affected."
            );
        }
    }

    public override IEnumerable<Phenotypes> Measurements =>
        traits.Select(trait => trait.Model.Phenotypes);

    public override IReadOnlyList<int> Families => families;

    public override IReadOnlyList<string> Components { get; }

    public override PointwiseLaw Law =>
        Components.Count > 1 ? PointwiseLaw.OtherCone : PointwiseLaw.OneSided;

    public override IbdRequest IbdRequest =>
        QuantitativeAnalysis.RequestFor(
            traits[0].Totals.Length,
            traits.SelectMany(trait =>
                trait.Model.Phenotypes.Families.Zip(trait.Model.Families, (family, people) =>
                    (family.Index, trait.PairsOf(people))
                )
            ),
            predictors > 1 ? IbdDetail.Both : IbdDetail.Sharing
        );

    public override IReadOnlyList<IEnumerable<SharingTerm>> Directions =>
        Components.Count > 1 ? [] : [families.SelectMany(traits[0].Terms)];

    public override string? PermutationObjection => null;

    public override string? BootstrapObjection =>
        traits.Length > 1
            ? $"joint {Statistic} has no fitted model of how the traits vary together"
            : QuantitativeAnalysis.ObjectionToDrawing(traits[0].Model);

    public override string? ResidualObjection =>
        QuantitativeAnalysis.ObjectionToDrawing(traits[0].Model);

    protected override string? Variant => allRelatives ? AllRelativesVariant : null;

    public override Analysis Resample(RandomStream random, Work work) =>
        traits.Length > 1
            ? base.Resample(random, work)
            : new HasemanElstonAnalysis(
                Statistic,
                [(fit ??= NullFit.Of(traits[0].Model, work)).Draw(random)],
                predictors > 1,
                allRelatives,
                work
            );

    public override Analysis Refit(Func<Phenotypes, Phenotypes> redraw, Work work) =>
        new HasemanElstonAnalysis(
            Statistic,
            Array.ConvertAll(traits, trait => trait.Model.With(redraw)),
            predictors > 1,
            allRelatives,
            work
        );

    public override ChromosomeScan Evaluate(ChromosomeData data, ScanDetail detail, Work work)
    {
        int positions = data.Grid.Positions.Length;
        int k = Components.Count;
        bool full = detail == ScanDetail.Full;
        PairResponse[][][] pairs = Array.ConvertAll(traits, trait =>
            Array.ConvertAll(families, family =>
                trait.Rows(family, data.Ibd!.Families[family], predictors > 1)
            )
        );
        float[][]? scores = full
            ? [.. Enumerable.Range(0, families.Length * k).Select(_ => new float[positions])]
            : null;
        HasemanElstonSums sums = new(traits, predictors, families, endsCluster, pairs, scores);
        var points = new ScanPoint[positions];
        double[][] variances = new double[positions][];
        double[][] slopes = new double[positions][];
        Cone cone = Cone;
        work.For(DoubleLanes.Blocks(positions), block =>
        {
            int start = block * DoubleLanes.Count;
            (Vector256<double>[] score, Vector256<double>[] variance, Vector256<double>[] slope) =
                sums.At(start);
            int end = Math.Min(positions, start + DoubleLanes.Count);
            for (int position = start; position < end; position++)
            {
                double[] u = DoubleLanes.Extract(score, position - start);
                double[] v = DoubleLanes.Extract(variance, position - start);
                double[] r = DoubleLanes.Extract(slope, position - start);
                variances[position] = v;
                slopes[position] = r;
                ScanPoint point =
                    k > 1 ? new(double.NaN, cone.At(v, r).Statistic(u)) : OneSided(u[0], v[0]);
                points[position] = full
                    ? WithEstimates(point, u, v, r) with
                    {
                        Information = data.Ibd!.Information?[position],
                    }
                    : point;
            }
        });
        return new ChromosomeScan(
            data.Grid,
            points,
            scores is null ? null : new FamilyScores(k, scores) { Slope = slopes }
        );
    }

    private static ScanPoint OneSided(double score, double variance)
    {
        double z = variance > 0 ? score / Math.Sqrt(variance) : 0;
        return new ScanPoint(z, z > 0 ? z * z : 0);
    }

    /// <summary>
    /// The slopes b ≥ 0 that attain the statistic, and its p-value. The free estimate R⁻¹U has
    /// precision RV⁻¹R.
    /// </summary>
    private ScanPoint WithEstimates(
        ScanPoint point,
        double[] score,
        double[] variance,
        double[] slope
    )
    {
        int k = score.Length;
        ConstrainedStep step = new(Constraints.NonNegative(k));
        double[] inverse = step.Invert(variance);
        double[] precision = SmallMatrix.Sandwich(slope, inverse, k);
        double[] effects = new double[k];
        step.Solve(
            new double[k],
            SmallMatrix.Times(slope, SmallMatrix.Times(inverse, score)),
            precision,
            effects
        );
        double? pValue =
            k > OrthantWeights.MostComponents
                ? null
                : Cone.At(variance, slope).Tail(point.ChiSquare)
                    ?? Tails.ChiBarSquare(
                        point.ChiSquare,
                        OrthantWeights.Of(step.Invert(precision), precision, k)
                    );
        string ColumnOf(int c) =>
            (c % predictors == 0 ? "Effect" : "DominanceEffect")
            + (traits.Length > 1 ? $"_{Traits[c / predictors]}" : "");
        IEnumerable<(string, double)> columns = effects.Select(
            (effect, c) => (ColumnOf(c), effect)
        );
        bool isSingle = traits.Length == 1;
        return point with
        {
            PValue = pValue,
            Effect = isSingle ? effects[0] : null,
            Extras = [.. columns.Skip(isSingle ? 1 : 0)],
        };
    }
}
