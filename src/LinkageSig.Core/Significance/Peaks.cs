using LinkageSig.Numerics;
using LinkageSig.Scans;

namespace LinkageSig.Significance;

/// <summary>What a peak means for the scan as a whole.</summary>
public enum Verdict
{
    None,

    /// <summary>Chance gives a peak this high less than once per scan.</summary>
    Suggestive,
    Significant,
}

/// <summary>
/// The top of one region, with its 1-LOD support interval from Start to End in cM.
/// </summary>
internal sealed record Peak(
    Curve Curve,
    int Index,
    double Start,
    double End,
    Estimate GenomewidePValue,
    Verdict Verdict
)
{
    /// <summary>Whether the p-values are only upper bounds, set by the replicates.</summary>
    public bool IsBound { get; init; }

    public required Search Search { get; init; }

    /// <summary>Null unless the search was well short of a genome.</summary>
    public double? WholeGenomePValue { get; init; }

    public double Position => Curve.Positions[Index];

    public int? BasePair => Curve.BasePairs?.At(Curve.Chromosome, Position);

    public int? StartBasePair => Curve.BasePairs?.First(Curve.Chromosome, Start);

    public int? EndBasePair => Curve.BasePairs?.Last(Curve.Chromosome, End);

    public ScanPoint Point => Curve.Points[Index];

    public double Lod => LodScale.ToLod(Point.ChiSquare);

    /// <summary>
    /// Whether another analysis peaks at the same place: one top lies in the other's support
    /// interval.
    /// </summary>
    public bool SharesRegionWith(Peak other) =>
        Curve != other.Curve
        && Curve.Chromosome == other.Curve.Chromosome
        && (Holds(other.Position) || other.Holds(Position));

    private bool Holds(double position) => position >= Start && position <= End;
}

/// <summary>Cuts curves into regions and judges each.</summary>
internal static class Peaks
{
    private static readonly double OneLod = LodScale.ToChiSquare(1);

    /// <summary>
    /// Best first: the best peak, then those that are at least suggestive, or with
    /// <paramref name="all"/> every region.
    /// </summary>
    public static List<Peak> Find(
        IReadOnlyList<Curve> curves,
        GenomewideNull distribution,
        double alpha,
        bool all,
        Work work
    )
    {
        List<Summit> summits = [];
        foreach (Curve curve in curves)
        {
            var levels = new double[curve.Points.Length];
            for (int i = 0; i < levels.Length; i++)
            {
                levels[i] = curve.Level(i, distribution.Scale);
            }

            summits.AddRange(
                Summits(levels).Select(index => new Summit(curve, index, levels[index]))
            );
        }

        Search search = Search.Of(curves, distribution);
        List<Peak> peaks = [];
        foreach (
            (Curve curve, int index, double level) in summits.OrderByDescending(summit =>
                summit.Level
            )
        )
        {
            // Small p-values are estimated one by one, and their noise must not rank a lower peak
            // above a higher.
            Estimate p = distribution.PValueOfObserved(level, work);
            p =
                peaks.Count > 0 && p.Value < peaks[^1].GenomewidePValue.Value
                    ? peaks[^1].GenomewidePValue
                    : p;
            Verdict verdict = p.Value switch
            {
                _ when p.Value <= alpha => Verdict.Significant,
                < GenomewideNull.SuggestiveAlpha => Verdict.Suggestive,
                _ => Verdict.None,
            };
            if (verdict == Verdict.None && peaks.Count > 0 && !all)
            {
                break;
            }

            peaks.Add(
                new Peak(
                    curve,
                    index,
                    SupportLimit(curve, index, -1),
                    SupportLimit(curve, index, 1),
                    p,
                    verdict
                )
                {
                    IsBound = distribution.IsBound(p.Value),
                    Search = search,
                    WholeGenomePValue = search.WholeGenomePValue(p.Value, level),
                }
            );
        }

        if (peaks is [{ IsBound: true, Verdict: not Verdict.Significant }, ..])
        {
            work.Warn(
                $"No replicate reached the best peak, but {distribution.Replicates} cannot "
                    + $"give a p-value as small as {alpha}. Give more with -Replicates."
            );
        }

        if (distribution.OutOfReach(alpha, work) is string why)
        {
            work.Warn(why);
        }

        return peaks;
    }

    /// <summary>The highest top of some curves, with no verdict.</summary>
    public static Peak Highest(IEnumerable<Curve> curves)
    {
        (Curve curve, int top) = curves
            .SelectMany(curve => curve.Points.Select((_, index) => (curve, index)))
            .MaxBy(at => at.curve.Points[at.index].ChiSquare);
        (double start, double end) = (SupportLimit(curve, top, -1), SupportLimit(curve, top, 1));
        return new Peak(curve, top, start, end, default, Verdict.None)
        {
            Search = new Search(curve.Positions[^1] - curve.Positions[0], 1),
        };
    }

    /// <summary>
    /// Of peaks given best first, those that share a region with no better one, as another
    /// analysis's may.
    /// </summary>
    public static List<Peak> BestOfEachRegion(IEnumerable<Peak> peaks)
    {
        List<Peak> best = [];
        foreach (Peak peak in peaks)
        {
            if (!best.Any(better => better.SharesRegionWith(peak)))
            {
                best.Add(peak);
            }
        }

        return best;
    }

    /// <summary>
    /// The tops that a dip of more than one LOD parts from any higher ground. Of equal tops in one
    /// region, the first.
    /// </summary>
    public static List<int> Summits(ReadOnlySpan<double> levels)
    {
        List<int> summits = [];
        int top = 0;
        double valley = double.NegativeInfinity;
        bool climbing = true;
        for (int i = 1; i < levels.Length; i++)
        {
            if (!climbing)
            {
                valley = Math.Min(valley, levels[i]);
                climbing = levels[i] > valley + OneLod;
                top = i;
            }
            else if (levels[i] > levels[top])
            {
                top = i;
            }
            else if (levels[i] < levels[top] - OneLod)
            {
                summits.Add(top);
                climbing = false;
                valley = levels[i];
            }
        }

        if (climbing)
        {
            summits.Add(top);
        }

        return summits;
    }

    /// <summary>
    /// Where the curve, joined by straight lines, first falls one LOD below the peak; or its end.
    /// </summary>
    private static double SupportLimit(Curve curve, int peak, int direction)
    {
        double floor = curve.Points[peak].ChiSquare - OneLod;
        for (int inner = peak, outer = peak + direction; ; inner = outer, outer += direction)
        {
            if (outer < 0 || outer == curve.Points.Length)
            {
                return curve.Positions[inner];
            }

            double high = curve.Points[inner].ChiSquare;
            double low = curve.Points[outer].ChiSquare;
            if (low < floor)
            {
                return curve.Positions[inner]
                    + (curve.Positions[outer] - curve.Positions[inner])
                        * (high - floor)
                        / (high - low);
            }
        }
    }

    private sealed record Summit(Curve Curve, int Index, double Level);
}
