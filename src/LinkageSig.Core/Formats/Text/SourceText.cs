using System.Runtime.CompilerServices;
using System.Text;
using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>A line's number in its file, from 1, and the range of its bytes.</summary>
internal sealed record TextLine(int Number, int Start, int Length);

/// <summary>A file as UTF-8, cut into lines.</summary>
internal sealed class SourceText
{
    private readonly ArraySegment<byte> bytes;

    public SourceText(string path, ArraySegment<byte> utf8)
    {
        (Path, bytes) = (path, utf8);
        ReadOnlySpan<byte> text = utf8.AsSpan().TrimEnd((byte)0x1a);
        for (int start = 0, number = 1; start < text.Length; number++)
        {
            int end = text[start..].IndexOfAny((byte)'\n', (byte)'\r');
            int length = end >= 0 ? end : text.Length - start;
            Limit.LineBytes.Check(length, new Place(path, number));
            Limit.Lines.Check(number, Place);
            ReadOnlySpan<byte> content = text.Slice(start, length).TrimStart(" \t,;\"\f"u8);
            if (!content.IsEmpty)
            {
                bool isExcelHint = length == 5 && content.StartsWith("sep="u8);

                bool isComment =
                    (content[0] == '#' && !StartsWithErrorValue(content))
                    || content.StartsWith("//"u8)
                    || isExcelHint;
                (isComment ? Comments : Lines).Add(new TextLine(number, start, length));
            }

            start += length + (text[(start + length)..].StartsWith("\r\n"u8) ? 2 : 1);
        }
    }

    public string Path { get; }

    public Place Place => new(Path);

    /// <summary>
    /// The lines that hold data: not blank, not a row of empty cells, and not a comment.
    /// </summary>
    public List<TextLine> Lines { get; } = [];

    public List<TextLine> Comments { get; } = [];

    /// <summary>A spreadsheet's #N/A or #REF! is a cell, and does not start a comment.</summary>
    public static bool StartsWithErrorValue(ReadOnlySpan<byte> text) =>
        text.StartsWith("#N/A"u8)
        || text.StartsWith("#NULL!"u8)
        || text.StartsWith("#REF!"u8)
        || text.StartsWith("#VALUE!"u8)
        || text.StartsWith("#DIV/0!"u8)
        || text.StartsWith("#NUM!"u8)
        || text.StartsWith("#NAME?"u8);

    public Place At(TextLine line) => new(Path, line.Number);

    public ReadOnlySpan<byte> Bytes(TextLine line) => bytes.AsSpan(line.Start, line.Length);

    public string Text(TextLine line) => Encoding.UTF8.GetString(Bytes(line));

    /// <summary>The blank-separated words of a line, up to any comment.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public string[] Words(TextLine line)
    {
        ReadOnlySpan<byte> bytes = Bytes(line);
        int count = 0;
        WordCursor counter = new(bytes);
        while (counter.Next() is { IsEmpty: false } word)
        {
            if (count > 0 && word[0] == '#' && !Cells.IsMissing(Encoding.UTF8.GetString(word)))
            {
                break;
            }

            count++;
        }

        // A line of control characters alone is still a line, and the readers rely on it having a
        // word.
        string[] words = new string[Math.Max(1, count)];
        WordCursor cursor = new(bytes);
        for (int i = 0; i < words.Length; i++)
        {
            words[i] = cursor.NextText();
        }

        return words;
    }

    /// <summary>The text from the start of a line to the end of the file.</summary>
    public TextReader ReaderFrom(TextLine line) =>
        new StreamReader(
            new MemoryStream(bytes.Array!, bytes.Offset + line.Start, bytes.Count - line.Start),
            Encoding.UTF8,
            false,
            1 << 16
        );
}
