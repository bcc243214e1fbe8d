using System.Buffers.Text;
using System.Collections.Concurrent;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Text;
using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// Gives every allele name a 16-bit code, so that genotypes are parsed with no strings. Threads may
/// share one.
/// </summary>
/// <remarks>
/// 0 is missing, a small number is itself, a single letter has a fixed code, and other names are
/// numbered as they are met.
/// </remarks>
internal sealed class AlleleCodes
{
    public const int Count = ushort.MaxValue + 1;

    private const int FirstLetter = 30_000;
    private const int FirstName = FirstLetter + 128;

    private readonly ConcurrentDictionary<string, int> codeOf = [];
    private readonly List<string> names = [];

    /// <summary>Whether the code is that of a whole number, and so equal to it.</summary>
    public static bool IsNumber(ushort code) => code < FirstLetter;

    /// <summary>Whether the code is 0, or a letter that usually means the same.</summary>
    public static bool MayBeMissing(ushort code) =>
        code == 0 || code - FirstLetter is 'x' or 'X' or 'n' or 'N' or '-';

    public string NameOf(ushort code) =>
        code switch
        {
            < FirstLetter => code.ToString(CultureInfo.InvariantCulture),
            < FirstName => WordCursor.Character(code - FirstLetter),
            _ => names[code - FirstName],
        };

    /// <summary>False if the text is neither an allele nor a missing code.</summary>
    public bool TryEncode(string text, out ushort code)
    {
        if (text.Length == 1 && char.IsAsciiLetterOrDigit(text[0]))
        {
            code = OfCharacter(text[0]);
            return true;
        }

        if (Cells.TryWhole(text, out int number) && number < FirstLetter)
        {
            code = (ushort)number;
            return true;
        }

        code = 0;
        return text == "-9"
            || Cells.IsMissing(text)
            || Cells.MeansUnknown(text)
            || TryFind(text, out code)
            || TryAdd(text, out code);
    }

    /// <summary>The same, where PLINK's rule may hold: only 0 and a dot are surely missing.</summary>
    public bool TryEncode(string text, bool isPlink, out ushort code)
    {
        if (isPlink && text == "-")
        {
            code = FirstLetter + '-';
            return true;
        }

        if (TryEncode(text, out code))
        {
            return true;
        }

        // A number that is no allele is a phenotype in the wrong column.
        bool isName = isPlink && !Cells.IsNumber(text);
        code = isName ? CodeOfName(text) : code;
        return isName;
    }

    /// <summary>
    /// Fills the codes with the next alleles of a line, which blanks, slashes or bars separate.
    /// </summary>
    /// <param name="isPlink">Whether any word may be an allele, even a dash.</param>
    /// <returns>Null, or the text that is not an allele.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public string? Read(ref WordCursor cursor, Span<ushort> codes, bool isPlink)
    {
        ReadOnlySpan<byte> text = cursor.Rest;
        int at = 0;
        for (int filled = 0; filled < codes.Length; )
        {
            if (
                codes.Length - filled >= Vector128<ushort>.Count
                && TryReadCharacters(text[at..], codes[filled..])
            )
            {
                at += Vector128<byte>.Count;
                filled += Vector128<ushort>.Count;
                continue;
            }

            while (at < text.Length && IsSeparator(text[at]))
            {
                at++;
            }

            int start = at;
            while (at < text.Length && !IsSeparator(text[at]))
            {
                at++;
            }

            ReadOnlySpan<byte> word = text[start..at];
            if (word.IsEmpty)
            {
                cursor.RanOut = true;
                break;
            }

            if (word.Length == 1 && char.IsAsciiLetterOrDigit((char)word[0]))
            {
                codes[filled++] = OfCharacter((char)word[0]);
            }
            else if (
                Utf8Parser.TryParse(word, out ushort number, out int used)
                && used == word.Length
                && IsNumber(number)
            )
            {
                codes[filled++] = number;
            }
            else if (!TryEncode(Encoding.UTF8.GetString(word), isPlink, out codes[filled++]))
            {
                return Encoding.UTF8.GetString(word);
            }
        }

        cursor.Rest = text[at..];
        return null;
    }

    /// <summary>The same, for genotypes that are each one word, such as AG.</summary>
    public string? ReadJoined(ref WordCursor cursor, Span<ushort> codes)
    {
        for (int i = 0; i < codes.Length && cursor.NextText() is { Length: > 0 } word; i += 2)
        {
            if (
                word.Length != 2
                || !TryEncode(word[..1], isPlink: true, out codes[i])
                || !TryEncode(word[1..], isPlink: true, out codes[i + 1])
            )
            {
                return word;
            }
        }

        return null;
    }

    /// <summary>
    /// Reads eight alleles of one digit or capital at once: as 16-bit lanes, each is a separator
    /// under a character.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryReadCharacters(ReadOnlySpan<byte> text, Span<ushort> codes)
    {
        if (
            !Vector128.IsHardwareAccelerated
            || !BitConverter.IsLittleEndian
            || text.Length <= Vector128<byte>.Count
            || !IsSeparator(text[Vector128<byte>.Count])
        )
        {
            return false;
        }

        Vector128<ushort> lanes = MemoryMarshal.Read<Vector128<ushort>>(text);
        Vector128<ushort> separators = lanes & Vector128.Create((ushort)0xff);
        Vector128<ushort> characters = lanes >> 8;
        Vector128<ushort> digits = characters - Vector128.Create((ushort)'0');
        Vector128<ushort> isDigit = Vector128.LessThan(digits, Vector128.Create((ushort)10));
        Vector128<ushort> letters = characters - Vector128.Create((ushort)'A');
        Vector128<ushort> isCapital = Vector128.LessThan(letters, Vector128.Create((ushort)26));
        Vector128<ushort> isSeparator =
            Vector128.LessThanOrEqual(separators, Vector128.Create((ushort)' '))
            | Vector128.Equals(separators, Vector128.Create((ushort)'/'));
        Vector128<ushort> valid = (isDigit | isCapital) & isSeparator;
        Vector128
            .ConditionalSelect(isDigit, digits, characters + Vector128.Create((ushort)FirstLetter))
            .CopyTo(codes);
        return valid == Vector128<ushort>.AllBitsSet;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsSeparator(byte character) =>
        character is <= (byte)' ' or (byte)'/' or (byte)'|';

    /// <summary>Of an ASCII letter or digit.</summary>
    public static ushort OfCharacter(char character) =>
        (ushort)(character <= '9' ? character - '0' : FirstLetter + character);

    private bool TryFind(string name, out ushort code)
    {
        code = (ushort)codeOf.GetValueOrDefault(name);
        return code != 0;
    }

    private bool TryAdd(string name, out ushort code)
    {
        // A fraction is a phenotype in the wrong column, except for a microvariant such as 9.3.
        bool isName =
            name.All(c => char.IsLetterOrDigit(c) || c is '_' or '*' or '+' or ':')
            || name.Split('.') is [string repeats, "1" or "2" or "3"]
                && Cells.TryWhole(repeats, out _);
        code = 0;
        if (WholeNumbers.Plain(name) != name)
        {
            return TryEncode(WholeNumbers.Plain(name), out code);
        }

        code = isName ? CodeOfName(name) : code;
        return isName;
    }

    private ushort CodeOfName(string name)
    {
        lock (names)
        {
            if (!TryFind(name, out ushort code))
            {
                Limit.AlleleNames.Check(names.Count + 1, new Place(null));
                code = (ushort)(FirstName + names.Count);
                codeOf[name] = code;
                names.Add(name);
            }

            return code;
        }
    }
}
