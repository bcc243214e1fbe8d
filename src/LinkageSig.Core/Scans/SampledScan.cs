using LinkageSig.Inheritance;
using LinkageSig.Numerics;

namespace LinkageSig.Scans;

/// <summary>
/// Scans one chromosome when some families are sampled. Each LOD's error comes from a jackknife
/// over the chains, which run on while a LOD that matters is too uncertain.
/// </summary>
internal static class SampledScan
{
    // The standard error that is allowed a LOD from 0 to 3. A higher one may have more.
    private const double Tolerance = 0.1;
    private const double LodAtTolerance = 3;
    private const int MostStrictness = 4;

    /// <param name="load">Computes the IBD that the analyses share.</param>
    /// <returns>[analysis].</returns>
    public static ChromosomeScan[] Run(
        Analysis[] analyses,
        Func<Sampling, ScanDetail, Work, ChromosomeData> load,
        Work work
    )
    {
        using Sampling sampling = new();
        while (true)
        {
            sampling.LeftOut = null;
            ChromosomeScan[] whole = Evaluate(ScanDetail.Full, work);
            var withoutEach = new ChromosomeScan[Sampling.Chains][];
            Work quiet = work.Inner() with { Threads = work.Threads };
            for (int chain = 0; chain < Sampling.Chains; chain++)
            {
                sampling.LeftOut = chain;
                withoutEach[chain] = Evaluate(ScanDetail.StatisticOnly, quiet);
            }

            ChromosomeScan[] judged =
            [
                .. whole.Select((scan, a) => WithErrors(scan, [.. withoutEach.Select(s => s[a])])),
            ];
            bool isSettled = judged.All(scan => scan.Points.All(IsPrecise));
            if (isSettled || sampling.Strictness >= MostStrictness)
            {
                return judged;
            }

            sampling.Strictness *= 2;
        }

        ChromosomeScan[] Evaluate(ScanDetail detail, Work own)
        {
            ChromosomeData data = load(sampling, detail, own);
            return Array.ConvertAll(analyses, analysis => analysis.Evaluate(data, detail, own));
        }
    }

    /// <summary>A LOD that is clearly negative needs no precision.</summary>
    public static bool IsPrecise(ScanPoint point)
    {
        double lod = LodScale.ToLod(point.ChiSquare);
        double allowed =
            lod < 0 ? Tolerance - lod / 2 : Tolerance * Math.Max(1, lod / LodAtTolerance);
        return point.LodError is not double error || error <= allowed;
    }

    private static ChromosomeScan WithErrors(ChromosomeScan scan, ChromosomeScan[] withoutEach)
    {
        ScanPoint Judge(ScanPoint point, int index)
        {
            double[] lods = Array.ConvertAll(withoutEach, other =>
                LodScale.ToLod(other.Points[index].ChiSquare)
            );
            ScanPoint withError = point with { LodError = Sampling.Error(lods) };
            return withError with { Converged = point.Converged && IsPrecise(withError) };
        }

        return scan with
        {
            Points = [.. scan.Points.Select(Judge)],
        };
    }
}
