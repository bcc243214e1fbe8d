using System.Xml.Linq;
using LinkageSig.Pedigrees;
using LinkageSig.Regions;
using LinkageSig.Significance;

namespace LinkageSig.Reports.Plots;

/// <summary>The pedigrees behind a peak, with their haplotypes.</summary>
internal static class HaplotypePlot
{
    private const int MostFamilies = 6;
    private const int MostColumns = 3;
    private const double Margin = 16;
    private const double Gutter = 28;
    private const double LegendSize = 11;

    // A family with less than this share of the strongest's part in the peak is not behind it.
    private const double LeastShare = 0.2;

    /// <summary>The families that give most of a peak's LOD, strongest first.</summary>
    public static Family[] FamiliesBehind(PeakPlace place)
    {
        NullRequest request = new() { Scans = [ScanSelection.Whole(place.Scan)] };
        FamilySupport[] support = FamilySupport.At(place.Peak, request);
        IEnumerable<string> ids =
            support.Length > 0 && support[0].Lod > 0
                ? support.Where(one => one.Lod >= LeastShare * support[0].Lod).Select(one => one.Id)
                : place.Scan.Analysis.Families.Select(family => place.Study.Families[family].Id);
        return [.. ids.Take(MostFamilies).Select(id => place.Study.FamiliesNamed([id])[0])];
    }

    /// <param name="title">Null for one that names the peak, or empty for none.</param>
    /// <param name="width">Families stand side by side within it. One that is wider widens it.</param>
    /// <param name="id">Starts each id, so that several figures can share a page.</param>
    public static XElement Draw(
        PeakPlace place,
        IReadOnlyList<Family> families,
        string? title,
        double width,
        string id,
        Work work
    )
    {
        StrandFills palette = new(id);
        double room =
            (width - 2 * Margin + Gutter) / Math.Min(families.Count, MostColumns) - Gutter - 1;
        FamilyPanel[] panels = Array.ConvertAll(
            PeakHaplotypes.Find(place, families, work),
            found => new FamilyPanel(found, palette, room)
        );
        string subject =
            $"Haplotypes on chromosome {place.Study.NameOf(place.Chromosome)}, around the peak "
            + $"at {Digits.Position(place.Peak.Position)} cM";
        width = panels.Select(panel => panel.Width + 2 * Margin).Append(width).Max();
        XElement body = Svg.Element("g");
        double y = Margin;
        foreach (string line in Svg.Wrap(title ?? subject, 17.5, width - 2 * Margin))
        {
            body.Add(Svg.Text(width / 2, y + 14, line, 16, "middle").Bold());
            y += 28;
        }

        foreach (List<FamilyPanel> row in InRows(panels, width - 2 * Margin))
        {
            double x = (width - row.Sum(panel => panel.Width + Gutter) + Gutter) / 2;
            foreach (FamilyPanel panel in row)
            {
                body.Add(Svg.Moved(Math.Round(x), Math.Round(y)).With(panel.Drawing));
                x += panel.Width + Gutter;
            }

            y += row.Max(panel => panel.Height) + Margin;
        }

        foreach (
            string line in Svg.Wrap(Legend(place, panels, palette), LegendSize, width - 2 * Margin)
        )
        {
            body.Add(Svg.Text(width / 2, y + LegendSize, line, LegendSize, "middle", Svg.Grey));
            y += LegendSize + 4;
        }

        (width, double height) = (Math.Ceiling(width), Math.Ceiling(y + Margin));
        string description = string.Join(
            ' ',
            panels.Select(one => one.Caption).Prepend($"{subject}.")
        );
        return Svg.Element(
                "svg",
                ("width", width),
                ("height", height),
                ("viewBox", FormattableString.Invariant($"0 0 {width} {height}")),
                ("role", "img"),
                ("font-family", "Arial, Helvetica, sans-serif")
            )
            .With(
                Svg.Element("title").With(Figure.Printable(description)),
                palette.Definitions,
                Svg.Box(new(0, 0, width, height), "#fff"),
                body
            );
    }

    private static List<List<FamilyPanel>> InRows(FamilyPanel[] panels, double width)
    {
        List<List<FamilyPanel>> rows = [];
        foreach (FamilyPanel panel in panels)
        {
            if (rows.Count == 0 || rows[^1].Sum(one => one.Width + Gutter) + panel.Width > width)
            {
                rows.Add([]);
            }

            rows[^1].Add(panel);
        }

        return rows;
    }

    private static string Legend(PeakPlace place, FamilyPanel[] panels, StrandFills palette)
    {
        bool hasCopies = panels.Any(panel =>
            panel.Chart.Rows.Any(row => row.Any(one => one.IsCopy))
        );
        return (place.Affection is null ? "" : "Filled symbols are affected, and ? is unknown. ")
            + "A double line joins related partners. "
            + (hasCopies ? "A dashed symbol repeats someone. " : "")
            + "The father's strand is on the left, where the data can tell. Each founder strand has "
            + "its own fill within a family, "
            + (palette.HasRunOut ? "except that the rarest are all white, " : "")
            + (place.Affection is null ? "" : "black is shared by the affected, ")
            + "and a narrow bar is uncertain.";
    }
}
