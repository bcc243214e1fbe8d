using System.Text.RegularExpressions;
using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>Tells autosomes, X and other chromosomes apart by their labels.</summary>
/// <remarks>
/// PLINK numbers X, Y, XY and MT from 23 to 26. Other maps use 23 for X too, but MERLIN's own
/// examples use 24 for an autosome, so there 24 to 26 are autosomes unless the map also has a 23.
/// MERLIN's code for X is 999.
/// </remarks>
internal sealed partial class ChromosomeNames(int? autosomeCount, bool plinkNumbering)
{
    public const int HumanAutosomes = 22;

    /// <summary>The number of X, unless a map has autosomes above it.</summary>
    public int XNumber => (autosomeCount ?? HumanAutosomes) + 1;

    public static bool IsOne(string label) =>
        Number(label) is not null
        || Bare(label) is "X" or "Y" or "XY" or "PAR1" or "PAR2" or "M" or "MT";

    /// <summary>Whether the label means X in every species.</summary>
    public static bool IsX(string label) => Bare(label) == "X" || Number(label) == Study.AnyX;

    /// <summary>Reads 8, 08, chr8, 8.0 or 8q.</summary>
    public static int? Number(string label) =>
        Cells.TryWhole(label, out int number)
        || Cells.TryWhole(WholeNumbers.Plain(Bare(label).TrimEnd('P', 'Q')), out number)
            ? number
            : null;

    /// <summary>The same, and X as <see cref="Study.AnyX"/>.</summary>
    public static int? NumberOrX(string label) => IsX(label) ? Study.AnyX : Number(label);

    /// <summary>0 for Y and the mitochondria.</summary>
    public static int NumberOrZero(string label, Place place) =>
        NumberOrX(label)
        ?? (
            IsOne(label)
                ? 0
                : throw place.Fault(
                    "InvalidChromosome",
                    $"{Cells.Quote(label)} is not a chromosome."
                )
        );

    /// <summary>The 8 of map_chr8.txt, or null.</summary>
    public static string? InFileName(string path) =>
        Prefixed().Match(Path.GetFileName(path)) is { Success: true } match
            ? match.Groups[1].Value
            : null;

    /// <summary>The number of an autosome, or <see cref="XNumber"/>. Null for the rest.</summary>
    public int? Analysed(string label) =>
        Number(label) switch
        {
            int number when IsAutosome(number) || number == XNumber => number,
            _ => IsX(label) ? XNumber : null,
        };

    /// <summary>The number that X takes in a study whose other chromosomes end at this one.</summary>
    public int XAfter(int lastAutosome) => Math.Max(XNumber, lastAutosome + 1);

    public bool IsAutosome(int number) =>
        number > 0
        && (
            autosomeCount is { } count
                ? number <= count
                : number is not (23 or 999) && !(plinkNumbering && number is >= 24 and <= 26)
        );

    private static string Bare(string label) =>
        (
            label.StartsWith("chr", StringComparison.OrdinalIgnoreCase) ? label[3..] : label
        ).ToUpperInvariant();

    [GeneratedRegex("chr([0-9]{1,3}|X)", RegexOptions.IgnoreCase)]
    private static partial Regex Prefixed();
}
