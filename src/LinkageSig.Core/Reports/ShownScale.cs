using LinkageSig.Numerics;
using LinkageSig.Significance;

namespace LinkageSig.Reports;

/// <summary>
/// The number that a reader sees: the LOD, or Z where the thresholds are for the NPL score.
/// </summary>
internal readonly record struct ShownScale(StatisticScale Scale)
{
    public bool IsLod => Scale == StatisticScale.ChiSquare;

    public string Name => IsLod ? "LOD" : "Z";

    public string LongName => IsLod ? "LOD score" : "NPL score Z";

    public double Of(double chiSquare) =>
        IsLod ? LodScale.ToLod(chiSquare) : Math.Sqrt(Math.Max(0, chiSquare));

    public double Of(Curve curve, int point) =>
        !IsLod && curve.IsNpl ? curve.Points[point].Z : Of(curve.Points[point].ChiSquare);

    public double Of(Peak peak) => Of(peak.Curve, peak.Index);

    public double ToChiSquare(double shown) =>
        IsLod ? LodScale.ToChiSquare(shown) : shown * Math.Abs(shown);
}
