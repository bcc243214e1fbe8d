using System.Text.RegularExpressions;

namespace LinkageSig.Formats;

/// <summary>
/// Recognises a column's name by its words, however they are joined: Kindred_ID, "Kindred id",
/// kindredId and KINDREDID are one name.
/// </summary>
internal sealed partial class HeaderWords
{
    // A longer piece is a sentence or a sequence, and is not cut into words.
    private const int LongestPiece = 64;

    private readonly Dictionary<string, string> meanings = [];

    /// <param name="synonyms">
    /// Each is a list of words in capitals, such as "FATHER DAD SIRE". The first stands for all.
    /// </param>
    public HeaderWords(params string[] synonyms)
    {
        foreach (string[] words in synonyms.Select(list => list.Split(' ')))
        {
            Array.ForEach(words, word => meanings.Add(word, words[0]));
        }
    }

    /// <summary>A name without its remark in brackets, as in "Sex (1 = male)".</summary>
    public static string WithoutRemark(string header) =>
        header.IndexOfAny(['(', '[']) is > 0 and int start ? header[..start] : header;

    public HeaderName Read(string header)
    {
        List<string> words = [];
        foreach (Match piece in Piece().Matches(header))
        {
            words.AddRange(Cut(piece.Value) ?? Hump().Matches(piece.Value).SelectMany(WordsOf));
        }

        // Tools that turn camel case into snake case write cM as c_m.
        for (int i = words.Count - 2; i >= 0; i--)
        {
            if (words[i] == "C" && words[i + 1] == "M")
            {
                words[i] = "CM";
                words.RemoveAt(i + 1);
            }
        }

        return new HeaderName(words);
    }

    private IEnumerable<string> WordsOf(Match hump) =>
        Cut(hump.Value) ?? [hump.Value.ToUpperInvariant()];

    /// <summary>The known words that spell the text, longest first; null if none do.</summary>
    private string[]? Cut(string text)
    {
        if (text.Length > LongestPiece)
        {
            return null;
        }

        // [start]: the words that spell the text from there to its end.
        string capitals = text.ToUpperInvariant();
        var spellings = new string[]?[capitals.Length + 1];
        spellings[^1] = [];
        for (int start = capitals.Length - 1; start >= 0; start--)
        {
            for (int end = capitals.Length; end > start && spellings[start] is null; end--)
            {
                if (
                    spellings[end] is { } rest
                    && meanings.TryGetValue(capitals[start..end], out string? meaning)
                )
                {
                    spellings[start] = [meaning, .. rest];
                }
            }
        }

        return spellings[0];
    }

    [GeneratedRegex(@"\p{L}+|[0-9]+")]
    private static partial Regex Piece();

    // The words of camel case, in which cM is one.
    [GeneratedRegex(@"cM(?!\p{Ll})|\p{Lu}?\p{Ll}+?(?=cM(?!\p{Ll})|\P{Ll}|$)|\P{Ll}+(?!\p{Ll})")]
    private static partial Regex Hump();
}

/// <summary>
/// The words of a column's name, in capitals, with each known word as the first of its synonyms.
/// A number is a word.
/// </summary>
internal sealed record HeaderName(IReadOnlyList<string> Words)
{
    /// <summary>Whether any of these is among its words.</summary>
    public bool Has(params string[] words) => Words.Any(words.Contains);

    /// <summary>
    /// Whether it has the subject and otherwise only qualifiers. Father_ID names the father, and
    /// Father_Age does not.
    /// </summary>
    public bool Is(string subject, params string[] qualifiers) =>
        Has(subject) && Words.All(word => word == subject || qualifiers.Contains(word));
}
