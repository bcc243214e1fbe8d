using LinkageSig.Inheritance;
using LinkageSig.Numerics;

namespace LinkageSig.Scans.Npl;

/// <summary>The NPL score and Kong and Cox's LODs at one position.</summary>
internal sealed class KongCoxFit(NplSample sample, KongCoxModel model)
{
    // Where every family shares all it can, the exponential model's δ has no finite estimate.
    private const double ExponentialLimit = 9.999;

    private readonly int families = sample.Families.Length;
    private readonly double linearLow =
        -1 / sample.Scores.Max(score => score.Weight * score.Law.Range.Highest);

    /// <summary>
    /// The largest δ of the linear model that keeps every 1 + δ w Z non-negative.
    /// </summary>
    public double LinearLimit { get; } =
        -1 / sample.Scores.Min(score => score.Weight * score.Law.Range.Lowest);

    /// <summary>The fit where every family has its highest weighted score.</summary>
    public ScanPoint Highest(float[] scores)
    {
        LinearLikelihood linear = new(families);
        scores.CopyTo(linear.Terms, 0);
        ScanPoint point = At(linear, null, ScanDetail.StatisticOnly, null);

        // The exponential model's δ then runs to its limit.
        static double LogRatio(WeightedScore score)
        {
            double tilt = ExponentialLimit * score.Weight;
            double top = score.Law.Range.Highest;
            double mean = score.Law.Outcomes.Sum(o => o.Probability * Math.Exp(tilt * (o.Z - top)));
            return -score.Group.Members.Length * Math.Log(mean);
        }

        return model == KongCoxModel.Exponential
            ? point with
            {
                ChiSquare = 2 * sample.Scores.Sum(LogRatio),
            }
            : point;
    }

    /// <param name="linear">Holds the families' weighted scores.</param>
    /// <param name="exponential">Null when that model is not wanted.</param>
    public ScanPoint At(
        LinearLikelihood linear,
        ILikelihoodCurve? exponential,
        ScanDetail detail,
        double? information
    )
    {
        (double sum, double squares) = linear.Moments();

        // Markers that say nothing leave only rounding in the scores, which must not be fitted.
        bool silent = squares < 1e-10 * families;
        bool excess = sum > 0 && !silent;
        bool full = detail == ScanDetail.Full;
        double z = silent ? 0 : sum / Math.Sqrt(families);
        if (!excess && !full)
        {
            return new ScanPoint(z, 0);
        }

        (double X, double Value) linearFit = silent
            ? default
            : LineSearch.Maximise(linear, sum / squares, excess ? LinearLimit : linearLow);
        (double X, double Value) exponentialFit = default;
        if (exponential is not null && !silent && (excess || model == KongCoxModel.Exponential))
        {
            exponentialFit = LineSearch.Maximise(
                exponential,
                linearFit.X,
                excess ? ExponentialLimit : -ExponentialLimit
            );
        }

        double linearChiSquare = excess ? 2 * linearFit.Value : 0;
        double exponentialChiSquare = excess ? 2 * exponentialFit.Value : 0;
        (double delta, double chiSquare) =
            model == KongCoxModel.Linear
                ? (linearFit.X, linearChiSquare)
                : (exponentialFit.X, exponentialChiSquare);
        (string, double) linearLod = ("LinearLod", LodScale.ToLod(linearChiSquare));
        return !full
            ? new ScanPoint(z, chiSquare)
            : new ScanPoint(z, chiSquare)
            {
                PValue = Tails.OneSided(chiSquare),
                Effect = delta,
                Information = information,
                Extras = exponential is null
                    ? [linearLod]
                    : [linearLod, ("ExponentialLod", LodScale.ToLod(exponentialChiSquare))],
            };
    }
}
