using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;

namespace LinkageSig.Reports.Plots;

/// <summary>An OxyPlot model in our house style, and its SVG.</summary>
internal sealed partial class Figure
{
    public const int DefaultWidth = 960;
    public const int DefaultHeight = 440;
    public const double FontSize = 13;
    public const double SmallFontSize = 12;

    private const double TitleFontSize = 16;
    private const double SmallestFontSize = 8;

    // Where a long legend would leave the curves less of the height than this, the figure grows.
    private const double LeastPlotShare = 0.45;

    private const string Font = "Arial";
    private const string FontStack = "Arial, Helvetica, sans-serif";

    private static readonly int[] RoundFactors = [1, 2, 5, 10];

    public static readonly OxyColor Ink = OxyColor.FromRgb(0x22, 0x22, 0x22);
    public static readonly OxyColor Grey = OxyColor.FromRgb(0x66, 0x66, 0x66);
    public static readonly OxyColor Shade = OxyColor.FromRgb(0xF2, 0xF2, 0xF2);

    /// <param name="description">For a reader who cannot see it.</param>
    public Figure(string title, string subtitle, string description)
    {
        Description = Printable(description);
        Model = new PlotModel
        {
            Title = Printable(title),
            Subtitle = Printable(subtitle),
            SubtitleColor = Grey,
            TitleHorizontalAlignment = TitleHorizontalAlignment.CenteredWithinView,
            ClipTitle = false,
            DefaultFont = Font,
            DefaultFontSize = FontSize,
            TextColor = Ink,
            Background = OxyColors.White,
            Culture = CultureInfo.InvariantCulture,
            PlotAreaBorderThickness = new OxyThickness(0),
        };
    }

    public PlotModel Model { get; }

    public string Description { get; }

    /// <summary>
    /// Text that XML can hold, and that OxyPlot will not read as a subscript, a superscript or a
    /// new line.
    /// </summary>
    public static string Printable(string text)
    {
        static bool IsUnprintable(Rune rune) =>
            Rune.IsControl(rune) || (rune.IsBmp && !XmlConvert.IsXmlChar((char)rune.Value));

        IEnumerable<string> runes = text.EnumerateRunes()
            .Select(rune => IsUnprintable(rune) ? " " : rune.ToString());
        return string.Concat(runes)
            .Replace("_{", "_\u200B{", StringComparison.Ordinal)
            .Replace("^{", "^\u200B{", StringComparison.Ordinal);
    }

    /// <summary>
    /// The least of 1, 2, 5, 10 and so on that is at least <paramref name="least"/>.
    /// </summary>
    public static double RoundStep(double least)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return power * RoundFactors.First(factor => factor * power >= least * (1 - 1e-9));
    }

    public static void Write(
        IRenderContext canvas,
        double x,
        double y,
        string text,
        HorizontalAlignment across,
        VerticalAlignment up,
        double size = SmallFontSize,
        bool bold = false
    ) =>
        canvas.DrawText(
            new ScreenPoint(x, y),
            text,
            Ink,
            Font,
            size,
            bold ? FontWeights.Bold : FontWeights.Normal,
            0,
            across,
            up
        );

    public static double Width(IRenderContext canvas, string text, bool bold = false) =>
        canvas
            .MeasureText(text, Font, SmallFontSize, bold ? FontWeights.Bold : FontWeights.Normal)
            .Width;

    public static void Line(
        IRenderContext canvas,
        double x1,
        double y1,
        double x2,
        double y2,
        OxyColor color,
        double thickness = 1,
        double[]? dashes = null
    ) =>
        canvas.DrawLine(
            [new ScreenPoint(x1, y1), new ScreenPoint(x2, y2)],
            color,
            thickness,
            EdgeRenderingMode.PreferGeometricAccuracy,
            dashes
        );

    public static void Fill(IRenderContext canvas, OxyRect area, OxyColor color) =>
        canvas.DrawRectangle(
            area,
            color,
            OxyColors.Undefined,
            0,
            EdgeRenderingMode.PreferGeometricAccuracy
        );

    public LinearAxis AddAxis(
        AxisPosition position,
        string title,
        double minimum,
        double maximum,
        int mostTicks = 7
    )
    {
        LinearAxis axis = new()
        {
            Position = position,
            Title = title,
            Key = title,
            Minimum = minimum,
            Maximum = maximum,
            MajorStep = RoundStep((maximum - minimum) / mostTicks),
            MinorTickSize = 0,
            MajorTickSize = 5,
            FontSize = SmallFontSize,
            TitleFontSize = FontSize,
            AxisTitleDistance = 8,
            AxislineStyle = LineStyle.Solid,
            AxislineColor = Ink,
            TicklineColor = Ink,
            LabelFormatter = Digits.Plain,
        };
        Model.Axes.Add(axis);
        return axis;
    }

    /// <summary>Draws in pixels, once the axes have their places.</summary>
    public void Draw(AnnotationLayer layer, Action<IRenderContext> draw) =>
        Model.Annotations.Add(new Drawing(draw) { Layer = layer });

    /// <param name="id">Starts each id, so that several figures can share a page.</param>
    public XElement ToSvg(int width, int height, string id = "plot")
    {
        Model.TitleFontSize = SizeToFit(Model.Title, TitleFontSize, Model.TitleFontWeight, width);
        Model.SubtitleFontSize = SizeToFit(
            Model.Subtitle,
            SmallFontSize,
            Model.SubtitleFontWeight,
            width
        );

        // With the workaround, text keeps its place in programs that ignore dominant-baseline.
        SvgExporter exporter = new()
        {
            Width = width,
            Height = height,
            IsDocument = false,
            UseVerticalTextAlignmentWorkaround = true,
            TextMeasurer = new TextMeasurer(),
        };
        string text = exporter.ExportToString(Model);
        double least = LeastPlotShare * height;
        while (Model.PlotArea.Height < least && Model.GetLastPlotException() is null)
        {
            height += (int)Math.Ceiling(least - Model.PlotArea.Height);
            exporter.Height = height;
            text = exporter.ExportToString(Model);
        }

        if (Model.GetLastPlotException() is { } fault)
        {
            throw new InvalidOperationException("The plot could not be drawn.", fault);
        }

        XElement svg = XElement.Parse(text.TrimStart('\uFEFF'));
        foreach (XAttribute attribute in svg.Descendants().Attributes())
        {
            attribute.Value = attribute.Name.LocalName switch
            {
                "id" => $"{id}-{attribute.Value}",
                "clip-path" => attribute.Value.Replace("#", $"#{id}-", StringComparison.Ordinal),
                "font-family" => FontStack,
                "points" => ExcessDecimals().Replace(attribute.Value, ""),
                _ => attribute.Value,
            };
        }

        // The workaround puts the baseline at the foot of the line.
        foreach (XElement label in svg.Descendants(svg.Name.Namespace + "text"))
        {
            label.SetAttributeValue(
                "dy",
                FormattableString.Invariant($"{-TextMeasurer.Descent}em")
            );
        }

        svg.SetAttributeValue("viewBox", FormattableString.Invariant($"0 0 {width} {height}"));
        svg.SetAttributeValue("role", "img");
        svg.AddFirst(new XElement(svg.Name.Namespace + "title", Description));
        return svg;
    }

    private static double SizeToFit(string text, double size, double weight, int width)
    {
        double needed = new TextMeasurer().MeasureText(text, Font, size, weight).Width;
        return Math.Clamp(Math.Floor(size * 0.98 * width / needed), SmallestFontSize, size);
    }

    [GeneratedRegex(@"(?<=\.\d\d)\d+")]
    private static partial Regex ExcessDecimals();

    private sealed class Drawing(Action<IRenderContext> draw) : Annotation
    {
        public override OxyRect GetClippingRect() => OxyRect.Everything;

        public override void Render(IRenderContext rc) => draw(rc);
    }
}
