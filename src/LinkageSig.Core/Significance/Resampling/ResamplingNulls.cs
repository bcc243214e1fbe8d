using LinkageSig.Scans;
using LinkageSig.Significance.Tilting;

namespace LinkageSig.Significance.Resampling;

/// <summary>The null methods that repeat the scan on new genotypes, IBD or phenotypes.</summary>
internal static class ResamplingNulls
{
    public const int DefaultReplicates = 1000;

    // This many maxima beyond a level give its p-value to 14%.
    private const int Exceedances = 50;
    private const int MostDefaultReplicates = 100_000;

    public static bool Covers(NullMethod method) =>
        method
            is NullMethod.GeneDrop
                or NullMethod.FixedFounders
                or NullMethod.Permutation
                or NullMethod.Residuals
                or NullMethod.Bootstrap;

    public static GenomewideNull Build(NullRequest request, Work work)
    {
        Resampler source = Prepare(request, work);
        Ceiling ceiling = Ceiling.For(source.Method, request.Scans, source.Scale, work);
        GenomewideNull? distribution = null;
        if (request is { Method: NullMethod.GeneDrop, Replicates: null })
        {
            request = request with { Scans = StandIns.For(request.Scans, work) };
            distribution = TiltedSampler.Draw(request, ceiling, work);
            source = distribution is null ? new GeneDropResampler(request) : source;
        }

        distribution ??= DrawPlain(source, request, ceiling, work);
        distribution.Ceiling = ceiling;
        distribution.Reason = GeneDropResampler.OfSampledFamilies(source.Method, request.Scans);
        return distribution;
    }

    private static SampledNull DrawPlain(
        Resampler source,
        NullRequest request,
        Ceiling ceiling,
        Work work
    )
    {
        int count = request.Replicates
            ?? (int)
                Math.Clamp(
                    Math.Round(Exceedances / request.Alpha),
                    DefaultReplicates,
                    MostDefaultReplicates
                );
        return request is { Replicates: null, Level: double level }
            ? SequentialNull.Draw(
                source,
                ceiling.Tie(level),
                Math.Max(Exceedances, SequentialNull.HopelessAt(request.Alpha, count)),
                count,
                work
            )
            : new SampledNull(
                source.Method,
                source.Scale,
                source.Seed,
                source.Maxima(0, count, work)
            );
    }

    public static Resampler Prepare(NullRequest request, Work work)
    {
        if (request.Scans.Count == 0)
        {
            throw new LinkageException(
                "NoLinkedScan",
                $"-Method {request.Method} repeats a scan, which a study, bare parameters "
                    + "and rows read from a file do not hold. "
                    + "Pipe the rows of Invoke-LinkageScan."
            );
        }

        foreach (Scan scan in request.Scans.Select(selection => selection.Scan))
        {
            if (Objection(request.Method, scan) is string objection)
            {
                string remedy = GeneDropResampler.Objection(scan) is null
                    ? "Use -Method GeneDrop."
                    : "Import the genotypes and use -Method GeneDrop, or leave the choice to -Method Auto.";
                throw new LinkageException(
                    $"{request.Method}NotValid",
                    $"-Method {request.Method} does not suit {scan.Analysis.Name}: "
                        + $"{objection}. {remedy}"
                );
            }
        }

        return request.Method switch
        {
            NullMethod.Permutation => new PermutationResampler(request, work),
            NullMethod.Bootstrap => new BootstrapResampler(request, work),
            NullMethod.Residuals => new ResidualResampler(request, work),
            _ => new GeneDropResampler(request),
        };
    }

    /// <summary>Why the method is not valid for this scan, or null when it is.</summary>
    public static string? Objection(NullMethod method, Scan scan) =>
        method switch
        {
            NullMethod.Permutation => scan.Analysis.PermutationObjection,
            NullMethod.Bootstrap => scan.Analysis.BootstrapObjection,
            NullMethod.Residuals => scan.Analysis.ResidualObjection,
            _ => GeneDropResampler.Objection(scan),
        };
}
