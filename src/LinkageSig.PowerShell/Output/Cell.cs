namespace LinkageSig;

internal static class Cell
{
    /// <summary>Several names as one cell, which Export-Csv can write. Null for none.</summary>
    public static string? List(IEnumerable<string> names) =>
        string.Join(", ", names) is { Length: > 0 } text ? text : null;
}
