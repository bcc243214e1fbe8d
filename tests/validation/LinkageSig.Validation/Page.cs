namespace LinkageSig.Validation;

/// <summary>
/// A Markdown page whose measured parts lie between markers. The text around them is left as it is.
/// </summary>
internal static class Page
{
    /// <summary>A part that no page of the folder has gets a page of its own.</summary>
    public static void Replace(string folder, string name, string text)
    {
        string open = $"<!-- measured: {name} -->";
        string close = $"<!-- end: {name} -->";
        string path = Directory
            .EnumerateFiles(folder, "*.md")
            .FirstOrDefault(file => File.ReadAllText(file).Contains(open))
            ?? Path.Combine(folder, $"{name}.md");
        string page = File.Exists(path) ? File.ReadAllText(path) : $"# {name}\n";
        int start = page.IndexOf(open, StringComparison.Ordinal);
        int end = page.IndexOf(close, StringComparison.Ordinal);
        string part = $"{open}\n\n{text}\n\n";
        File.WriteAllText(
            path,
            start >= 0 && end > start
                ? page[..start] + part + page[end..]
                : $"{page}\n{part}{close}\n"
        );
    }
}
