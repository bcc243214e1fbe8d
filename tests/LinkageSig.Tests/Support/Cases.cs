using System.Globalization;
using System.IO.Compression;

namespace LinkageSig.Tests;

/// <summary>
/// The reference studies in tests/cases, and the figures that MERLIN gave for them.
/// </summary>
internal static class Cases
{
    public static string PathOf(string name) =>
        Path.Combine(AppContext.BaseDirectory, "cases", name);

    /// <summary>The rows of a result file, without its header.</summary>
    public static string[][] Table(string name)
    {
        using Stream file = File.OpenRead(PathOf(name));
        bool isIbd = name.EndsWith(".gz", StringComparison.Ordinal);
        using StreamReader reader = new(
            isIbd ? new GZipStream(file, CompressionMode.Decompress) : file
        );
        return
        [
            .. reader
                .ReadToEnd()
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Skip(1)
                .Select(line =>
                    line.Split(isIbd ? ' ' : '\t', StringSplitOptions.RemoveEmptyEntries)
                ),
        ];
    }

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
