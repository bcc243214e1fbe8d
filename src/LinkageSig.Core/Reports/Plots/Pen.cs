using OxyPlot;

namespace LinkageSig.Reports.Plots;

/// <summary>
/// How one analysis is drawn. Okabe and Ito's colours suit colour-blind readers, and the dashes
/// survive a grey print.
/// </summary>
/// <param name="Dashes">In line widths; null for a solid line.</param>
internal sealed record Pen(OxyColor Color, double[]? Dashes)
{
    private static readonly OxyColor[] Colors = Array.ConvertAll(
        ["#0072B2", "#D55E00", "#009E73", "#000000", "#CC79A7", "#E69F00", "#56B4E9"],
        OxyColor.Parse
    );
    private static readonly double[]?[] Patterns = [null, [6, 1.5], [2.5, 1.2], [9, 1.5, 2, 1.5]];

    public static Pen Of(int analysis) =>
        new(Colors[analysis % Colors.Length], Patterns[analysis % Patterns.Length]);
}
