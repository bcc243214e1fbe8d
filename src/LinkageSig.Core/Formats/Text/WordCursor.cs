using System.Runtime.CompilerServices;
using System.Text;

namespace LinkageSig.Formats;

/// <summary>
/// Walks along the blank-separated words of a line without making strings of them.
/// </summary>
internal ref struct WordCursor(ReadOnlySpan<byte> line)
{
    private static readonly string?[] Characters = new string?[256];

    public ReadOnlySpan<byte> Rest { get; set; } = line;

    /// <summary>Set once a word was asked for and none was left.</summary>
    public bool RanOut { get; set; }

    /// <summary>Whether nothing but blanks or a comment is left.</summary>
    public readonly bool AtEnd => Rest.TrimStart(" \t"u8) is [] or [(byte)'#', ..];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<byte> Next()
    {
        ReadOnlySpan<byte> text = Rest;
        int start = 0;
        while (start < text.Length && text[start] <= ' ')
        {
            start++;
        }

        int end = start;
        while (end < text.Length && text[end] > ' ')
        {
            end++;
        }

        RanOut |= start == end;
        Rest = text[end..];
        return text[start..end];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public string NextText()
    {
        ReadOnlySpan<byte> word = Next();
        return word.Length == 1 ? Character(word[0]) : Encoding.UTF8.GetString(word);
    }

    /// <summary>An ASCII character as a shared string: most words of these files are one.</summary>
    public static string Character(int code) => Characters[code] ??= ((char)code).ToString();
}
