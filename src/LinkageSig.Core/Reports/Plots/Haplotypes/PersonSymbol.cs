using System.Xml.Linq;
using LinkageSig.Pedigrees;

namespace LinkageSig.Reports.Plots;

/// <summary>A square for a male, a circle for a female, and a diamond for unknown sex.</summary>
internal static class PersonSymbol
{
    public const double Radius = 11;

    /// <param name="status">Null for a trait that has none.</param>
    public static XElement Draw(double x, double y, Sex sex, double? status, bool isCopy = false)
    {
        const double Side = 2 * Radius;
        XElement shape = sex switch
        {
            Sex.Male => Svg.Element(
                "rect",
                ("x", -Radius),
                ("y", -Radius),
                ("width", Side),
                ("height", Side)
            ),
            Sex.Female => Svg.Element("circle", ("r", Radius)),
            _ => Svg.Element("path", ("d", $"M0-{Radius}L{Radius} 0L0 {Radius}L-{Radius} 0z")),
        };
        XElement style = Svg.Element(
            "g",
            ("fill", status == Trait.Affected ? Svg.Ink : "#fff"),
            ("stroke", Svg.Ink),
            ("stroke-width", 1.4),
            ("stroke-dasharray", isCopy ? "3 2" : null)
        );
        bool isUnknown = status is not (null or Trait.Affected or Trait.Unaffected);
        return Svg.Moved(x, y)
            .With(
                style.With(shape),
                isUnknown ? Svg.Text(0, 4, "?", 12, "middle", Svg.Grey) : null
            );
    }
}
