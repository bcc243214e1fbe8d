using LinkageSig.Significance;
using LinkageSig.Significance.Tilting;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace LinkageSig.Reports.Plots;

/// <summary>
/// A histogram of the highest statistic of a scan without linkage, with the thresholds and the
/// observed one.
/// </summary>
internal static class NullPlot
{
    private const int MostBars = 70;

    // An importance sample spends few draws on the bulk of the distribution.
    private const int TiltedBars = 16;

    // An observed value further out than this many times the null's range would squeeze the bars,
    // so an arrow stands for it.
    private const double FurthestShown = 2.5;

    /// <param name="title">As for <see cref="ScanPlot.Draw"/>.</param>
    public static Figure Draw(Assessment assessment, string? title, Work work)
    {
        const string Subject = "The highest peak of a scan without linkage";
        ShownScale scale = assessment.Scale;
        double[]? maxima = (assessment.Distribution as SampledNull)
            ?.Maxima.Select(scale.Of)
            .Order()
            .ToArray();
        double significant = assessment.SignificantHeight;
        double observed = scale.Of(assessment.Peaks[0]);
        bool isFormula = assessment.Distribution is not (SampledNull or TiltedNull);
        (double least, double most, int bars) = (maxima, assessment.Distribution) switch
        {
            ({ }, _) => (
                maxima[0],
                maxima[^1],
                (int)Math.Clamp(2 * Math.Sqrt(maxima.Length), 10, MostBars)
            ),
            (_, TiltedNull { Range: var range }) => (
                scale.Of(range.Low),
                scale.Of(range.High),
                TiltedBars
            ),
            _ => (0, significant + 2, MostBars),
        };
        double low = Math.Min(0, least);
        double high = Math.Max(low + 1, Math.Max(most, significant));
        double width = Figure.RoundStep((high - low) / bars);
        double[] edges =
        [
            .. Enumerable
                .Range(0, (int)((high - low) / width) + 3)
                .Select(bar => (Math.Floor(low / width) + bar) * width),
        ];

        double ChanceBeyond(double edge) =>
            maxima is null
                ? assessment.ChanceOfReaching(scale.ToChiSquare(edge), work)
                : (double)maxima.Count(x => x >= edge) / maxima.Length;

        double[] beyond = [1, .. edges.Skip(1).Select(ChanceBeyond)];
        int firstBar = isFormula ? FirstBarOfFormula(edges, beyond, significant) : 0;
        HistogramSeries series = Bars(edges, beyond, firstBar, significant);
        string source = isFormula
            ? $"{assessment.Source}, which is meant only for the upper tail"
            : assessment.Source;
        Figure figure = new(
            title ?? Subject,
            title == "" ? "" : source,
            $"{Subject}, beside the observed {scale.Name} of {Digits.Lod(observed)}"
        );
        double reach = FurthestShown * (high - low);
        double right =
            observed > low + reach
                ? edges[^1]
                : Math.Max(edges[^1], observed + 0.04 * (observed - low));
        LinearAxis across = figure.AddAxis(
            AxisPosition.Bottom,
            $"Highest {scale.LongName} in the scan",
            Math.Min(edges[0], observed),
            right,
            mostTicks: 12
        );
        figure.AddAxis(
            AxisPosition.Left,
            "Share of scans (%)",
            0,
            1.5 * series.Items.Select(item => item.Value).DefaultIfEmpty(1).Max()
        );
        figure.Model.PlotMargins = new OxyThickness(56, 6, 20, GenomeAxis.Depth);
        figure.Model.Series.Add(series);
        figure.Draw(AnnotationLayer.AboveSeries, canvas =>
            DrawLevels(canvas, figure.Model.PlotArea, across, assessment)
        );
        return figure;
    }

    /// <summary>
    /// Below the level where a formula levels off, and in the first bar, lies only what it cannot
    /// place.
    /// </summary>
    private static int FirstBarOfFormula(double[] edges, double[] beyond, double significant)
    {
        bool IsLevel(int bar) => edges[bar + 1] < significant && beyond[bar] <= beyond[bar + 1];
        return 1 + Enumerable.Range(0, edges.Length - 1).LastOrDefault(IsLevel);
    }

    /// <param name="beyond">The chance of passing each edge.</param>
    private static HistogramSeries Bars(
        double[] edges,
        double[] beyond,
        int firstBar,
        double significant
    )
    {
        HistogramSeries series = new()
        {
            FillColor = OxyColor.FromRgb(0xA9, 0xC9, 0xE0),
            StrokeColor = OxyColors.White,
            StrokeThickness = 0.5,
        };
        void Add(double from, double to, double percent, OxyColor color)
        {
            if (percent > 0 && to > from)
            {
                series.Items.Add(new HistogramItem(from, to, percent * (to - from), 0, color));
            }
        }

        for (int bar = firstBar; bar + 1 < edges.Length; bar++)
        {
            // A bar that holds the threshold changes colour there.
            double percent = 100 * (beyond[bar] - beyond[bar + 1]);
            double cut = Math.Clamp(significant, edges[bar], edges[bar + 1]);
            Add(edges[bar], cut, percent, OxyColors.Automatic);
            Add(cut, edges[bar + 1], percent, Pen.Of(0).Color);
        }

        return series;
    }

    /// <summary>Each label has a row of its own, and its line rises only to that row.</summary>
    private static void DrawLevels(
        IRenderContext canvas,
        OxyRect area,
        Axis across,
        Assessment assessment
    )
    {
        const double RowHeight = 19;
        ShownScale scale = assessment.Scale;
        Peak best = assessment.Peaks[0];
        List<(string Name, double Level, double[]? Dashes)> levels =
        [
            ("Significant", assessment.SignificantHeight, null),
            ("Observed", scale.Of(best), null),
        ];
        if (assessment.SuggestiveHeight is double suggestive)
        {
            levels.Insert(0, ("Suggestive", suggestive, [5, 4]));
        }

        double y = area.Top;
        foreach (
            (string name, double level, double[]? dashes) in levels.OrderBy(level => level.Level)
        )
        {
            bool isObserved = name == levels[^1].Name;
            bool isBeyond = level > across.Maximum;
            string value = isObserved
                ? $"{Digits.Lod(level)}, {assessment.Describe(best)}"
                : Digits.Level(level);
            string label = $"{name}: {value}{(isBeyond ? " →" : "")}";
            double x = across.Transform(Math.Min(level, across.Maximum));
            double width = Figure.Width(canvas, label, isObserved) + 8;
            if (!isBeyond)
            {
                Figure.Line(
                    canvas,
                    x,
                    area.Bottom,
                    x,
                    y,
                    isObserved ? Pen.Of(1).Color : Figure.Ink,
                    isObserved ? 2.5 : 0.9,
                    dashes
                );
            }

            double left = x + 2 + width <= area.Right ? x + 2 : x - 2 - width;
            Figure.Fill(canvas, new OxyRect(left, y, width, RowHeight - 3), OxyColors.White);
            Figure.Write(
                canvas,
                left + 4,
                y + 1,
                label,
                HorizontalAlignment.Left,
                VerticalAlignment.Top,
                bold: isObserved
            );
            y += RowHeight;
        }
    }
}
