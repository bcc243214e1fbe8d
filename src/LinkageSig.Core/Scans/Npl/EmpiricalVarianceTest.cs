using System.Numerics.Tensors;
using LinkageSig.Inheritance;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Scans.Npl;

/// <summary>
/// Lin and Zou's NPL statistic W = U²/V̂, whose V̂ is the sum of the pedigrees' squared scores at
/// each position. It is the score test of Kong and Cox's δ.
/// </summary>
internal sealed class EmpiricalVarianceTest
{
    // [pedigree]: the places of its pieces among the analysis's families.
    private readonly int[][] pedigrees;

    private EmpiricalVarianceTest(int[][] pedigrees) => this.pedigrees = pedigrees;

    /// <summary>Null under Kong and Cox's models.</summary>
    public static EmpiricalVarianceTest? For(
        KongCoxModel model,
        Study study,
        int[] families,
        Work work
    )
    {
        if (model != KongCoxModel.EmpiricalVariance)
        {
            return null;
        }

        int[][] pedigrees = ClusterCheck.Group(study, families);
        ClusterCheck.RequireSeveral(
            $"-Model {model}",
            pedigrees.Length,
            isSandwich: false,
            "The linear and exponential models do not need many.",
            work
        );
        return new EmpiricalVarianceTest(pedigrees);
    }

    /// <param name="scores">[family][position]: the weighted, standardised scores.</param>
    public ChromosomeScan Scan(
        Grid grid,
        float[][] scores,
        double[]? information,
        ScanDetail detail
    )
    {
        int count = grid.Positions.Length;
        var sums = new double[count];
        var squares = new double[count];
        var own = new float[count];
        foreach (int[] pieces in pedigrees)
        {
            Array.Clear(own);
            Array.ForEach(pieces, piece => TensorPrimitives.Add(own, scores[piece], own));
            for (int position = 0; position < count; position++)
            {
                sums[position] += own[position];
                squares[position] += own[position] * own[position];
            }
        }

        ScanPoint At(int position)
        {
            // Markers that say nothing leave only rounding in the scores.
            bool silent = squares[position] < 1e-10 * scores.Length;
            double sum = silent ? 0 : sums[position];
            double delta = silent ? 0 : sum / squares[position];
            double chiSquare = sum > 0 ? sum * delta : 0;
            ScanPoint point = new(sum / Math.Sqrt(scores.Length), chiSquare);
            return detail == ScanDetail.StatisticOnly
                ? point
                : point with
                {
                    PValue = Tails.OneSided(chiSquare),
                    Effect = delta,
                    Information = information?[position],
                };
        }

        return new ChromosomeScan(
            grid,
            [.. Enumerable.Range(0, count).Select(At)],
            detail == ScanDetail.Full
                ? new FamilyScores(1, scores) { NplScoreVariance = scores.Length }
                : null
        );
    }
}
