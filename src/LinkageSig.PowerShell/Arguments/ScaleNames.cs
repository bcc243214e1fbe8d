using LinkageSig.Significance;

namespace LinkageSig.Commands;

/// <summary>The values of -Scale, and of the Scale column.</summary>
internal static class ScaleNames
{
    public const string Lod = "Lod";
    public const string NplScore = "NplScore";

    public static string Of(StatisticScale scale) =>
        scale == StatisticScale.NplScore ? NplScore : Lod;

    public static StatisticScale Parse(string name) =>
        name.Equals(NplScore, StringComparison.OrdinalIgnoreCase)
            ? StatisticScale.NplScore
            : StatisticScale.ChiSquare;
}
