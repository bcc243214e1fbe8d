using LinkageSig.Numerics;

namespace LinkageSig.Significance;

/// <summary>A null distribution known through simulated maxima, given in replicate order.</summary>
internal class SampledNull(NullMethod method, StatisticScale scale, int seed, double[] maxima)
    : GenomewideNull
{
    // Single-precision kernels can put two equal values of a discrete statistic this far apart.
    private const double TieTolerance = 1e-5;

    private readonly double[] sorted = [.. maxima.Order()];

    public override NullMethod Method => method;

    public override StatisticScale Scale => scale;

    public override int? Replicates => maxima.Length;

    public override int? Seed => seed;

    public IReadOnlyList<double> Maxima => maxima;

    public static bool Reaches(double maximum, double level) =>
        maximum >= level - TieTolerance * Math.Max(1, Math.Abs(level));

    /// <summary>(k + 1)/(n + 1), which is valid for any number of replicates.</summary>
    public override Estimate PValue(double chiSquare, Work work)
    {
        double p = (CountReaching(Ceiling.Tie(chiSquare)) + 1.0) / (sorted.Length + 1);
        return new Estimate(p, Math.Sqrt(p * (1 - p) / sorted.Length));
    }

    /// <summary>The order statistic above which the p-value is at most alpha.</summary>
    public override Estimate Threshold(double alpha, Work work)
    {
        int n = sorted.Length;
        int rank = n - (int)Math.Floor(alpha * (n + 1) + 1e-9);
        if (rank >= n)
        {
            throw new LinkageException(
                "TooFewReplicates",
                $"{n} replicates cannot place the threshold for alpha = {alpha}. Give "
                    + $"-Replicates {Math.Ceiling(10 / alpha):0} or more."
            );
        }

        // The rank is binomial, so the order statistics one standard deviation away give the error.
        double spread = Math.Sqrt(n * alpha * (1 - alpha));
        int low = Math.Max(0, rank - (int)Math.Ceiling(spread));
        int high = Math.Min(n - 1, rank + (int)Math.Ceiling(spread));
        return new Estimate(
            Ceiling.Round(sorted[Math.Max(0, rank)]),
            high == low ? 0 : (sorted[high] - sorted[low]) / (high - low) * spread
        );
    }

    public int CountReaching(double chiSquare)
    {
        int low = 0;
        int high = sorted.Length;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = Reaches(sorted[middle], chiSquare) ? (low, middle) : (middle + 1, high);
        }

        return sorted.Length - low;
    }
}
