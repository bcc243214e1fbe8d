using LinkageSig.Numerics;

namespace LinkageSig.Significance.Multiplier;

/// <summary>
/// The Gaussian process Σ Uᵢ(d) Gᵢ over every position of every analysis, with one Gᵢ for each
/// cluster.
/// </summary>
internal sealed class ScoreProcess
{
    // Keeps the multipliers apart from a simulated study that was given the same seed.
    private const int MultiplierStream = 0x4D756C74;

    public ScoreProcess(
        IReadOnlyList<AnalysisScores> analyses,
        Alternative alternative,
        StatisticScale scale,
        Work work
    )
    {
        Dictionary<string, int> clusterNumbers = AnalysisScores.NumberClusters(analyses);
        Clusters = clusterNumbers.Count;
        List<ScoreBlock> blocks = [];
        foreach (AnalysisScores analysis in analyses)
        {
            Cone cone = analysis.ConeFor(alternative);
            var own = new ScoreBlock[
                (analysis.Sites.Length + ScoreBlock.MostSites - 1) / ScoreBlock.MostSites
            ];
            work.For(
                own.Length,
                () => new ClusterScores(analysis, clusterNumbers),
                (block, scores) =>
                {
                    ScoreSite[] sites = analysis.Sites[
                        (block * ScoreBlock.MostSites)..Math.Min(
                            (block + 1) * ScoreBlock.MostSites,
                            analysis.Sites.Length
                        )
                    ];
                    own[block] = new ScoreBlock([
                        .. sites
                            .Chunk(ScoreStrip.Width)
                            .Select(strip => new ScoreStrip(strip, cone, scale, scores)),
                    ]);
                }
            );
            blocks.AddRange(own);
            MostComponents = Math.Max(MostComponents, cone.Dimension);
        }

        Blocks = [.. blocks];
    }

    public int Clusters { get; }

    public int MostComponents { get; }

    public ScoreBlock[] Blocks { get; }

    public IEnumerable<ScoreStrip> Strips => Blocks.SelectMany(block => block.Strips);

    public ProductKernel Kernel { get; init; } = ProductKernel.Fastest;

    /// <summary>
    /// The source of one replicate's multipliers, which are its first normals in cluster order.
    /// </summary>
    public static RandomStream Multipliers(int seed, long replicate) =>
        new(seed, replicate, MultiplierStream);

    /// <summary>
    /// The largest W(d) of Lin and Zou's (3) in replicates first to first + count − 1.
    /// </summary>
    public double[] Maxima(int seed, int first, int count, Work work)
    {
        var maxima = new double[count];
        ForBatches(count, "Drawing multipliers", work, (batch, start, size) =>
        {
            for (int i = 0; i < size; i++)
            {
                batch.Set(i, batch.DrawNormals(Multipliers(seed, (long)first + start + i)));
            }

            batch.Maxima(maxima.AsSpan(start, size), work);
        });
        return maxima;
    }

    /// <summary>
    /// Calls the body with a thread's batch, and the start and size of a run of the replicates.
    /// </summary>
    public void ForBatches(
        int count,
        string activity,
        Work work,
        Action<MultiplierBatch, int, int> body
    ) =>
        work.For(
            (count + MultiplierBatch.Size - 1) / MultiplierBatch.Size,
            () => new MultiplierBatch(this, Kernel),
            (index, batch) =>
            {
                int start = index * MultiplierBatch.Size;
                work.Progress(activity, (double)start / count);
                body(batch, start, Math.Min(MultiplierBatch.Size, count - start));
            }
        );
}
