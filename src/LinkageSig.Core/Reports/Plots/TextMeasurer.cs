using OxyPlot;

namespace LinkageSig.Reports.Plots;

/// <summary>
/// Estimates the size of text in Arial, with no font at hand. OxyPlot's own estimate is too small,
/// so that legends overlap.
/// </summary>
internal sealed class TextMeasurer : RenderContextBase
{
    /// <summary>How far the baseline lies above the foot of a line, in ems.</summary>
    public const double Descent = 0.24;

    private const double LineHeight = 1.2;

    public override int ClipCount => 0;

    public override OxySize MeasureText(
        string text,
        string fontFamily,
        double fontSize,
        double fontWeight
    ) =>
        new(
            text.Sum(Ems) * fontSize * (fontWeight > FontWeights.Normal ? 1.08 : 1),
            LineHeight * fontSize
        );

    // OxyPlot takes a whole render context for measuring, and never draws on it.
    public override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin
    ) => throw new NotSupportedException();

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin
    ) => throw new NotSupportedException();

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string fontFamily,
        double fontSize,
        double fontWeight,
        double rotate,
        HorizontalAlignment halign,
        VerticalAlignment valign,
        OxySize? maxSize
    ) => throw new NotSupportedException();

    public override void PushClip(OxyRect clippingRectangle) => throw new NotSupportedException();

    public override void PopClip() => throw new NotSupportedException();

    private static double Ems(char letter) =>
        letter switch
        {
            ' ' or '.' or ',' or ':' or 'i' or 'j' or 'l' or 'f' or 't' or 'I' => 0.28,
            'r' or '(' or ')' or '-' => 0.34,
            'm' or 'w' or 'M' or 'W' or '%' or '@' => 0.88,
            >= '\u2E80' or '…' or '→' => 1,
            _ => char.IsUpper(letter) ? 0.72 : 0.57,
        };
}
