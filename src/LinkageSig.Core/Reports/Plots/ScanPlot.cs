using LinkageSig.Pedigrees;
using LinkageSig.Significance;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace LinkageSig.Reports.Plots;

/// <summary>
/// The statistic along some chromosomes, with the thresholds and peaks of the whole scan.
/// </summary>
internal sealed class ScanPlot
{
    private const int MostLabels = 8;
    private const int LongestName = 60;

    // A parametric LOD can fall by hundreds, which would flatten its peaks. Linkage counts as
    // excluded at −2.
    private const double DeepestShown = -3;

    private readonly Figure figure;
    private readonly GenomeAxis genome;
    private readonly LinearAxis height;
    private readonly ShownScale scale;
    private readonly Curve[] shown;
    private readonly Peak[] peaks;
    private readonly List<string> analyses;

    private ScanPlot(Figure figure, Curve[] shown, Assessment? assessment)
    {
        this.figure = figure;
        this.shown = shown;
        scale = assessment?.Scale ?? default;
        analyses = [.. shown.Select(curve => curve.Analysis).Distinct()];
        genome = new GenomeAxis(figure, shown);
        peaks = [.. (assessment?.Peaks ?? []).Where(peak => shown.Contains(peak.Curve))];

        double[] values = [.. shown.SelectMany(Heights)];
        double top = Math.Max(Math.Max(values.Max(), 1), assessment?.SignificantHeight ?? 0);
        double bottom = Math.Clamp(
            values.Min(),
            Math.Min(DeepestShown, values.Max() + DeepestShown),
            0
        );
        height = figure.AddAxis(
            AxisPosition.Left,
            scale.LongName,
            bottom,
            top + 0.24 * (top - bottom)
        );
        MegabaseAxis? megabases = MegabaseAxis.Of(shown);
        figure.Draw(AnnotationLayer.BelowAxes, canvas =>
            megabases?.Draw(canvas, figure.Model.PlotArea, genome)
        );
        figure.Model.PlotMargins = new OxyThickness(
            56,
            megabases is null ? 6 : MegabaseAxis.Height,
            assessment is null ? 12 : 78,
            GenomeAxis.Depth
        );
    }

    /// <param name="assessment">Null leaves out the thresholds and the peaks.</param>
    /// <param name="title">
    /// Null for one that names what is shown; empty for neither a title nor a subtitle.
    /// </param>
    public static Figure Draw(Curve[] shown, Assessment? assessment, PlotKind kind, string? title)
    {
        int[] numbers = [.. shown.Select(curve => curve.Chromosome).Distinct()];
        string[] names = [.. shown.Select(curve => curve.Analysis).Distinct()];
        string what = names.Length == 1 ? Shortened(names[0]) : $"{names.Length} analyses";
        string where =
            numbers.Length == 1
                ? $"chromosome {shown[0].ChromosomeName}"
                : $"{numbers.Length} chromosomes";
        string subject = $"{what} on {where}";
        string subtitle =
            title == "" || assessment is null
                ? ""
                : $"Genome-wide p-values, α = {assessment.Alpha}: {assessment.Source}";
        ScanPlot plot = new(
            new Figure(title ?? subject, subtitle, $"Linkage scan of {subject}"),
            shown,
            assessment
        );

        bool isDetailed =
            kind == PlotKind.Chromosome || (kind == PlotKind.Auto && numbers.Length == 1);
        plot.AddCurves(
            plot.height,
            plot.Heights,
            numbers.Length > 6 ? 1.4 : 2,
            hasLegend: plot.analyses.Count > 1
        );
        if (isDetailed)
        {
            plot.AddInformation();
            plot.figure.Draw(AnnotationLayer.BelowSeries, plot.DrawIntervalsAndMarkers);
        }

        plot.figure.Draw(AnnotationLayer.BelowSeries, canvas =>
            plot.DrawLevels(canvas, assessment)
        );
        if (assessment is not null)
        {
            plot.figure.Draw(AnnotationLayer.AboveSeries, canvas =>
                plot.DrawPeaks(canvas, assessment, isDetailed, numbers.Length > 1)
            );
        }

        return plot.figure;
    }

    /// <summary>The curves on some chromosomes, or all of them for an empty list.</summary>
    public static Curve[] Select(IReadOnlyList<Curve> curves, IReadOnlyList<int> chromosomes)
    {
        int[] present = [.. curves.Select(curve => curve.Chromosome).Distinct().Order()];
        int x = curves.FirstOrDefault(curve => curve.IsOnX)?.Chromosome
            ?? (present is [XInRows.Human] ? XInRows.Human : Study.AnyX);
        string Names(int[] numbers) =>
            string.Join(", ", numbers.Select(number => number == x ? "X" : $"{number}"));
        chromosomes = [.. chromosomes.Select(number => number == Study.AnyX ? x : number)];
        int[] absent = [.. chromosomes.Except(present)];
        if (absent.Length > 0)
        {
            throw new LinkageException(
                "UnknownChromosome",
                $"The rows have nothing on chromosome {Names(absent)}. "
                    + $"They cover: {Names(present)}."
            );
        }

        return
        [
            .. curves.Where(curve =>
                chromosomes.Count == 0 || chromosomes.Contains(curve.Chromosome)
            ),
        ];
    }

    // The end of a name holds the statistic, so the middle goes.
    private static string Shortened(string name) =>
        name.Length <= LongestName
            ? name
            : $"{name[..(LongestName / 2)]}…{name[^(LongestName / 2)..]}";

    private double[] Heights(Curve curve) =>
        [.. curve.Points.Select((_, point) => scale.Of(curve, point))];

    private Pen PenOf(Curve curve) => Pen.Of(analyses.IndexOf(curve.Analysis));

    private void AddCurves(
        Axis axis,
        Func<Curve, double[]> values,
        double thickness,
        bool hasLegend
    )
    {
        foreach (IGrouping<string, Curve> analysis in shown.GroupBy(curve => curve.Analysis))
        {
            Pen pen = PenOf(analysis.First());
            LineSeries line = new()
            {
                Title = hasLegend ? Figure.Printable(Shortened(analysis.Key)) : null,
                YAxisKey = axis.Key,
                Color = pen.Color,
                Dashes = pen.Dashes,
                LineStyle = LineStyle.Solid,
                LineJoin = LineJoin.Round,
                StrokeThickness = thickness,
                MinimumSegmentLength = 0.25,
                MarkerType = analysis.Any(curve => curve.Points.Length == 1)
                    ? MarkerType.Circle
                    : MarkerType.None,
                MarkerFill = pen.Color,
                MarkerSize = 2.5,
            };
            foreach (Curve curve in analysis)
            {
                line.Points.AddRange(
                    curve.Positions.Zip(values(curve), (position, value) =>
                        new DataPoint(genome.Place(curve.Chromosome, position), value)
                    )
                );
                line.Points.Add(DataPoint.Undefined);
            }

            figure.Model.Series.Add(line);
        }

        if (hasLegend)
        {
            figure.Model.Legends.Add(
                new Legend
                {
                    LegendPlacement = LegendPlacement.Outside,
                    LegendPosition = LegendPosition.TopLeft,
                    LegendOrientation = LegendOrientation.Horizontal,
                    LegendSymbolLength = 30,
                    LegendMargin = 4,
                    LegendPadding = 2,
                    LegendFontSize = Figure.SmallFontSize,
                }
            );
        }
    }

    /// <summary>
    /// A panel of its own, since a second axis on one panel invites reading the wrong one.
    /// </summary>
    private void AddInformation()
    {
        if (shown.Any(curve => curve.Points.Any(point => point.Information is not null)))
        {
            LinearAxis information = figure.AddAxis(
                AxisPosition.Left,
                "Information",
                0,
                1.05,
                mostTicks: 3
            );
            height.StartPosition = 0.29;
            information.EndPosition = 0.22;
            information.MajorGridlineStyle = LineStyle.Solid;
            information.MajorGridlineColor = OxyColors.Gainsboro;
            AddCurves(
                information,
                curve => [.. curve.Points.Select(point => point.Information ?? double.NaN)],
                1.3,
                hasLegend: false
            );
        }
    }

    private void DrawIntervalsAndMarkers(IRenderContext canvas)
    {
        OxyRect area = figure.Model.PlotArea;
        foreach (Peak peak in peaks.Where(peak => peak.Verdict != Verdict.None))
        {
            ScreenPoint corner = new(
                genome.Pixel(peak.Curve.Chromosome, peak.Start),
                height.Transform(scale.Of(peak))
            );
            ScreenPoint opposite = new(
                genome.Pixel(peak.Curve.Chromosome, peak.End),
                height.Transform(height.Minimum)
            );
            Figure.Fill(
                canvas,
                new OxyRect(corner, opposite),
                OxyColor.FromAColor(24, PenOf(peak.Curve).Color)
            );
        }

        IEnumerable<double> ticks = shown
            .Select(curve => curve.Loci?[0].Scan.Study)
            .Distinct()
            .SelectMany(study => study?.Markers ?? [])
            .Where(marker => genome.Covers(marker.Chromosome, marker.Position))
            .Select(marker => genome.Pixel(marker.Chromosome, marker.Position));
        foreach (double x in ticks.DistinctBy(Math.Round))
        {
            Figure.Line(canvas, x, area.Bottom - 7, x, area.Bottom, Figure.Grey);
        }
    }

    /// <summary>The lines are named in the margin, where no curve can cross the text.</summary>
    private void DrawLevels(IRenderContext canvas, Assessment? assessment)
    {
        const double LabelHeight = 30;
        OxyRect area = figure.Model.PlotArea;
        Figure.Line(
            canvas,
            area.Left,
            height.Transform(0),
            area.Right,
            height.Transform(0),
            Figure.Grey,
            0.6
        );
        if (assessment is null)
        {
            return;
        }

        void DrawLevel(string name, double level, double shift, double[]? dashes)
        {
            double y = height.Transform(level);
            Figure.Line(canvas, area.Left, y, area.Right + 4, y, Figure.Ink, 0.9, dashes);
            Figure.Write(
                canvas,
                area.Right + 8,
                y + shift,
                name,
                HorizontalAlignment.Left,
                VerticalAlignment.Bottom
            );
            Figure.Write(
                canvas,
                area.Right + 8,
                y + shift,
                $"{scale.Name} {Digits.Level(level)}",
                HorizontalAlignment.Left,
                VerticalAlignment.Top
            );
        }

        double nudge = 0;
        if (assessment.SuggestiveHeight is double suggestive)
        {
            double apart =
                height.Transform(suggestive) - height.Transform(assessment.SignificantHeight);
            nudge = Math.CopySign(Math.Max(0, LabelHeight - Math.Abs(apart)) / 2, apart);
            DrawLevel("Suggestive", suggestive, nudge, [5, 4]);
        }

        DrawLevel("Significant", assessment.SignificantHeight, -nudge, null);
    }

    private void DrawPeaks(
        IRenderContext canvas,
        Assessment assessment,
        bool isDetailed,
        bool namesChromosome
    )
    {
        ScreenPoint Top(Peak peak) =>
            new(
                genome.Pixel(peak.Curve.Chromosome, peak.Position),
                height.Transform(scale.Of(peak))
            );
        double[] levels =
        [
            height.Transform(assessment.SignificantHeight),
            height.Transform(assessment.SuggestiveHeight ?? 0),
        ];
        LabelLayout labels = new(
            canvas,
            figure.Model.PlotArea,
            [.. shown.SelectMany(Trace), .. peaks.Select(Top)],
            levels
        );
        foreach (Peak peak in Peaks.BestOfEachRegion(peaks).Take(MostLabels))
        {
            string chromosome = namesChromosome ? $"Chr {peak.Curve.ChromosomeName}, " : "";
            string place = chromosome + Digits.Place(peak.Position, peak.BasePair);
            string p = assessment.Describe(peak);
            labels.Add(
                Top(peak),
                place,
                isDetailed ? $"{scale.Name} {Digits.Lod(scale.Of(peak))}, {p}" : p
            );
        }

        foreach (Peak peak in Enumerable.Reverse(peaks))
        {
            OxyColor color = PenOf(peak.Curve).Color;
            canvas.DrawCircle(
                Top(peak),
                3.5,
                peak.Verdict == Verdict.Significant ? color : OxyColors.White,
                color,
                1.4,
                EdgeRenderingMode.PreferGeometricAccuracy
            );
        }
    }

    /// <summary>Points along a curve, a few pixels apart.</summary>
    private IEnumerable<ScreenPoint> Trace(Curve curve)
    {
        ScreenPoint[] corners =
        [
            .. curve.Positions.Zip(Heights(curve), (position, value) =>
                new ScreenPoint(
                    genome.Pixel(curve.Chromosome, position),
                    height.Transform(Math.Max(value, height.Minimum))
                )
            ),
        ];
        foreach ((ScreenPoint from, ScreenPoint to) in corners.Zip(corners.Skip(1)))
        {
            int steps = 1 + (int)(from.DistanceTo(to) / 4);
            for (int step = 0; step < steps; step++)
            {
                yield return from + (to - from) * ((double)step / steps);
            }
        }
    }
}
