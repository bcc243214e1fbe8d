using LinkageSig.Numerics;

namespace LinkageSig.Significance.Analytic;

/// <summary>The maxima of a fully informative process.</summary>
internal sealed class FullInformationNull(
    StatisticScale scale,
    int seed,
    double[] maxima,
    ScoreCeiling ceiling,
    IReadOnlyList<(string Name, double Value)> settings
) : SampledNull(NullMethod.FullInformation, scale, seed, maxima)
{
    private const int DefaultReplicates = 10_000;
    private const int MostDefaultReplicates = 1_000_000;
    private const int WantedExceedances = 50;

    public override IReadOnlyList<(string Name, double Value)> Extras => settings;

    /// <param name="createProcess">
    /// For each thread, a function that draws one genome and gives its largest chi-square.
    /// </param>
    public static double[] Draw(
        NullRequest request,
        Func<Func<RandomStream, double>> createProcess,
        Work work
    )
    {
        var maxima = new double[
            request.Replicates
                ?? (int)
                    Math.Clamp(
                        WantedExceedances / request.Alpha,
                        DefaultReplicates,
                        MostDefaultReplicates
                    )
        ];
        work.For(maxima.Length, createProcess, (replicate, maximum) =>
        {
            maxima[replicate] = maximum(new RandomStream(request.Seed, replicate));
            if (replicate % 16 == 0)
            {
                work.Progress(
                    "Simulating fully informative genomes",
                    (double)replicate / maxima.Length
                );
            }
        });
        return maxima;
    }

    public override Estimate PValue(double chiSquare, Work work) =>
        base.PValue(ceiling.Limit(chiSquare), work);

    public override Estimate Threshold(double alpha, Work work)
    {
        AlphaLevel.Check(alpha);
        Estimate level = base.Threshold(alpha, work);
        ceiling.WarnIfOutOfReach(level.Value, alpha, work);
        return level;
    }
}
