using OxyPlot;

namespace LinkageSig.Reports.Plots;

/// <summary>
/// Writes two-line labels near their points, clear of each other and of the curves.
/// </summary>
/// <param name="curves">Points along everything that a label should not hide.</param>
/// <param name="levels">
/// The heights of the threshold lines, which a label breaks only to stay near its point.
/// </param>
internal sealed class LabelLayout(
    IRenderContext canvas,
    OxyRect area,
    IReadOnlyList<ScreenPoint> curves,
    IReadOnlyList<double> levels
)
{
    private const double LineHeight = 14;
    private const double Height = 2 * LineHeight + 2;
    private const double Gap = 7;

    // The pixels that a label will move to leave a line whole.
    private const double CostOfBreak = 25;

    private readonly List<OxyRect> taken = [];

    /// <summary>
    /// A label that finds no room is left out, but the first may hide some of a curve.
    /// </summary>
    public void Add(ScreenPoint point, string heading, string detail)
    {
        double width =
            Math.Max(Figure.Width(canvas, heading, bold: true), Figure.Width(canvas, detail)) + 6;
        OxyRect[] free =
        [
            .. Places(point, width)
                .Where(box =>
                    box.Top >= area.Top
                    && box.Bottom <= area.Bottom
                    && !taken.Any(other => Overlap(box, other))
                ),
        ];
        if (free.Length == 0)
        {
            return;
        }

        OxyRect best = free.MinBy(box => (curves.Count(box.Contains), Cost(point, box)));
        if (taken.Count > 0 && curves.Any(best.Contains))
        {
            return;
        }

        ScreenPoint nearest = Nearest(point, best);
        taken.Add(best);
        if (nearest.DistanceTo(point) > 2 * Gap)
        {
            Figure.Line(canvas, point.X, point.Y, nearest.X, nearest.Y, Figure.Grey, 0.7);
            taken.Add(new OxyRect(point, nearest));
        }

        Figure.Fill(canvas, best, OxyColor.FromAColor(225, OxyColors.White));
        Figure.Write(
            canvas,
            best.Center.X,
            best.Top + 1,
            heading,
            HorizontalAlignment.Center,
            VerticalAlignment.Top,
            bold: true
        );
        Figure.Write(
            canvas,
            best.Center.X,
            best.Top + 1 + LineHeight,
            detail,
            HorizontalAlignment.Center,
            VerticalAlignment.Top
        );
    }

    private static bool Overlap(OxyRect a, OxyRect b) =>
        a.Left < b.Right && b.Left < a.Right && a.Top < b.Bottom && b.Top < a.Bottom;

    private static ScreenPoint Nearest(ScreenPoint point, OxyRect box) =>
        new(Math.Clamp(point.X, box.Left, box.Right), Math.Clamp(point.Y, box.Top, box.Bottom));

    /// <summary>A label is best straight above its point, and close to it.</summary>
    private double Cost(ScreenPoint point, OxyRect box) =>
        Math.Abs(point.Y - Gap - box.Bottom)
        + Math.Abs(point.X - box.Center.X) / 2
        + CostOfBreak * levels.Count(y => y > box.Top && y < box.Bottom);

    /// <summary>Above the point and to each side, from level with it upward.</summary>
    private IEnumerable<OxyRect> Places(ScreenPoint point, double width) =>
        from rise in Enumerable.Range(-4, 18)
        from side in new[] { 0, 1, -1, 1.3, -1.3 }
        let left = Math.Max(
            area.Left + 2,
            Math.Min(point.X - width / 2 + side * (width / 2 + Gap), area.Right - width)
        )
        select new OxyRect(left, point.Y - Gap - Height - rise * Height / 4, width, Height);
}
