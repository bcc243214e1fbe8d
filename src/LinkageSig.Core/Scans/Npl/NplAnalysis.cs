using LinkageSig.Inheritance;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Scans.Npl;

/// <summary>
/// Allele sharing among the affected, from markers: the NPL score Z, and Kong and Cox's LOD.
/// </summary>
internal sealed class NplAnalysis : Analysis
{
    private readonly KongCoxModel model;
    private readonly NplSample sample;
    private readonly KongCoxFit fit;
    private readonly MeanQuery query;
    private readonly EmpiricalVarianceTest? scoreTest;

    private NplAnalysis(
        InheritanceSource inheritance,
        int trait,
        Statistic statistic,
        ScanOptions options,
        Work work
    )
        : base(statistic, [inheritance.Study.Traits[trait].Name])
    {
        model = options.Npl.Model;
        FamilyScreen screen = new(inheritance.Study, Name, work);
        sample = new NplSample(inheritance, trait, statistic, options, screen, work);
        fit = new KongCoxFit(sample, model);
        scoreTest = EmpiricalVarianceTest.For(model, inheritance.Study, sample.Families, work);
        query = inheritance.Means(sample.Scores, work);
    }

    public bool HasEmpiricalVariance => scoreTest is not null;

    public override IReadOnlyList<int> Families => sample.Families;

    public override MeanQuery Means => query;

    public override (int Component, double Effect)? EffectLimit =>
        model == KongCoxModel.Linear ? (0, fit.LinearLimit) : null;

    protected override string? Variant => model == KongCoxModel.Linear ? null : $"{model}";

    public static Analysis Prepare(
        InheritanceSource inheritance,
        int trait,
        Statistic statistic,
        ScanOptions options,
        Work work
    )
    {
        if (
            statistic == Statistic.NplPairs
            && options.Npl.Model != KongCoxModel.Exponential
            && inheritance.IsImported
        )
        {
            return new PairwiseNplAnalysis(inheritance, trait, options, work);
        }

        inheritance.RequireGenotypes(
            statistic == Statistic.NplAll ? "NplAll" : "The exponential model",
            "use -Statistic NplPairs with the linear model, which for sib pairs is the same "
                + "as NplAll"
        );
        return new NplAnalysis(inheritance, trait, statistic, options, work);
    }

    public override ScanPoint? Highest(Work work) =>
        scoreTest is null && query.Highest(work) is { } scores ? fit.Highest(scores) : null;

    public override ChromosomeScan Evaluate(ChromosomeData data, ScanDetail detail, Work work)
    {
        bool full = detail == ScanDetail.Full;
        bool fitsExponential = (full && scoreTest is null) || model == KongCoxModel.Exponential;
        int[] families = sample.Families;
        using FamilyMeans means = query.Compute(data.Evidence(detail), fitsExponential, work);
        if (scoreTest is not null)
        {
            return scoreTest.Scan(data.Grid, means.Rows(families, work), means.Information, detail);
        }

        ScanPoint[] points = PositionFit.All(
            data.Grid.Positions.Length,
            () =>
                (
                    Linear: new LinearLikelihood(families.Length),
                    Exponential: fitsExponential ? means.NewTiltedSum() : null
                ),
            (position, curves) =>
            {
                means.Gather(position, curves.Linear.Terms);
                curves.Exponential?.Position = position;
                return fit.At(
                    curves.Linear,
                    curves.Exponential,
                    detail,
                    means.Information?[position]
                );
            },
            work
        );
        FamilyScores? scores = full
            ? new FamilyScores(1, means.Rows(families, work)) { NplScoreVariance = families.Length }
            : null;
        return new ChromosomeScan(data.Grid, points, scores);
    }
}
