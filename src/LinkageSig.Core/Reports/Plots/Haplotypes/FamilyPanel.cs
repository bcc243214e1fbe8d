using System.Xml.Linq;
using LinkageSig.Pedigrees;
using LinkageSig.Regions;

namespace LinkageSig.Reports.Plots;

/// <summary>One family's pedigree, with haplotypes under the typed and a caption above.</summary>
internal sealed class FamilyPanel
{
    private const double LabelSize = 10;
    private const double CaptionSize = 12;
    private const double LeastPitch = 34;
    private const double AmplePitch = 52;
    private const double LeastWidth = 280;
    private const double AmpleWidth = 480;
    private const double ScaleWidth = 40;

    // A longer name stands on end, so that it does not widen the whole chart.
    private const double WidestLabel = 56;

    private readonly PeakPlace place;
    private readonly FamilyHaplotypes haplotypes;
    private readonly Pedigree pedigree;
    private readonly HaplotypeBars bars;
    private readonly double pitch;
    private readonly double labelHeight;
    private readonly double left;

    /// <param name="room">The width that it should fill, as far as that helps.</param>
    public FamilyPanel(PeakHaplotypes found, StrandFills palette, double room)
    {
        (place, haplotypes, SharedRegion? region) = found;
        pedigree = haplotypes.Family.Pedigree;
        bars = new HaplotypeBars(place, haplotypes, region, palette);
        Chart = new PedigreeChart(pedigree);
        double longest = pedigree.People.Max(person => Svg.Width(person.Id, LabelSize));
        double filling = (room - ScaleWidth - bars.NamesWidth - 6) / (Chart.Span + 1.4);
        pitch = Math.Max(
            Math.Clamp(filling, LeastPitch, AmplePitch),
            longest > WidestLabel ? 0 : longest + 6
        );
        labelHeight = longest > WidestLabel ? longest : LabelSize;
        double chartWidth = (Chart.Span + 1.4) * pitch;
        Width = Math.Max(
            Math.Clamp(room, LeastWidth, AmpleWidth),
            ScaleWidth + chartWidth + bars.NamesWidth + 6
        );
        left = ScaleWidth + (Width - ScaleWidth - bars.NamesWidth - 6 - Chart.Span * pitch) / 2;

        Caption = RegionCaption.Of(place, haplotypes, region);
        Drawing = Svg.Element("g")
            .With(Svg.Text(0, 14, $"Family {haplotypes.Family.Id}", 13).Bold());
        Height = 16;
        foreach (string line in Svg.Wrap(Caption, CaptionSize, Width))
        {
            Height += 15;
            Drawing.Add(Svg.Text(0, Height, line, CaptionSize));
        }

        Height = DrawRows(Height + 6);
    }

    public PedigreeChart Chart { get; }

    public string Caption { get; }

    public XElement Drawing { get; }

    public double Width { get; }

    public double Height { get; }

    private double ToPixels(double x) => left + x * pitch;

    /// <summary>The person in the descent, for a symbol that has bars.</summary>
    private int? TypedOf(ChartSymbol symbol) =>
        !symbol.IsCopy && haplotypes.Family.IsTyped(symbol.Person)
            ? Array.IndexOf(haplotypes.People, symbol.Person)
            : null;

    /// <returns>The foot of the last row.</returns>
    private double DrawRows(double y)
    {
        DescentLines lines = new(pedigree, Chart);
        var heights = new double[Chart.Rows.Length];
        List<XElement> front = [];
        foreach ((int number, ChartSymbol[] row) in Chart.Rows.Index())
        {
            heights[number] = y + 8 + lines.RoomAbove(number) + PersonSymbol.Radius;
            y = heights[number] + PersonSymbol.Radius + labelHeight + 8;
            front.AddRange(row.SelectMany(symbol => Draw(symbol, heights[number], y)));
            if (row.Any(symbol => TypedOf(symbol) is not null))
            {
                Drawing.Add(bars.Frame(ScaleWidth, Width - bars.NamesWidth - 6, y));
                y += HaplotypeBars.Height + 4;
            }
        }

        Drawing.Add(lines.Draw(ToPixels, heights), front);
        return y + 6;
    }

    private IEnumerable<XElement> Draw(ChartSymbol symbol, double y, double barTop)
    {
        Person person = pedigree[symbol.Person];
        double x = ToPixels(symbol.X);
        double? status = place.Affection is null
            ? null
            : place.StatusOf(haplotypes.Family, symbol.Person);
        double foot = y + PersonSymbol.Radius;
        XElement label =
            labelHeight > LabelSize
                ? Svg.Moved(x + 3.5, foot + 4)
                    .With(
                        Svg.Text(0, 0, person.Id, LabelSize, "end")
                            .With(new XAttribute("transform", "rotate(-90)"))
                    )
                : Svg.Text(x, foot + LabelSize + 2, person.Id, LabelSize, "middle");
        return
        [
            PersonSymbol.Draw(x, y, person.Sex, status, symbol.IsCopy),
            label,
            .. TypedOf(symbol) is int typed ? bars.Of(typed, x, barTop) : [],
        ];
    }
}
