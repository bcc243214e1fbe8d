using LinkageSig.Numerics;

namespace LinkageSig.Significance.Multiplier;

/// <summary>
/// Lin and Zou's method: the null distribution of the maximum, from family scores times standard
/// normals.
/// </summary>
internal static class MultiplierNulls
{
    public const int DefaultReplicates = 10_000;

    private const int MostDefaultReplicates = 1_000_000;
    private const int FewClusters = 50;
    private const int FewEffectiveClusters = 10;
    private const string Remedy =
        "-Method GeneDrop has no such fault, and needs the rows of a scan of the markers "
        + "themselves.";

    public static GenomewideNull Build(NullRequest request, Work work)
    {
        (ScoreProcess process, StatisticScale scale) = Prepare(request, work);
        if (process.MostComponents == 1)
        {
            double[] maxima = process.Maxima(
                request.Seed,
                0,
                request.Replicates ?? DefaultReplicates,
                work
            );
            return new MultiplierNull(scale, request.Seed, maxima, () =>
                new TailSampler(process, request.Seed, request.Replicates)
            );
        }

        int count = request.Replicates
            ?? (int)
                Math.Clamp(
                    Math.Round(MultiplierNull.EnoughExceedances / request.Alpha),
                    DefaultReplicates,
                    MostDefaultReplicates
                );
        return new SampledNull(
            NullMethod.Multiplier,
            scale,
            request.Seed,
            process.Maxima(request.Seed, 0, count, work)
        );
    }

    /// <summary>The maxima of replicates first to first + count − 1, numbered from 0.</summary>
    public static double[] Maxima(NullRequest request, int first, int count, Work work) =>
        Prepare(request, work).Process.Maxima(request.Seed, first, count, work);

    private static (ScoreProcess Process, StatisticScale Scale) Prepare(
        NullRequest request,
        Work work
    )
    {
        foreach (ScanSelection selection in request.Scans)
        {
            if (selection.Scan.Analysis.MultiplierObjection is string objection)
            {
                throw new LinkageException(
                    "MultiplierNotValid",
                    $"The multiplier method does not suit {selection.Scan.Analysis.Name}: "
                        + $"{objection}. Use -Method GeneDrop."
                );
            }
        }

        AnalysisScores[] analyses = AnalysisScores.Of(request);
        if (analyses.Length == 0)
        {
            throw new LinkageException(
                "NoFamilyScores",
                "The multiplier method needs each family's scores, which a study, bare "
                    + "parameters and scan rows read from a file do not hold. Pipe the rows of "
                    + "Invoke-LinkageScan, or score rows such as Get-FamilyScore writes."
            );
        }

        StatisticScale scale =
            request.Scale == StatisticScale.NplScore && analyses.Any(analysis => analysis.IsNpl)
                ? StatisticScale.NplScore
                : StatisticScale.ChiSquare;
        if (scale == StatisticScale.NplScore && request.Alternative != Alternative.Greater)
        {
            throw new LinkageException(
                "NplScoreIsOneSided",
                $"The NPL score has no test of -Alternative {request.Alternative}. Use -Scale Lod."
            );
        }

        ScoreProcess process = new(analyses, request.Alternative, scale, work);
        if (process.Strips.All(strip => strip.Sites.All(site => site.Deviation == 0)))
        {
            throw new LinkageException(
                "NoInformation",
                "Every family's score is 0 at every position, so there is nothing to test."
            );
        }

        foreach (AnalysisScores analysis in analyses)
        {
            WarnOfFewFamilies(analysis, work);
        }

        foreach (
            string objection in request
                .Scans.Select(scan =>
                    EffectLimitCheck.Objection(
                        scan,
                        scale,
                        MultiplierError.Threshold(request.Scans)
                    )
                )
                .OfType<string>()
        )
        {
            work.Warn($"{objection}. {Remedy}");
        }

        return (process, scale);
    }

    private static void WarnOfFewFamilies(AnalysisScores analysis, Work work)
    {
        ScoreProfile profile = ScoreProfile.Of(analysis);
        if (profile.Clusters < FewClusters || profile.EffectiveClusters < FewEffectiveClusters)
        {
            string families = Phrases.Count(
                profile.Clusters,
                "independent family",
                "independent families"
            );
            work.Warn(
                $"{analysis.Name} rests on {families}, with the weight of "
                    + $"{profile.EffectiveClusters:0.#} equal ones. That is too few families for "
                    + "the multiplier method, so its thresholds and p-values are rough. "
                    + Remedy
            );
        }
    }
}
