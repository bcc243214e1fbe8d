using System.Text;
using System.Text.Unicode;
using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>Brings text in any usual encoding to UTF-8, which the readers parse as bytes.</summary>
internal static class TextDecoder
{
    private const int WesternCodePage = 1252;
    private const int SniffedBytes = 4096;

    /// <param name="codePage">For a file that is not Unicode; null for Windows-1252.</param>
    public static ArraySegment<byte> ToUtf8(
        ArraySegment<byte> bytes,
        string? codePage,
        Place place,
        ProblemLog log
    )
    {
        ReadOnlySpan<byte> head = bytes.AsSpan(0, Math.Min(bytes.Count, SniffedBytes));
        if (ForeignFiles.Describe(head, place.File!) is { } foreign)
        {
            throw place.Fault("NotText", foreign);
        }

        Encoding? encoding = WideEncoding(head);
        if (encoding is null && bytes.AsSpan().Contains((byte)0))
        {
            throw place.Fault(
                "NotText",
                "This is not a text file, or it is damaged: it has zero bytes in it."
            );
        }

        if (encoding is null && Ascii.IsValid(bytes))
        {
            return bytes;
        }

        if (encoding is null && !Utf8.IsValid(bytes))
        {
            encoding = Find(codePage ?? $"{WesternCodePage}");
            if (codePage is null)
            {
                log.Warn(
                    place,
                    "CodePage",
                    "The file is not Unicode, and was read as Windows-1252. "
                        + "If names look wrong, give its -Encoding."
                );
            }
        }

        // A string holds half as many characters as a file may hold bytes.
        Limit.FileBytes.Check(2L * bytes.Count, place);
        return Encoding.UTF8.GetBytes(Tidy((encoding ?? Encoding.UTF8).GetString(bytes)));
    }

    /// <summary>
    /// Removes the differences that cannot be seen: marks of order and direction, special spaces,
    /// the minus sign, Arabic separators, and decomposed accents.
    /// </summary>
    public static string Tidy(string text) =>
        Ascii.IsValid(text)
            ? text
            : text.Replace("\uFEFF", "")
                .Replace("\u200B", "")
                .Replace("\u200E", "")
                .Replace("\u200F", "")
                .Replace("\u061C", "")
                .Replace('\u066B', '.')
                .Replace('\u061B', ';')
                .Replace('\u066C', '\'')
                .Replace('\uFFFE', '\uFFFD')
                .Replace('\u00A0', ' ')
                .Replace('\u202F', ' ')
                .Replace('\u2212', '-')
                .Normalize();

    public static Encoding? WideEncoding(ReadOnlySpan<byte> head) =>
        head switch
        {
            [0xff, 0xfe, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xfe, 0xff, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xff, 0xfe, ..] or [> 0, 0, > 0, 0, ..] => Encoding.Unicode,
            [0xfe, 0xff, ..] or [0, > 0, 0, > 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };

    private static Encoding Find(string name)
    {
        try
        {
            return int.TryParse(name, out int number)
                ? CodePagesEncodingProvider.Instance.GetEncoding(number)
                    ?? Encoding.GetEncoding(number)
                : CodePagesEncodingProvider.Instance.GetEncoding(name)
                    ?? Encoding.GetEncoding(name);
        }
        catch (Exception fault) when (fault is ArgumentException or NotSupportedException)
        {
            throw new LinkageException(
                "UnknownEncoding",
                $"'{name}' is not an encoding. Give a name or a number, "
                    + "such as windows-1250 or 850.",
                fault
            );
        }
    }
}
