using System.Numerics.Tensors;
using LinkageSig.Inheritance;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Scans.Npl;

/// <summary>
/// NplPairs and its linear LOD from pairwise IBD alone. The score is Σ 2π over pairs of affected
/// people, so its expectation needs no more.
/// </summary>
internal sealed class PairwiseNplAnalysis : Analysis
{
    private readonly NplSample sample;
    private readonly KongCoxFit fit;
    private readonly KongCoxModel model;
    private readonly EmpiricalVarianceTest? scoreTest;

    // [family]: the weighted, standardised score that a unit of π adds.
    private readonly double[] units;

    public PairwiseNplAnalysis(
        InheritanceSource inheritance,
        int trait,
        ScanOptions options,
        Work work
    )
        : base(Statistic.NplPairs, [inheritance.Study.Traits[trait].Name])
    {
        model = options.Npl.Model;
        Study study = inheritance.Study;
        FamilyScreen screen = new(study, Name, work);
        sample = new NplSample(inheritance, trait, Statistic.NplPairs, options, screen, work);
        fit = new KongCoxFit(sample, KongCoxModel.Linear);
        scoreTest = EmpiricalVarianceTest.For(model, study, sample.Families, work);
        units = new double[study.Families.Count];
        foreach (WeightedScore score in sample.Scores)
        {
            foreach (int family in score.Group.Families)
            {
                units[family] = 2 * score.Weight / score.Law.Deviation;
            }
        }

        IbdRequest = new IbdRequest(
            [
                .. study.Families.Select(
                    (family, index) => units[index] > 0 ? family.Affected(trait) : []
                ),
            ],
            IbdDetail.Sharing
        );
    }

    public bool HasEmpiricalVariance => scoreTest is not null;

    public override IReadOnlyList<int> Families => sample.Families;

    public override IbdRequest IbdRequest { get; }

    public override (int Component, double Effect)? EffectLimit =>
        scoreTest is null ? (0, fit.LinearLimit) : null;

    protected override string? Variant => scoreTest is null ? null : $"{model}";

    public override ChromosomeScan Evaluate(ChromosomeData data, ScanDetail detail, Work work)
    {
        float[][] scores = Array.ConvertAll(sample.Families, family => Score(data, family));
        if (scoreTest is not null)
        {
            return scoreTest.Scan(data.Grid, scores, null, detail);
        }

        ScanPoint[] points = PositionFit.All(
            data.Grid.Positions.Length,
            () => new LinearLikelihood(scores.Length),
            (position, linear) =>
            {
                for (int k = 0; k < scores.Length; k++)
                {
                    linear.Terms[k] = scores[k][position];
                }

                return fit.At(linear, null, detail, null);
            },
            work
        );
        return new ChromosomeScan(
            data.Grid,
            points,
            detail == ScanDetail.Full
                ? new FamilyScores(1, scores) { NplScoreVariance = scores.Length }
                : null
        );
    }

    private float[] Score(ChromosomeData data, int family)
    {
        FamilyIbd ibd = data.Ibd!.Families[family];
        int[] affected = IbdRequest.People[family];
        var score = new float[data.Grid.Positions.Length];
        foreach ((int row, (int first, int second)) in ibd.Pairs.Index())
        {
            if (affected.Contains(first) && affected.Contains(second))
            {
                TensorPrimitives.Add(score, ibd.Sharing[row], score);
                TensorPrimitives.Subtract(
                    score,
                    (float)(2 * data.Kind.Kinship(data.Families[family].Pedigree, first, second)),
                    score
                );
            }
        }

        TensorPrimitives.Multiply(score, (float)units[family], score);
        return score;
    }
}
