using System.Numerics.Tensors;
using LinkageSig.Numerics;
using LinkageSig.Significance.Resampling;

namespace LinkageSig.Significance.Tilting;

/// <summary>
/// Draws tilted chromosomes in rounds, until the p-values of the peaks and of both threshold lines
/// are precise. The rounds depend on the results so far, and never on the threads.
/// </summary>
internal sealed class TiltedSampler
{
    /// <summary>Relative. It is itself estimated, so this keeps the true one within 10%.</summary>
    public const double WantedError = 0.08;

    // Below this p-value the order of magnitude is all that matters.
    private const double Remote = 1e-7;
    private const double RemoteError = 0.2;

    // An error that rests on fewer maxima is not believed.
    private const int FewestReaching = 40;
    private const int Round = 100;
    private const int FewestDraws = 300;

    // A level that so many draws do not reach is left with a bound.
    private const int HopelessDraws = 3000;

    private readonly NullRequest request;
    private readonly TiltedDropper dropper;
    private readonly Ceiling ceiling;
    private readonly StatisticScale scale;
    private readonly List<TiltedDraw> draws = [];
    private readonly double[] counts;
    private readonly double[] levels;
    private readonly double[] alphas;

    private TiltedSampler(NullRequest request, TiltedDropper dropper, Ceiling ceiling, Work work)
    {
        (this.request, this.dropper, this.ceiling) = (request, dropper, ceiling);
        scale = Resampler.ScaleOf(request);
        counts = new double[dropper.Proposals.Count];
        IEnumerable<double> peaks = Curve.Of(request, work).SelectMany(Summits);
        levels = [.. peaks.Concat(request.Levels).Select(ceiling.Tie).Distinct().OrderDescending()];
        alphas = [.. request.Alphas.Append(request.Alpha).Append(GenomewideNull.SuggestiveAlpha)];
    }

    /// <summary>At most the work of 1,000 plain genomes, or of ten chromosomes of them.</summary>
    private int MostDraws =>
        ResamplingNulls.DefaultReplicates * Math.Clamp(dropper.Chromosomes.Count, 10, 25);

    /// <summary>Null where the scans must have plain draws.</summary>
    public static TiltedNull? Draw(NullRequest request, Ceiling ceiling, Work work) =>
        TiltedDropper.For(request, work) is { } dropper
            ? new TiltedSampler(request, dropper, ceiling, work).Run(work)
            : null;

    private TiltedNull Run(Work work)
    {
        MixturePlanner planner = new(dropper);
        double[] mixture = planner.First;
        int more = 2 * Round;
        double expected = 4 * FewestDraws;
        while (true)
        {
            DrawRound(more, mixture, expected, work);
            WeightedMaxima sample = new(draws, counts, dropper.Chromosomes.Count);
            Shortfall[] shortfalls = Shortfalls(sample);
            double worst = shortfalls.Max(shortfall => shortfall.Excess);
            if ((worst <= 1 && draws.Count >= FewestDraws) || draws.Count >= MostDraws)
            {
                work.Explain(
                    $"Drew {Phrases.Count(draws.Count, "chromosome")} by importance sampling. "
                        + "-Replicates gives plain draws of all the scanned chromosomes instead."
                );
                return new TiltedNull(sample, scale, request.Seed, ScaleVariances());
            }

            // A better mixture may halve what is lacking, so a round makes up only a part of it.
            expected = Math.Min(MostDraws, draws.Count * Math.Max(worst, 1.1));
            more = (int)Math.Clamp((expected - draws.Count) / 2, Round, draws.Count / 2);
            more = Math.Min(more, MostDraws - draws.Count);
            mixture = planner.Next(sample, shortfalls, more, work);
        }
    }

    private void DrawRound(int count, double[] mixture, double expected, Work work)
    {
        var round = new TiltedDraw[count];
        int first = draws.Count;
        int done = first;
        Work inner = work.Inner();
        work.For(count, index =>
        {
            round[index] = dropper.Draw(first + index, mixture, inner);
            double share = Interlocked.Increment(ref done) / Math.Max(expected, first + count);
            work.Progress("Drawing GeneDrop replicates", share);
        });
        draws.AddRange(round);
        TensorPrimitives.MultiplyAdd(mixture, count, counts, counts);
    }

    private Shortfall[] Shortfalls(WeightedMaxima sample)
    {
        // Peaks below the suggestive line are not shown, unless the best is one of them. A LOD
        // of 0 or less has a p-value of 1, so it matters only as a threshold that was asked for.
        double suggestive = sample.Quantile(GenomewideNull.SuggestiveAlpha);
        IEnumerable<double> wanted = levels
            .Where((level, rank) => rank == 0 || level >= suggestive)
            .Where(level => !ceiling.IsBelow(level))
            .Concat(alphas.Select(sample.Quantile).Select(ceiling.Tie))
            .Where(level => level > 0)
            .Concat(request.Alphas.Select(sample.Quantile).Select(ceiling.Tie));
        return
        [
            .. wanted
                .Select(sample.CountReaching)
                .Distinct()
                .Where(count =>
                    count >= TiltedNull.FewestForEstimate || draws.Count < HopelessDraws
                )
                .DefaultIfEmpty(draws.Count)
                .Select(count => ShortfallOf(sample, count)),
        ];
    }

    private static Shortfall ShortfallOf(WeightedMaxima sample, int reaching)
    {
        // The highest few stand in for a level that is hardly reached, and draw the tilts upward.
        int highest = Math.Max(reaching, FewestReaching / 4);
        Estimate p = sample.Chance(highest);
        double wanted = p.Value < Remote ? RemoteError : WantedError;
        double excess = p.Value > 0 ? Math.Pow(p.StandardError / p.Value / wanted, 2) : 0;
        return new Shortfall(highest, Math.Max(excess, (double)FewestReaching / highest));
    }

    private IEnumerable<double> Summits(Curve curve)
    {
        double[] along = [.. curve.Points.Select((_, i) => curve.Level(i, scale))];
        return Peaks.Summits(along).Select(index => along[index]);
    }

    private (double Count, double Variance)[] ScaleVariances() =>
        [
            .. dropper.Proposals.Zip(counts, (proposal, count) =>
                (count, proposal.Tilts?.RelativeVariance(proposal.Tilt) ?? 0)
            ),
        ];
}
