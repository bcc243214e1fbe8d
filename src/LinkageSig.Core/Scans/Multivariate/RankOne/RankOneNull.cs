using LinkageSig.Numerics;
using MathNet.Numerics.Statistics;

namespace LinkageSig.Scans.Multivariate.RankOne;

/// <summary>
/// The large-sample null distribution of the likelihood ratio on the rank-one cone.
/// </summary>
/// <remarks>
/// W = ρR², where R² is chi-square and independent of ρ. So P(W ≥ x) is the mean of P(R² ≥ x/ρ),
/// and only ρ is simulated. Small p-values come from the rare ρ near 1, so the top tenth of its
/// distribution is sampled on purpose. Independent batches give the Monte Carlo errors.
/// </remarks>
internal sealed class RankOneNull
{
    public const int MinDraws = 1000;

    private const int PilotDraws = 300;
    private const int DrawsPerReport = 512;
    private const long PlainStream = 0;
    private const long PilotStream = 1;
    private const long NearStream = 2;
    private const long PolarStream = 3;

    // From this many traits on, too few plain draws are zero to count them.
    private const int RareZeroOrder = 3;

    // ρ is pooled in bins of its logit, each standing at its own mean. The last bin holds ρ = 0.
    private const double LogitReach = 8;
    private const double BinWidth = 0.025;
    private const int ZeroBin = (int)(2 * LogitReach / BinWidth) + 1;

    private readonly int rank;
    private readonly Histogram[] batches;
    private readonly (int Bin, double Share, double Mass)[] pooled;

    private RankOneNull(int rank, Histogram[] batches, long[] countsOfNu)
    {
        this.rank = rank;
        this.batches = batches;
        ZeroProbability = OverBatches(batch => batch.RareZero ?? batch.Mass[ZeroBin]);
        double eachPositive = (1 - ZeroProbability.Value) / countsOfNu[1..].Sum();
        MixingProbabilities =
        [
            ZeroProbability.Value,
            .. countsOfNu[1..].Select(count => count * eachPositive),
        ];
        pooled =
        [
            .. Enumerable
                .Range(0, ZeroBin)
                .Select(bin =>
                    (
                        Bin: bin,
                        Moment: batches.Sum(batch => batch.Moment[bin]),
                        Mass: batches.Sum(batch => batch.Mass[bin])
                    )
                )
                .Where(sums => sums.Mass > 0)
                .Select(sums => (sums.Bin, sums.Moment / sums.Mass, sums.Mass / batches.Length)),
        ];
    }

    public Estimate ZeroProbability { get; }

    /// <summary>
    /// [ν]: the chance that this many of the locus's variances are estimated positive.
    /// </summary>
    public IReadOnlyList<double> MixingProbabilities { get; }

    public static RankOneNull Simulate(RankOneMetric metric, int draws, int seed, Work work)
    {
        if (metric.Order == 1)
        {
            Histogram exact = new();
            exact.Add(0, 0.5);
            exact.Add(1, 0.5);
            return new RankOneNull(1, [exact], [1, 1]);
        }

        if (draws < MinDraws)
        {
            throw new LinkageException(
                "TooFewReplicates",
                $"{draws} draws cannot give a tail and its error. Give -Replicates "
                    + $"{MinDraws} or more."
            );
        }

        RankOneSampler sampler = new(metric);
        double cut = sampler.CanDrawNearCone
            ? Enumerable
                .Range(0, PilotDraws)
                .Select(r => sampler.Draw(new RandomStream(seed, r, PilotStream)).Share)
                .Quantile(0.9)
            : double.PositiveInfinity;
        PolarConeSampler? polar =
            sampler.CanDrawNearCone && metric.Order >= RareZeroOrder ? new(metric) : null;
        var batches = new Histogram[Math.Clamp(draws / 500, 8, 64)];
        var countsOfNu = new long[metric.Order + 1];
        long done = 0;
        work.For(batches.Length, b =>
        {
            Histogram plain = new();
            Histogram batch = new();
            batches[b] = batch;
            for (int r = b, count = 1; r < draws; r += batches.Length, count++)
            {
                (_, double share, int nu) = sampler.Draw(new RandomStream(seed, r, PlainStream));
                Interlocked.Increment(ref countsOfNu[nu]);
                plain.Add(share, share < cut ? 1 : 0);
                if (count % DrawsPerReport == 0)
                {
                    work.ThrowIfCancelled();
                    work.Progress(
                        "Drawing the null distribution",
                        (double)Interlocked.Add(ref done, DrawsPerReport) / draws
                    );
                }
            }

            if (sampler.CanDrawNearCone)
            {
                DrawNearCone(
                    sampler,
                    cut,
                    Math.Max(200, draws / 4 / batches.Length),
                    new RandomStream(seed, b, NearStream),
                    batch,
                    work
                );
            }

            batch.FillFrom(plain);
            if (polar is not null)
            {
                RandomStream random = new(seed, b, PolarStream);
                batch.RareZero = Enumerable
                    .Range(0, draws / 10 / batches.Length)
                    .Average(_ => polar.Draw(random));
            }
        });
        return new RankOneNull(sampler.Rank, batches, countsOfNu);
    }

    /// <summary>Plain draws of W, numbered from <paramref name="first"/>.</summary>
    public static RankOneDraw[] Draws(
        RankOneMetric metric,
        int first,
        int count,
        int seed,
        Work work
    )
    {
        RankOneSampler sampler = new(metric);
        var draws = new RankOneDraw[count];
        work.For(count, r =>
            draws[r] = sampler.Draw(new RandomStream(seed, first + r, PlainStream))
        );
        return draws;
    }

    /// <summary>P(W ≥ x), without its error.</summary>
    public double Tail(double x)
    {
        double tail = 0;
        foreach ((_, double share, double mass) in pooled)
        {
            tail += mass * Tails.ChiSquare(x / share, rank);
        }

        return x <= 0 ? 1 : Math.Clamp(tail, Tails.Smallest, 1);
    }

    public Estimate PValue(double x)
    {
        // Batches are compared as multiples of the tail, since the square of a very small one would
        // underflow.
        double tail = Tail(x);
        double[] relative = Array.ConvertAll(pooled, bin =>
            Tails.ChiSquare(x / bin.Share, rank) / tail
        );
        return new Estimate(
            tail,
            x <= 0
                ? 0
                : tail
                    * OverBatches(batch =>
                        pooled.Select((bin, i) => batch.Mass[bin.Bin] * relative[i]).Sum()
                    ).StandardError
        );
    }

    public Estimate CriticalValue(double alpha)
    {
        double level = Tails.Invert(Tail, alpha);
        double step = 1e-3 * level;
        double density = level == 0 ? 0 : (Tail(level - step) - Tail(level + step)) / (2 * step);
        return new Estimate(level, density > 0 ? PValue(level).StandardError / density : 0);
    }

    // 1 − ρ = (1 − cut)u², with one u in each of equal slices of (0, 1).
    private static void DrawNearCone(
        RankOneSampler sampler,
        double cut,
        int count,
        RandomStream random,
        Histogram batch,
        Work work
    )
    {
        for (int i = 0; i < count; i++)
        {
            work.ThrowIfCancelled();
            double u = (i + random.NextDouble()) / count;
            double share = Math.Min(1 - (1 - cut) * u * u, 1 - 1e-15);
            batch.Add(
                share,
                sampler.WeightNearCone(share, random)
                    * 2
                    * Math.Sqrt((1 - cut) * (1 - share))
                    / count
            );
        }
    }

    private Estimate OverBatches(Func<Histogram, double> value)
    {
        (double mean, double variance) = batches.Select(value).MeanVariance();
        return new Estimate(mean, batches.Length > 1 ? Math.Sqrt(variance / batches.Length) : 0);
    }

    private sealed class Histogram
    {
        public double[] Mass { get; } = new double[ZeroBin + 1];

        /// <summary>The sum of mass × ρ.</summary>
        public double[] Moment { get; } = new double[ZeroBin + 1];

        /// <summary>P(W = 0) by importance sampling, where that applies.</summary>
        public double? RareZero { get; set; }

        public void Add(double share, double mass)
        {
            int bin =
                share <= 0
                    ? ZeroBin
                    : (int)
                        Math.Clamp(
                            (Math.Log(share / (1 - share)) + LogitReach) / BinWidth,
                            0,
                            ZeroBin - 1
                        );
            Mass[bin] += mass;
            Moment[bin] += mass * share;
        }

        /// <summary>Adds the other's shape, scaled to bring the total mass to 1.</summary>
        public void FillFrom(Histogram other)
        {
            double scale = Math.Max(0, 1 - Mass.Sum()) / other.Mass.Sum();
            for (int bin = 0; bin < Mass.Length; bin++)
            {
                Mass[bin] += scale * other.Mass[bin];
                Moment[bin] += scale * other.Moment[bin];
            }
        }
    }
}
