using System.Numerics.Tensors;
using LinkageSig.Inheritance;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Scans.Npl;

/// <summary>NplPairs and its linear LOD from pairwise IBD alone. The score is Σ 2π over pairs of affected people, so its expectation needs no more.</summary>
internal sealed class PairwiseNplAnalysis : Analysis
{
    private readonly NplSample sample;
    private readonly KongCoxFit fit;

    // [family]: the weighted, standardised score that a unit of π adds.
    private readonly double[] units;

    public PairwiseNplAnalysis(Study study, int trait, ScanOptions options, Work work)
        : base(Statistic.NplPairs, [study.Traits[trait].Name])
    {
        sample = new NplSample(
            study,
            trait,
            Statistic.NplPairs,
            options,
            new FamilyScreen(study, Name, work),
            work
        );
        fit = new KongCoxFit(sample, KongCoxModel.Linear);
        units = new double[study.Families.Count];
        foreach (NplGroup group in sample.Groups)
        {
            Array.ForEach(group.Shape.Members, member =>
                units[member.Role.Family] = 2 * group.Weight / group.Table.Deviation
            );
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

    public override IReadOnlyList<int> Families => sample.Families;

    public override IbdRequest IbdRequest { get; }

    public override (int Component, double Effect)? EffectLimit => (0, fit.LinearLimit);

    public override ChromosomeScan Evaluate(ChromosomeData data, ScanDetail detail, Work work)
    {
        float[][] scores = Array.ConvertAll(sample.Families, family => Score(data, family));
        ScanPoint[] points = FamilyLanes.Fit(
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
                    (float)(2 * data.Families[family].Pedigree.Kinship(first, second)),
                    score
                );
            }
        }

        TensorPrimitives.Multiply(score, (float)units[family], score);
        return score;
    }
}
