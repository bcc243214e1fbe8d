using System.Globalization;

namespace LinkageSig.Reports;

/// <summary>Numbers as a paper prints them.</summary>
internal static class Digits
{
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹";

    public static string Lod(double value, int decimals = 2) => Format(value, $"F{decimals}");

    /// <summary>A height that a peak must pass.</summary>
    public static string Level(double height) => height > 0 ? Lod(height) : "> 0";

    public static string Position(double centimorgans) => Format(centimorgans, "0.#");

    /// <summary>"74 cM", or "74 cM (70.3 Mb)".</summary>
    public static string Place(double centimorgans, int? basePair) =>
        $"{Position(centimorgans)} cM"
        + (basePair is int known ? $" ({Format(known / 1e6, "0.#")} Mb)" : "");

    /// <summary>Rounded outward, so that it holds the whole interval. Empty if unknown.</summary>
    public static string Megabases(int? start, int? end) =>
        (start, end) is (int first, int last)
            ? $"{Format(Math.Floor(first / 1e4) / 100, "0.00")}–{Format(Math.Ceiling(last / 1e4) / 100, "0.00")}"
            : "";

    public static string Range(double start, double end) =>
        $"{Format(start, "0.0")}–{Format(end, "0.0")}";

    /// <summary>With as many decimals as it needs, as on an axis.</summary>
    public static string Plain(double value) => Format(value, "#,0.######");

    public static string Percent(double fraction) =>
        Format(100 * fraction, Math.Abs(fraction) < 0.0995 ? "0.0" : "0") + "%";

    /// <summary>A number above 1, to two significant digits or to a whole one.</summary>
    public static double Rounded(double value)
    {
        double unit = Math.Pow(10, Math.Max(0, Math.Floor(Math.Log10(value)) - 1));
        return Math.Round(value / unit) * unit;
    }

    /// <summary>To two significant digits: 0.50, 0.0031, 2.4 × 10⁻⁷.</summary>
    public static string Probability(double p)
    {
        string[] parts = p.ToString("0.0e0", CultureInfo.InvariantCulture).Split('e');
        int exponent = int.Parse(parts[1], CultureInfo.InvariantCulture);
        if (exponent >= -4)
        {
            return Format(p, $"F{1 - exponent}");
        }

        string raised = string.Concat(parts[1][1..].Select(digit => Superscripts[digit - '0']));
        return $"{parts[0]} × 10⁻{raised}";
    }

    private static string Format(double value, string format)
    {
        string text = value.ToString(format, CultureInfo.InvariantCulture);
        return text.AsSpan().ContainsAnyInRange('1', '9')
            ? text.Replace('-', '−')
            : text.TrimStart('-');
    }
}
