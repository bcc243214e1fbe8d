namespace LinkageSig.Formats;

/// <summary>Positions on one map as a function of those on another.</summary>
/// <param name="from">At least two, strictly ascending.</param>
internal sealed class Polyline(double[] from, double[] to)
{
    public double Start => from[0];

    public double End => from[^1];

    /// <summary>Null unless the points have two different places to start from.</summary>
    public static Polyline? Through(IEnumerable<(double From, double To)> points)
    {
        var sorted = points.OrderBy(point => point.From).DistinctBy(point => point.From).ToArray();
        return sorted.Length < 2
            ? null
            : new Polyline(
                Array.ConvertAll(sorted, point => point.From),
                Array.ConvertAll(sorted, point => point.To)
            );
    }

    /// <summary>Straight between the points, and at the mean rate beyond the ends.</summary>
    public double At(double place)
    {
        if (double.IsNaN(place))
        {
            return double.NaN;
        }

        int found = Array.BinarySearch(from, place);
        int next = found < 0 ? ~found : found;
        (int left, int right) =
            next == 0 || next == from.Length ? (0, from.Length - 1) : (next - 1, next);
        double rise = (place - from[left]) * (to[right] - to[left]) / (from[right] - from[left]);
        return Math.Round(to[left] + rise, 9);
    }
}
