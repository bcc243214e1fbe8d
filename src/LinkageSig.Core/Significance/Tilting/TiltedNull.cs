using LinkageSig.Numerics;

namespace LinkageSig.Significance.Tilting;

/// <summary>Gene dropping's null distribution, from an importance sample of chromosomes.</summary>
/// <param name="proposals">
/// Each one's expected number of draws, and the relative variance of its own scale.
/// </param>
internal sealed class TiltedNull(
    WeightedMaxima sample,
    StatisticScale scale,
    int seed,
    (double Count, double Variance)[] proposals
) : GenomewideNull
{
    /// <summary>A level that fewer maxima reach gets the p-value of so many, as a bound.</summary>
    public const int FewestForEstimate = 5;

    public override NullMethod Method => NullMethod.GeneDrop;

    public override StatisticScale Scale => scale;

    /// <summary>Each is one chromosome.</summary>
    public override int? Replicates => sample.Draws.Length;

    public override int? Seed => seed;

    /// <summary>The levels between which all but one genome in 500 has its maximum.</summary>
    public (double Low, double High) Range => (sample.Quantile(0.999), sample.Quantile(0.001));

    private Estimate Bound => field == default ? field = BoundOfSample() : field;

    public override Estimate PValue(double chiSquare, Work work)
    {
        int reaching = sample.CountReaching(Ceiling.Tie(chiSquare));
        return reaching < FewestForEstimate ? Bound : Chance(reaching);
    }

    public override bool IsBound(double p) => p == Bound.Value;

    public override Estimate Threshold(double alpha, Work work)
    {
        double level = sample.Quantile(alpha);
        int reaching = sample.CountReaching(Ceiling.Tie(level));
        if (reaching < FewestForEstimate)
        {
            throw new LinkageException(
                "TooFewReplicates",
                $"The simulation did not reach a level as rare as alpha = {alpha}. Give an -Alpha "
                    + $"of at least {Bound.Value:G2}."
            );
        }

        // The levels whose p-values lie one standard error to either side give the error.
        Estimate p = Chance(reaching);
        double factor = 1 + p.StandardError / p.Value;
        double higher = Ceiling.Round(sample.Quantile(alpha / factor));
        double lower = Ceiling.Round(sample.Quantile(alpha * factor));
        return new Estimate(Ceiling.Round(level), (higher - lower) / 2);
    }

    // It is nudged, so that a level which exactly these maxima reach is not taken for a bound.
    private Estimate BoundOfSample()
    {
        double level = Ceiling.Tie(sample.Draws[FewestForEstimate - 1].Maximum);
        Estimate p = Chance(sample.CountReaching(level));
        return p with { Value = Math.BitDecrement(p.Value) };
    }

    private Estimate Chance(int reaching)
    {
        Estimate p = sample.Chance(reaching);
        double value = Math.Max(p.Value, Tails.Smallest);
        double scaleError = p.Value * (1 - p.Value) * ScaleError(reaching);
        return new Estimate(value, double.Hypot(p.StandardError, scaleError));
    }

    /// <summary>The proposals' relative errors of scale, by their parts in the p-value.</summary>
    private double ScaleError(int reaching)
    {
        double error = 0;
        foreach ((int j, (double count, double variance)) in proposals.Index())
        {
            for (int i = 0; variance > 0 && i < reaching; i++)
            {
                double part = count * sample.Draws[i].Densities[j] * sample.Weights[i];
                error += sample.Weights[i] * part * Math.Sqrt(variance);
            }
        }

        return error > 0 ? error / sample.Weights.Take(reaching).Sum() : 0;
    }
}
