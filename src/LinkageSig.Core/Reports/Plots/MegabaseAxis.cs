using LinkageSig.Pedigrees;
using LinkageSig.Significance;
using OxyPlot;

namespace LinkageSig.Reports.Plots;

/// <summary>Round numbers of megabases, along the top of a plot of one chromosome.</summary>
internal sealed class MegabaseAxis
{
    /// <summary>The pixels that its labels need above the plot.</summary>
    public const double Height = 24;

    private const double PixelsPerTick = 70;

    private readonly PhysicalMap map;
    private readonly int chromosome;
    private readonly double start;
    private readonly double end;

    private MegabaseAxis(PhysicalMap map, IReadOnlyList<Curve> curves)
    {
        this.map = map;
        chromosome = curves[0].Chromosome;
        start = curves.Min(curve => curve.Positions[0]);
        end = curves.Max(curve => curve.Positions[^1]);
    }

    /// <summary>Null unless the curves are on one chromosome, and span some base pairs.</summary>
    public static MegabaseAxis? Of(IReadOnlyList<Curve> curves)
    {
        int chromosome = curves[0].Chromosome;
        if (
            curves.Any(curve => curve.Chromosome != chromosome)
            || curves[0].BasePairs is not { } map
            || !map.Covers(chromosome)
        )
        {
            return null;
        }

        MegabaseAxis axis = new(map, curves);
        return axis.MegabasesAt(axis.end) > axis.MegabasesAt(axis.start) ? axis : null;
    }

    public void Draw(IRenderContext canvas, OxyRect area, GenomeAxis genome)
    {
        double top = area.Top;
        void Write(double x, string text, HorizontalAlignment across) =>
            Figure.Write(canvas, x, top - 7, text, across, VerticalAlignment.Bottom);

        Figure.Line(canvas, area.Left, top, area.Right, top, Figure.Grey, 0.6);
        Write(area.Left - 22, "Mb", HorizontalAlignment.Right);
        (double low, double high) = (MegabasesAt(start), MegabasesAt(end));
        double step = Figure.RoundStep((high - low) * PixelsPerTick / area.Width);
        double taken = area.Left - 20;
        for (double tick = Math.Ceiling(low / step); tick * step <= high; tick++)
        {
            // Ticks crowd where there is little recombination, and some then go without a label.
            string label = Digits.Plain(tick * step);
            double x = genome.Pixel(chromosome, PositionOf(tick * step));
            double half = Figure.Width(canvas, label) / 2 + 2;
            Figure.Line(canvas, x, top - 5, x, top, Figure.Grey);
            if (x - half >= taken)
            {
                Write(x, label, HorizontalAlignment.Center);
                taken = x + half;
            }
        }
    }

    private double MegabasesAt(double position) => map.At(chromosome, position)!.Value / 1e6;

    private double PositionOf(double megabases)
    {
        const int Halvings = 20;
        (double before, double after) = (start, end);
        for (int i = 0; i < Halvings; i++)
        {
            double middle = (before + after) / 2;
            (before, after) = MegabasesAt(middle) < megabases ? (middle, after) : (before, middle);
        }

        return after;
    }
}
