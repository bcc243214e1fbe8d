using LinkageSig.Scans;
using LinkageSig.Significance.Multiplier;
using LinkageSig.Significance.Resampling;

namespace LinkageSig.Significance.Power;

/// <summary>One method's answer for one scan.</summary>
/// <param name="PValue">
/// Exact up to the largest alpha. Drawing stops once it is known to be larger, so above that it is
/// a lower bound.
/// </param>
/// <param name="Used">What Auto chose, or else the method itself.</param>
internal readonly record struct Judgement(double PValue, NullMethod? Used)
{
    public bool Rejects(double alpha) => PValue <= alpha * (1 + 1e-9);
}

/// <summary>
/// Judges the scans of simulated studies, each analysis on its own, with no more replicates than
/// the decision takes.
/// </summary>
/// <param name="locus">Where the pointwise test is made.</param>
internal sealed class StudyJudge(PowerOptions options, (int Chromosome, double Position) locus)
{
    /// <summary>[scan][method]. The scans are of one study.</summary>
    public Judgement[][] Judge(IReadOnlyList<Scan> scans, int seed, Work work)
    {
        ScanSelection[] whole = [.. scans.Select(ScanSelection.Whole)];
        NullMethod?[][] used = Array.ConvertAll(whole, scan =>
            options
                .Methods.Select(method =>
                    method == NullMethod.Auto
                        ? AutoRule.Choose([scan], options.Scale).Method
                        : method
                )
                .ToArray()
        );
        Dictionary<(int Scan, NullMethod? Method), double> pValues = [];
        foreach (NullMethod? method in used.SelectMany(methods => methods).Distinct())
        {
            int[] users =
            [
                .. Enumerable.Range(0, whole.Length).Where(scan => used[scan].Contains(method)),
            ];
            ScanSelection[] chosen = Array.ConvertAll(users, scan => whole[scan]);
            double[] found = method is { } genomewide
                ? PValues(
                    new NullRequest
                    {
                        Method = genomewide,
                        Scans = chosen,
                        Scale = options.Scale,
                        Seed = seed,
                        Alpha = options.Alphas.Min(),
                    },
                    work
                )
                : Array.ConvertAll(chosen, scan => Pointwise(scan.Scan));
            for (int i = 0; i < users.Length; i++)
            {
                pValues[(users[i], method)] = found[i];
            }
        }

        return
        [
            .. used.Select(
                (methods, scan) =>
                    Array.ConvertAll(methods, method => new Judgement(
                        pValues[(scan, method)],
                        method
                    ))
            ),
        ];
    }

    private double Pointwise(Scan scan)
    {
        ScanLocus[] near = [.. scan.Loci.Where(place => place.Chromosome == locus.Chromosome)];
        return near.MinBy(place => Math.Abs(place.Position - locus.Position)).Point.PValue
            ?? throw new LinkageException(
                "NoPointwisePValue",
                $"{scan.Analysis.Name} has no pointwise p-value. Use -Method GeneDrop."
            );
    }

    private double[] PValues(NullRequest request, Work work) =>
        ResamplingNulls.Covers(request.Method)
            ? Resampled(request, work)
            :
            [
                .. request.Scans.Select(scan =>
                    request.Method == NullMethod.Multiplier
                    && scan.Scan.Analysis.MultiplierObjection is null
                        ? Multiplied(request with { Scans = [scan] }, work)
                        : InFull(request with { Scans = [scan] }, work)
                ),
            ];

    private static double InFull(NullRequest request, Work work)
    {
        GenomewideNull distribution = NullCatalog.Build(request, work);
        double level = request.Scans[0].Maximum(distribution.Scale);
        return distribution.PValueOfObserved(level, work).Value;
    }

    private double Multiplied(NullRequest request, Work work)
    {
        StatisticScale scale = Resampler.ScaleOf(request);
        ScoreProcess process = new(AnalysisScores.Of(request), Alternative.Greater, scale, work);
        double level = request.Scans[0].Maximum(scale);
        int total = options.ReplicatesOf(NullMethod.Multiplier);
        int hopeless = SequentialNull.HopelessAt(options.Alphas.Max(), total);
        int reached = 0;
        for (int done = 0; done < total && reached < hopeless; )
        {
            int count = Math.Min(
                total - done,
                Math.Max(1, done / (2 * MultiplierBatch.Size)) * MultiplierBatch.Size
            );
            reached += process
                .Maxima(request.Seed, done, count, work)
                .Count(maximum => SampledNull.Reaches(maximum, level));
            done += count;
        }

        return (reached + 1.0) / (total + 1);
    }

    /// <summary>
    /// The scans share each replicate's data, and each leaves when it is decided.
    /// </summary>
    private double[] Resampled(NullRequest request, Work work)
    {
        Resampler source = ResamplingNulls.Prepare(request, work);
        int total = options.ReplicatesOf(request.Method);
        int hopeless = SequentialNull.HopelessAt(options.Alphas.Max(), total);
        double[] levels = [.. request.Scans.Select(scan => scan.Maximum(source.Scale))];

        // As for a peak, a LOD that is not positive has a p-value of 1.
        int[] reached = Array.ConvertAll(levels, level => level > 0 ? 0 : total);
        for (int replicate = 0; replicate < total && reached.Min() < hopeless; replicate++)
        {
            double[] maxima = source.Replicate(replicate, scan => reached[scan] < hopeless, work);
            for (int scan = 0; scan < levels.Length; scan++)
            {
                reached[scan] += SampledNull.Reaches(maxima[scan], levels[scan]) ? 1 : 0;
            }
        }

        return Array.ConvertAll(reached, count => (count + 1.0) / (total + 1));
    }
}
