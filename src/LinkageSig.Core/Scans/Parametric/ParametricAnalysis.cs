using System.Numerics.Tensors;
using LinkageSig.Inheritance;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Scans.Parametric;

/// <summary>
/// The multipoint LOD of a two-allele disease model, and the heterogeneity LOD in which a fraction
/// α of families is linked.
/// </summary>
internal sealed class ParametricAnalysis : Analysis
{
    public const string LodComponent = "Lod";

    // The engine cannot tell a likelihood ratio below this from 0.
    private const float LeastRatio = 1e-17f;

    private readonly bool heterogeneity;
    private readonly ModeOfInheritance? mode;
    private readonly int[] families;
    private readonly MeanQuery query;

    public ParametricAnalysis(
        InheritanceSource inheritance,
        int trait,
        ScanOptions options,
        Work work
    )
        : base(Statistic.Parametric, [inheritance.Study.Traits[trait].Name])
    {
        heterogeneity = options.Parametric.Heterogeneity;
        mode = options.Parametric.Mode;
        Study study = inheritance.Study;
        inheritance.RequireGenotypes("A parametric LOD");
        StatusModel statuses = new(study, trait, options.Parametric);
        UsualModels.WarnIfProtective(Name, statuses.Model, work);
        SplitLosses.WarnOfParametricScan(study, work);
        FamilyScreen screen = new(study, Name, work);
        screen.Drop(family => !statuses.AnyKnown(study.Families[family]), "no affection status");
        screen.DropUntyped();

        query = Query();
        bool isOnX = inheritance.Kind == ChromosomeKind.X;
        if (
            isOnX
            && heterogeneity
            && query.Impossible.Length > 0
            && query.Impossible.Length < screen.Remaining.Length
        )
        {
            // Under heterogeneity, the disease of the other families may still be on X.
            screen.Drop(query.Impossible.Contains, "phenotypes that the model cannot give on X");
            query = Query();
        }

        string[] impossible = Array.ConvertAll(query.Impossible, family =>
            study.Families[family].Id
        );
        if (impossible.Length > 0)
        {
            throw StatusModel.Impossible(impossible, isOnX);
        }

        screen.Report();
        families = screen.Remaining;

        MeanQuery Query() =>
            inheritance.Means(
                inheritance.Group(screen.Remaining.Select(RoleOf)).Select(RatioOf),
                work
            );

        FamilyRole RoleOf(int family) =>
            new(family, statuses.Labels(study.Families[family])) { LabelsSayAll = true };

        TraitRatio RatioOf(ShapeGroup group) =>
            new(
                group,
                statuses.Model.AlleleFrequency,
                [
                    .. group.Labels.Select(
                        (label, person) =>
                            statuses.Chances(label, group.Descent.IsHemizygous(person))
                    ),
                ]
            );
    }

    public override IReadOnlyList<int> Families => families;

    public override MeanQuery Means => query;

    /// <summary>
    /// The score for α is a family's likelihood ratio less 1. A plain LOD has no score, so its
    /// families give their own LODs.
    /// </summary>
    public override IReadOnlyList<string> Components => [heterogeneity ? "Alpha" : LodComponent];

    public override PointwiseLaw Law => heterogeneity ? PointwiseLaw.OneSided : PointwiseLaw.None;

    public override string? MultiplierObjection =>
        heterogeneity
            ? null
            : "a parametric LOD fits no parameter, so it is not the square of a score and may be negative (scan with -Heterogeneity for a LOD that is one)";

    public override (int Component, double Effect)? EffectLimit => (0, 1);

    protected override string Title => mode?.ToString() ?? base.Title;

    protected override string? Variant => heterogeneity ? "Hlod" : null;

    public override ScanPoint? Highest(Work work) =>
        query.Highest(work) is { } ratios
            ? new ScanPoint(double.NaN, 2 * ratios.Sum(ratio => Math.Log(ratio)))
            : null;

    public override ChromosomeScan Evaluate(ChromosomeData data, ScanDetail detail, Work work)
    {
        bool full = detail == ScanDetail.Full;
        using FamilyMeans means = query.Compute(data.Evidence(detail), false, work);
        ScanPoint[] points = PositionFit.All(
            data.Grid.Positions.Length,
            () => new LinearLikelihood(families.Length),
            (position, admixture) =>
            {
                means.Gather(position, admixture.Terms);
                return Fit(admixture, detail, means.Information?[position]);
            },
            work
        );
        return new ChromosomeScan(
            data.Grid,
            points,
            full ? new FamilyScores(1, Scores(means.Rows(families, work))) : null
        );
    }

    /// <param name="admixture">Holds the families' likelihood ratios.</param>
    private ScanPoint Fit(LinearLikelihood admixture, ScanDetail detail, double? information)
    {
        Span<float> ratios = admixture.Terms.AsSpan(0, families.Length);
        TensorPrimitives.Max(ratios, LeastRatio, ratios);
        double logRatio = LogProduct.Of(ratios);
        if (detail != ScanDetail.Full && !heterogeneity)
        {
            return new ScanPoint(double.NaN, 2 * logRatio);
        }

        TensorPrimitives.Subtract(ratios, 1, ratios);
        (double sum, double squares) = admixture.Moments();
        (double alpha, double mixed) =
            sum > 0 && squares > 1e-10 * families.Length
                ? LineSearch.Maximise(admixture, sum / squares, 1)
                : default;
        (alpha, mixed) = logRatio > mixed || alpha == 1 ? (1, logRatio) : (alpha, mixed);
        double chiSquare = 2 * (heterogeneity ? mixed : logRatio);
        return new ScanPoint(heterogeneity ? Math.Sqrt(chiSquare) : double.NaN, chiSquare)
        {
            // A likelihood ratio has mean 1 without linkage, so by Markov's inequality P(LOD ≥ x) ≤
            // 10⁻ˣ.
            PValue = heterogeneity
                ? Tails.OneSided(chiSquare)
                : Math.Clamp(Math.Exp(-logRatio), Tails.Smallest, 1),
            Effect = heterogeneity ? alpha : null,
            Information = information,
            Extras = [("Hlod", LodScale.ToLod(2 * mixed)), ("Alpha", alpha)],
        };
    }

    private float[][] Scores(float[][] ratios)
    {
        foreach (float[] row in ratios)
        {
            if (heterogeneity)
            {
                TensorPrimitives.Subtract(row, 1, row);
            }
            else
            {
                TensorPrimitives.Max(row, LeastRatio, row);
                TensorPrimitives.Log10<float>(row, row);
            }
        }

        return ratios;
    }
}
