using System.Globalization;

namespace LinkageSig;

/// <summary>Pieces of messages.</summary>
internal static class Phrases
{
    /// <summary>"a, b, c and 40 more", so that a long list does not flood the console.</summary>
    public static string List(IEnumerable<string> names, int shown = 10)
    {
        string[] all = [.. names];
        return all.Length == 0 ? "none"
            : all.Length <= shown ? string.Join(", ", all)
            : $"{string.Join(", ", all.Take(shown))} and {all.Length - shown} more";
    }

    /// <summary>"1 family", "3 families".</summary>
    public static string Count(long count, string singular, string? plural = null) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{count:N0} {(count == 1 ? singular : plural ?? singular + "s")}"
        );

    public static string Families(long count) => Count(count, "family", "families");
}
