using LinkageSig.Numerics;
using LinkageSig.Scans;

namespace LinkageSig.Significance;

/// <summary>
/// The highest statistic that some scans could give with perfect markers, where that is known.
/// </summary>
/// <remarks>
/// A single family often reaches it, and then only the markers' last doubts part one such peak from
/// another. They are no evidence, so all that come this close are ties.
/// </remarks>
internal sealed class Ceiling
{
    private const double Closeness = 0.01;

    // Of each analysis on each kind of chromosome, ascending.
    private readonly double[] levels;
    private readonly StatisticScale scale;

    private Ceiling(double[] levels, StatisticScale scale, double? lod) =>
        (this.levels, this.scale, Lod) = (levels, scale, lod);

    public static Ceiling Unknown { get; } = new([], StatisticScale.ChiSquare, null);

    /// <summary>Null unless every scan has one.</summary>
    public double? Lod { get; }

    /// <summary>The same, on the scale of the null distribution.</summary>
    public double? Level => Lod is null ? null : levels[^1];

    /// <summary>Only the methods that draw new inheritance meet the ceiling.</summary>
    public static Ceiling For(
        NullMethod method,
        IReadOnlyList<ScanSelection> scans,
        StatisticScale scale,
        Work work
    )
    {
        if (method is not (NullMethod.GeneDrop or NullMethod.FixedFounders))
        {
            return Unknown;
        }

        (Analysis Form, ScanPoint? Point)[] tops =
        [
            .. scans.SelectMany(FormsOf).Select(form => (form, form.Highest(work))),
        ];
        (Analysis Form, ScanPoint? Point)[] known = [.. tops.Where(top => top.Point is not null)];
        double? lod =
            known.Length > 0 && known.Length == tops.Length
                ? LodScale.ToLod(known.Max(top => top.Point!.ChiSquare))
                : null;
        return new Ceiling(
            [.. known.Select(top => ScanSelection.Level(top.Form, top.Point!, scale)).Order()],
            scale,
            lod
        );
    }

    /// <summary>Whether no scan can reach a level.</summary>
    public bool IsBelow(double level) => level > (1 + Closeness) * Level;

    /// <summary>The ceiling that a level is tied with, or else the level.</summary>
    public double Round(double level) => Near(level) ?? level;

    /// <summary>The least that counts as reaching a level.</summary>
    public double Tie(double level) => (1 - Closeness) * Near(level) ?? level;

    public override string ToString() =>
        scale == StatisticScale.NplScore
            ? FormattableString.Invariant($"an NPL score of {Math.Sqrt(levels[^1]):0.00}")
            : FormattableString.Invariant($"a LOD of {Lod:0.00}");

    private static IEnumerable<Analysis> FormsOf(ScanSelection selection) =>
        selection
            .Scan.Chromosomes.Where((_, c) => selection.Points[c].Length > 0)
            .Select(each => selection.Scan.Analysis.On(selection.Scan.Plan.KindOf(each.Grid)))
            .Distinct();

    private double? Near(double level)
    {
        int index = Array.FindLastIndex(levels, top => Math.Abs(level - top) <= Closeness * top);
        return index < 0 ? null : levels[index];
    }
}
