using System.Xml.Linq;

namespace LinkageSig.Reports.Plots;

/// <summary>
/// Fills for founder strands. They have Okabe and Ito's colours, for colour-blind readers, and any
/// two differ in lightness or in pattern, for a grey print.
/// </summary>
/// <param name="id">Starts each id, so that several figures can share a page.</param>
internal sealed class StrandFills(string id)
{
    public const string Shared = "#000";

    private const int Tile = 6;

    // Light, middle and dark.
    private static readonly string[][] Colors =
    [
        ["#F0E442", "#D5EBF8", "#FBE3C0"],
        ["#56B4E9", "#E69F00", "#DB9FC0"],
        ["#D55E00", "#0072B2", "#009E73"],
    ];

    // None, two slopes, dots, an upright line, a net and squares.
    private static readonly string[] Patterns =
    [
        "",
        "M-1 7L7-1M-1 1L1-1M5 7L7 5",
        "M-1-1L7 7M5-1L7 1M-1 5L1 7",
        "M2.3 3h1.4M3 2.3v1.4",
        "M3 0V6",
        "M0 0L6 6M0 6L6 0",
        "M1.5 1.5h3v3h-3z",
    ];

    private readonly SortedDictionary<string, XElement> used = [];

    /// <summary>The patterns that have been asked for.</summary>
    public XElement Definitions => Svg.Element("defs").With(used.Values);

    /// <summary>Whether some strands have had to share white.</summary>
    public bool HasRunOut { get; private set; }

    /// <summary>The other strand of a shared pair.</summary>
    public string SecondShared => Patterned("shared", Shared, Patterns[3], "#fff");

    /// <summary>The first have the plainest fills. When they run out, the rest are white.</summary>
    public string Of(int rank)
    {
        (int pattern, int lightness) = Math.DivRem(rank, Colors.Length);
        string color = Colors[lightness][pattern % Colors[lightness].Length];
        if (pattern == 0 || pattern >= Patterns.Length)
        {
            HasRunOut |= pattern > 0;
            return pattern == 0 ? color : "#fff";
        }

        return Patterned($"{rank}", color, Patterns[pattern], lightness == 0 ? "#777" : "#fff");
    }

    private string Patterned(string name, string ground, string path, string ink)
    {
        used[name] = Svg.Element(
                "pattern",
                ("id", $"{id}-{name}"),
                ("width", Tile),
                ("height", Tile),
                ("patternUnits", "userSpaceOnUse")
            )
            .With(
                Svg.Box(new(0, 0, Tile, Tile), ground),
                Svg.Element("path", ("d", path), ("fill", "none"), ("stroke", ink))
            );
        return $"url(#{id}-{name})";
    }
}
