using System.Xml.Linq;
using LinkageSig.Regions;

namespace LinkageSig.Reports.Plots;

/// <summary>One family's strands around a peak, as upright bars beside a scale.</summary>
internal sealed class HaplotypeBars
{
    public const double Height = 120;
    public const double FontSize = 10;

    /// <summary>A strand that is less certain is drawn narrow.</summary>
    public const double LeastCertainty = 0.8;

    private const double BarWidth = 10;
    private const double LeastMargin = 3;

    private readonly FamilyHaplotypes haplotypes;
    private readonly SharedRegion? region;
    private readonly ILookup<int, SegmentPiece> bySlot;
    private readonly StrandFills palette;

    // By founder strand, for the pieces that are not shared.
    private readonly Dictionary<int, string> fills = [];

    // In cM: what is marked, and what is shown.
    private readonly (double Start, double End) marked;
    private readonly (double Start, double End) window;

    /// <param name="region">Null to mark the peak's support interval.</param>
    public HaplotypeBars(
        PeakPlace place,
        FamilyHaplotypes haplotypes,
        SharedRegion? region,
        StrandFills palette
    )
    {
        (this.haplotypes, this.region, this.palette) = (haplotypes, region, palette);
        marked = region is null ? (place.Peak.Start, place.Peak.End) : (region.Start, region.End);
        double margin = Math.Max(LeastMargin, (marked.End - marked.Start) / 2);
        window = (
            Math.Max(haplotypes.Chromosome.Start, marked.Start - margin),
            Math.Min(haplotypes.Chromosome.End, marked.End + margin)
        );
        bySlot = haplotypes
            .Segments.Where(one => haplotypes.Typed.Contains(one.Slot / 2))
            .SelectMany(one => region?.Pieces(one) ?? [new(one, one.Start, one.End, -1)])
            .Where(one => Depth(one.End) > Depth(one.Start))
            .ToLookup(one => one.Segment.Slot);
        IEnumerable<int> commonestFirst = bySlot
            .SelectMany(pieces => pieces)
            .Where(one => one.Shared < 0)
            .GroupBy(one => one.Segment.Strand)
            .OrderByDescending(same => same.Sum(one => Depth(one.End) - Depth(one.Start)))
            .Select(same => same.Key);
        foreach ((int rank, int strand) in commonestFirst.Index())
        {
            fills[strand] = palette.Of(rank);
        }
    }

    /// <summary>The room that the names of the flanking markers need on the right.</summary>
    public double NamesWidth =>
        Flanks().Select(one => Svg.Width(one.Name, FontSize)).DefaultIfEmpty().Max();

    /// <summary>The father's strand on the left, and the mother's on the right.</summary>
    /// <param name="person">In the descent.</param>
    public IEnumerable<XElement> Of(int person, double x, double top)
    {
        bool isSingle = haplotypes.Descent.IsHemizygous(person);
        foreach (SegmentPiece piece in bySlot[2 * person].Concat(bySlot[2 * person + 1]))
        {
            Segment segment = piece.Segment;
            double middle = isSingle ? x : x + (segment.Slot % 2 - 0.5) * (BarWidth + 2);
            double width = segment.Doubts.Certainty < LeastCertainty ? BarWidth / 2.5 : BarWidth;
            (double from, double to) = (Depth(piece.Start), Depth(piece.End));
            string fill = piece.Shared switch
            {
                0 => StrandFills.Shared,
                1 => palette.SecondShared,
                _ => fills[segment.Strand],
            };
            yield return Svg.Box(
                new(middle - width / 2, top + from, width, to - from),
                fill,
                Svg.Ink
            );
        }
    }

    /// <summary>The scale on the left of a row, and the marked band across it.</summary>
    public IEnumerable<XElement> Frame(double left, double right, double top)
    {
        (double upper, double lower) = (top + Depth(marked.Start), top + Depth(marked.End));
        yield return Svg.Box(new(left, upper, right - left, lower - upper), "#EFEFEF");
        yield return Svg.Line(left, upper, right, upper, "3 3");
        yield return Svg.Line(left, lower, right, lower, "3 3");
        foreach ((string name, double depth) in Flanks())
        {
            yield return Svg.Text(right + 4, top + depth, name, FontSize);
        }

        yield return Svg.Line(left, top, left, top + Height);
        string unit = haplotypes.Study.BasePairs.Covers(haplotypes.Chromosome.Number) ? "Mb" : "cM";
        yield return Svg.Text(left - 6, top - 9, unit, FontSize, "end", Svg.Grey);
        foreach (double value in RoundValues(OnScale(window.Start), OnScale(window.End)))
        {
            double y = top + DepthOnScale(value);
            yield return Svg.Line(left - 4, y, left, y);
            yield return Svg.Text(left - 6, y + 3.5, Digits.Plain(value), FontSize, "end");
        }
    }

    private static IEnumerable<double> RoundValues(double start, double end)
    {
        double step = Figure.RoundStep(Math.Max(1e-3, end - start) / 6);
        for (double count = Math.Ceiling(start / step); count * step <= end; count++)
        {
            yield return count * step;
        }
    }

    /// <summary>In Mb where the map has base pairs, and otherwise in cM.</summary>
    private double OnScale(double position) =>
        haplotypes.Study.BasePairs.At(haplotypes.Chromosome.Number, position) / 1e6 ?? position;

    /// <summary>How far down a bar a position lies.</summary>
    private double Depth(double position) => DepthOnScale(OnScale(position));

    private double DepthOnScale(double value)
    {
        (double start, double end) = (OnScale(window.Start), OnScale(window.End));
        return end > start ? Height * Math.Clamp((value - start) / (end - start), 0, 1) : 0;
    }

    private (string Name, double Baseline)[] Flanks() =>
        region is null
            ? []
            :
            [
                (region.StartMarker.Name, Depth(marked.Start) - 1),
                (region.EndMarker.Name, Depth(marked.End) + FontSize - 2),
            ];
}
