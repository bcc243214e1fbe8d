using System.Globalization;
using System.Xml.Linq;
using OxyPlot;

namespace LinkageSig.Reports.Plots;

/// <summary>Elements of SVG, for a figure that has no axes for OxyPlot to draw on.</summary>
internal static class Svg
{
    public const string Ink = "#222";
    public const string Grey = "#666";

    public static readonly XNamespace Space = "http://www.w3.org/2000/svg";

    /// <param name="attributes">Names and values. One whose value is null is left out.</param>
    public static XElement Element(string name, params (string Name, object? Value)[] attributes) =>
        new(
            Space + name,
            attributes
                .Where(attribute => attribute.Value is not null)
                .Select(attribute => new XAttribute(attribute.Name, Show(attribute.Value)))
        );

    public static XElement With(this XElement element, params object?[] content)
    {
        element.Add(content);
        return element;
    }

    public static XElement Moved(double x, double y) =>
        Element("g", ("transform", $"translate({Show(x)} {Show(y)})"));

    public static XElement Line(
        double x1,
        double y1,
        double x2,
        double y2,
        string? dashes = null
    ) =>
        Element(
            "line",
            ("x1", x1),
            ("y1", y1),
            ("x2", x2),
            ("y2", y2),
            ("stroke", Ink),
            ("stroke-dasharray", dashes)
        );

    public static XElement Box(OxyRect area, string fill, string? stroke = null) =>
        Element(
            "rect",
            ("x", area.Left),
            ("y", area.Top),
            ("width", area.Width),
            ("height", area.Height),
            ("fill", fill),
            ("stroke", stroke),
            ("stroke-width", stroke is null ? null : 0.7)
        );

    /// <param name="y">Of the baseline.</param>
    /// <param name="anchor">start, middle or end.</param>
    public static XElement Text(
        double x,
        double y,
        string text,
        double size,
        string anchor = "start",
        string fill = Ink
    ) =>
        Element(
                "text",
                ("x", x),
                ("y", y),
                ("font-size", size),
                ("text-anchor", anchor),
                ("fill", fill)
            )
            .With(Figure.Printable(text));

    public static XElement Bold(this XElement text) =>
        text.With(new XAttribute("font-weight", "bold"));

    public static double Width(string text, double size) =>
        new TextMeasurer().MeasureText(text, "", size, FontWeights.Normal).Width;

    public static List<string> Wrap(string text, double size, double width)
    {
        List<string> lines = [];
        foreach (string word in text.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (lines.Count > 0 && Width($"{lines[^1]} {word}", size) <= width)
            {
                lines[^1] += $" {word}";
            }
            else
            {
                lines.Add(word);
            }
        }

        return lines;
    }

    private static string Show(object? value) =>
        Convert.ToString(
            value is double number ? Math.Round(number, 2) : value,
            CultureInfo.InvariantCulture
        )!;
}
