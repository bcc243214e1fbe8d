using LinkageSig.Significance;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;

namespace LinkageSig.Reports.Plots;

/// <summary>The horizontal axis, on which the chromosomes lie end to end in cM.</summary>
internal sealed class GenomeAxis
{
    /// <summary>The pixels that its labels need under the plot.</summary>
    public const double Depth = 46;

    private const double PixelsPerTick = 55;
    private const double NarrowestWithTicks = 150;

    private readonly SortedDictionary<int, Band> bands = [];
    private readonly LinearAxis axis;
    private readonly PlotModel model;

    public GenomeAxis(Figure figure, IReadOnlyList<Curve> curves)
    {
        var spans = curves
            .GroupBy(curve => curve.Chromosome)
            .OrderBy(group => group.Key)
            .Select(group =>
                (
                    Number: group.Key,
                    Name: group.First().ChromosomeName,
                    Start: group.Min(curve => curve.Positions[0]),
                    End: group.Max(curve => curve.Positions[^1])
                )
            )
            .ToArray();
        double total = spans.Sum(span => span.End - span.Start);
        double left = 0;
        double padding = total <= 0 ? 1 : total * (spans.Length > 6 ? 0.002 : 0.018);
        foreach ((int number, string name, double start, double end) in spans)
        {
            bands[number] = new Band(number, name, start, end, left + padding - start, padding);
            left += end - start + 2 * padding;
        }

        model = figure.Model;
        axis = figure.AddAxis(AxisPosition.Bottom, "Position", 0, left);
        axis.IsAxisVisible = false;
        figure.Draw(AnnotationLayer.BelowAxes, DrawBands);
    }

    public double Place(int chromosome, double position) => bands[chromosome].Shift + position;

    public double Pixel(int chromosome, double position) =>
        axis.Transform(Place(chromosome, position));

    public bool Covers(int chromosome, double position) =>
        bands.TryGetValue(chromosome, out Band? band)
        && position >= band.Start
        && position <= band.End;

    private (double Left, double Right) Edges(Band band) =>
        (
            Pixel(band.Number, band.Start - band.Padding),
            Pixel(band.Number, band.End + band.Padding)
        );

    private void DrawBands(IRenderContext canvas)
    {
        OxyRect area = model.PlotArea;
        (double Left, double Right)[] edges = [.. bands.Values.Select(Edges)];
        for (int shaded = 1; shaded < edges.Length; shaded += 2)
        {
            (double left, double right) = edges[shaded];
            Figure.Fill(
                canvas,
                new OxyRect(left, area.Top, right - left, area.Height),
                Figure.Shade
            );
        }

        Figure.Line(canvas, area.Left, area.Bottom, area.Right, area.Bottom, Figure.Ink);
        if (edges.Length == 1 || edges.All(band => band.Right - band.Left >= NarrowestWithTicks))
        {
            DrawPositions(canvas, area.Bottom);
        }
        else
        {
            DrawNumbers(canvas, area);
        }
    }

    private void DrawPositions(IRenderContext canvas, double bottom)
    {
        double step = Figure.RoundStep(PixelsPerTick / axis.Scale);
        double taken = double.NegativeInfinity;
        foreach (Band band in bands.Values)
        {
            double first = Math.Ceiling(band.Start / step - 1e-9);
            int count = (int)Math.Floor(band.End / step + 1e-9 - first) + 1;
            IEnumerable<double> ticks =
                band.End > band.Start
                    ? Enumerable.Range(0, count).Select(tick => (first + tick) * step)
                    : [band.Start];
            foreach (double position in ticks)
            {
                string label = Digits.Plain(position);
                double x = Pixel(band.Number, position);
                double half = Figure.Width(canvas, label) / 2 + 2;
                Figure.Line(canvas, x, bottom, x, bottom + 5, Figure.Ink);
                if (x - half >= taken)
                {
                    Figure.Write(
                        canvas,
                        x,
                        bottom + 8,
                        label,
                        HorizontalAlignment.Center,
                        VerticalAlignment.Top
                    );
                    taken = x + half;
                }
            }

            WriteTitle(
                canvas,
                Pixel(band.Number, (band.Start + band.End) / 2),
                bottom,
                $"Chromosome {band.Name} (cM)"
            );
        }
    }

    /// <summary>
    /// A number that would touch its neighbour drops to a second row, or is left out if that is
    /// full too.
    /// </summary>
    private void DrawNumbers(IRenderContext canvas, OxyRect area)
    {
        double[] taken = [double.NegativeInfinity, double.NegativeInfinity];
        foreach (Band band in bands.Values)
        {
            string label = band.Name;
            double x = Pixel(band.Number, (band.Start + band.End) / 2);
            double half = Figure.Width(canvas, label) / 2 + 1;
            int row = Array.FindIndex(taken, right => x - half >= right);
            if (row >= 0)
            {
                Figure.Write(
                    canvas,
                    x,
                    area.Bottom + 5 + 12 * row,
                    label,
                    HorizontalAlignment.Center,
                    VerticalAlignment.Top
                );
                taken[row] = x + half;
            }
        }

        WriteTitle(canvas, area.Center.X, area.Bottom, "Chromosome");
    }

    private static void WriteTitle(IRenderContext canvas, double x, double bottom, string title) =>
        Figure.Write(
            canvas,
            x,
            bottom + Depth,
            title,
            HorizontalAlignment.Center,
            VerticalAlignment.Bottom,
            Figure.FontSize
        );

    /// <param name="Shift">What is added to a position to place it on the axis.</param>
    private sealed record Band(
        int Number,
        string Name,
        double Start,
        double End,
        double Shift,
        double Padding
    );
}
