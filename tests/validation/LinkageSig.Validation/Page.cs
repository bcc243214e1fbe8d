namespace LinkageSig.Validation;

/// <summary>
/// A Markdown page whose measured parts lie between markers. The text around them is left as it is.
/// </summary>
internal static class Page
{
    /// <summary>A part that the page lacks is added at its end.</summary>
    public static void Replace(string path, string name, string text)
    {
        string open = $"<!-- measured: {name} -->";
        string close = $"<!-- end: {name} -->";
        string page = File.Exists(path) ? File.ReadAllText(path) : "# Validation\n";
        int start = page.IndexOf(open, StringComparison.Ordinal);
        int end = page.IndexOf(close, StringComparison.Ordinal);
        string part = $"{open}\n\n{text}\n\n";
        File.WriteAllText(
            path,
            start >= 0 && end > start
                ? page[..start] + part + page[end..]
                : $"{page}\n## {name}\n\n{part}{close}\n"
        );
    }
}
