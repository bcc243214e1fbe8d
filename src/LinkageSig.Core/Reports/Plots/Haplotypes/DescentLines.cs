using System.Xml.Linq;
using LinkageSig.Pedigrees;

namespace LinkageSig.Reports.Plots;

/// <summary>The lines that join partners, and lead from them to their children.</summary>
internal sealed class DescentLines
{
    private const double LaneHeight = 7;
    private const double Drop = 14;

    private readonly Pedigree pedigree;
    private readonly PedigreeChart chart;

    // Sibships whose lines would overlap are drawn at different heights.
    private readonly Dictionary<ChartCouple, int> lanes = [];

    public DescentLines(Pedigree pedigree, PedigreeChart chart)
    {
        (this.pedigree, this.chart) = (pedigree, chart);
        foreach (IGrouping<int, ChartCouple> row in chart.Couples.GroupBy(one => one.Father.Row))
        {
            List<double> laneEnds = [];
            foreach (ChartCouple couple in row.OrderBy(one => Extent(one).Left))
            {
                (double left, double right) = Extent(couple);
                int lane = laneEnds.FindIndex(end => end < left - 0.2);
                if (lane < 0)
                {
                    lane = laneEnds.Count;
                    laneEnds.Add(0);
                }

                (lanes[couple], laneEnds[lane]) = (lane, right);
            }
        }
    }

    /// <summary>The height that the lines need above a row's symbols.</summary>
    public double RoomAbove(int row) =>
        lanes
            .Where(lane => lane.Key.Father.Row == row - 1)
            .Select(lane => Drop + LaneHeight * lane.Value)
            .DefaultIfEmpty()
            .Max();

    /// <param name="toPixels">Takes a symbol's X.</param>
    /// <param name="heights">[row]: of the middle of its symbols.</param>
    public IEnumerable<XElement> Draw(Func<double, double> toPixels, double[] heights)
    {
        double SibshipHeight(ChartCouple couple) =>
            heights[couple.Father.Row + 1]
            - PersonSymbol.Radius
            - Drop
            - LaneHeight * lanes[couple];

        foreach (ChartCouple couple in chart.Couples)
        {
            (double left, double right) = Extent(couple);
            double y = SibshipHeight(couple);
            yield return Svg.Line(toPixels(left), y, toPixels(right), y);
        }

        foreach (ChartCouple couple in chart.Couples)
        {
            double y = heights[couple.Father.Row];
            double[] offsets = AreRelated(couple) ? [-2, 2] : [0];
            foreach (double offset in offsets)
            {
                yield return Svg.Line(
                    toPixels(couple.Father.X),
                    y + offset,
                    toPixels(couple.Mother.X),
                    y + offset
                );
            }

            double sibship = SibshipHeight(couple);
            double below = heights[couple.Father.Row + 1];
            IEnumerable<(double X, double End)> uprights = couple
                .Children.Select(child => (Stem(child), below))
                .Prepend((couple.X, y + offsets[^1]));
            foreach ((double x, double end) in uprights)
            {
                // A gap in another sibship's line shows that this one only crosses it.
                foreach (ChartCouple other in chart.Couples.Where(one => Crosses(one, couple, x)))
                {
                    double at = SibshipHeight(other);
                    if ((at - sibship) * (at - end) < 0)
                    {
                        yield return Svg.Box(new(toPixels(x) - 3, at - 1.5, 6, 3), "#fff");
                    }
                }
            }

            yield return Svg.Line(toPixels(couple.X), y + offsets[^1], toPixels(couple.X), sibship);
            foreach (ChartSymbol child in couple.Children)
            {
                (double stem, double x) = (toPixels(Stem(child)), toPixels(child.X));
                double top = below - PersonSymbol.Radius;
                yield return Svg.Line(stem, sibship, x, top);
                if (stem != x)
                {
                    yield return Svg.Line(
                        stem,
                        (sibship + top) / 2,
                        (stem + x) / 2,
                        (sibship + top) / 2
                    );
                }
            }
        }
    }

    private bool Crosses(ChartCouple other, ChartCouple couple, double x) =>
        other != couple
        && other.Father.Row == couple.Father.Row
        && Extent(other).Left < x
        && x < Extent(other).Right;

    private bool AreRelated(ChartCouple couple) =>
        pedigree.Kinship(couple.Father.Person, couple.Mother.Person) > 0;

    /// <summary>Where a child's line leaves the sibship's. Monozygotic twins share one place.</summary>
    private double Stem(ChartSymbol child) =>
        child
            .Parents!.Children.Where(sib =>
                pedigree.FirstTwin(sib.Person) == pedigree.FirstTwin(child.Person)
            )
            .Average(twin => twin.X);

    private (double Left, double Right) Extent(ChartCouple couple)
    {
        double[] places = [.. couple.Children.Select(Stem), couple.X];
        return (places.Min(), places.Max());
    }
}
