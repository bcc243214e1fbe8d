using LinkageSig.Inheritance.Multipoint;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Scans.Npl;

/// <summary>Allele sharing among the affected, from markers: the NPL score Z, and Kong and Cox's LOD.</summary>
internal sealed class NplAnalysis : Analysis
{
    private readonly KongCoxModel model;
    private readonly NplSample sample;
    private readonly KongCoxFit fit;
    private readonly MultipointEngine engine;

    private NplAnalysis(Study study, int trait, Statistic statistic, ScanOptions options, Work work)
        : base(statistic, [study.Traits[trait].Name])
    {
        model = options.Npl.Model;
        sample = new NplSample(
            study,
            trait,
            statistic,
            options,
            new FamilyScreen(study, Name, work),
            work
        );
        fit = new KongCoxFit(sample, model);
        engine = new MultipointEngine(study, [.. sample.Groups.Select(group => group.Shape)]);
    }

    public override IReadOnlyList<int> Families => sample.Families;

    public override (int Component, double Effect)? EffectLimit =>
        model == KongCoxModel.Linear ? (0, fit.LinearLimit) : null;

    protected override string? Variant => model == KongCoxModel.Linear ? null : $"{model}";

    public static Analysis Prepare(
        Study study,
        int trait,
        Statistic statistic,
        ScanOptions options,
        Work work
    )
    {
        if (
            statistic == Statistic.NplPairs
            && options.Npl.Model == KongCoxModel.Linear
            && study.ImportedPositions is not null
        )
        {
            return new PairwiseNplAnalysis(study, trait, options, work);
        }

        MultipointEngine.RequireGenotypes(
            study,
            statistic == Statistic.NplAll ? "NplAll" : "The exponential model",
            "use -Statistic NplPairs with the linear model, which for sib pairs is the same as NplAll"
        );
        return new NplAnalysis(study, trait, statistic, options, work);
    }

    public override ChromosomeScan Evaluate(ChromosomeData data, ScanDetail detail, Work work)
    {
        bool full = detail == ScanDetail.Full,
            needsClasses = full || model == KongCoxModel.Exponential;
        int[] families = sample.Families;
        using MultipointResult result = engine.Run(
            data.Families,
            data.Grid,
            Array.ConvertAll(sample.Groups, group =>
                needsClasses ? group.MeanAndClasses : group.Mean
            ),
            full,
            work
        );
        double[]? information = full ? result.Information() : null;
        ScanPoint[] points = FamilyLanes.Fit(
            data.Grid.Positions.Length,
            () =>
                (
                    Linear: new LinearLikelihood(families.Length),
                    Exponential: needsClasses
                        ? new ExponentialLikelihood(sample.Groups, result.Batches)
                        : null
                ),
            (position, curves) =>
            {
                FamilyLanes.Gather(result, position, curves.Linear.Terms);
                curves.Exponential?.Position = position;
                return fit.At(curves.Linear, curves.Exponential, detail, information?[position]);
            },
            work
        );
        return new ChromosomeScan(
            data.Grid,
            points,
            full
                ? new FamilyScores(1, FamilyLanes.Rows(result, families, work))
                {
                    NplScoreVariance = families.Length,
                }
                : null
        );
    }
}
