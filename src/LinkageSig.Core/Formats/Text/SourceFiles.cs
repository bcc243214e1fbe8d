using System.Buffers.Binary;
using System.IO.Compression;
using System.Security.Cryptography;
using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// The one way in for files: finds, decompresses and decodes them, and keeps their checksums.
/// </summary>
internal sealed class SourceFiles(string? encoding, ProblemLog log, Work work)
{
    private const int ChunkBytes = 1 << 24;

    private readonly List<Task<SourceFile>> opened = [];
    private readonly Dictionary<string, Workbook> workbooks = [];

    public IReadOnlyList<SourceFile> Sources => [.. opened.Select(file => file.Result).Distinct()];

    /// <summary>The file with the same stem and one of the extensions, plain or gzipped.</summary>
    public static string? Beside(string path, params string[] extensions)
    {
        string plain = WithoutGzip(path);
        return extensions
            .SelectMany(extension =>
                new[] { extension, extension + ".gz", extension.ToUpperInvariant() }
            )
            .Select(extension => Path.ChangeExtension(plain, extension))
            .FirstOrDefault(candidate => candidate != path && File.Exists(candidate));
    }

    public static string WithoutGzip(string path) =>
        path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path;

    /// <param name="suits">Chooses among the sheets of a workbook.</param>
    public SourceText ReadText(string path, Predicate<SourceText>? suits = null)
    {
        if (!workbooks.TryGetValue(path, out Workbook? workbook))
        {
            ArraySegment<byte> bytes = ReadBytes(path);
            if (!Workbook.Recognises(bytes))
            {
                return new(path, TextDecoder.ToUtf8(bytes, encoding, new Place(path), log));
            }

            workbook = new Workbook(path, bytes, work);
            workbooks[path] = workbook;
        }

        return workbook.Sheet(suits);
    }

    /// <summary>None unless the file is a workbook.</summary>
    public string[] UnreadSheets(string path, Predicate<SourceText> suits) =>
        workbooks.GetValueOrDefault(path)?.Unread(suits) ?? [];

    public void WarnOfUnreadSheets() =>
        log.AddRange(workbooks.Values.Select(workbook => workbook.UnreadSheets()));

    public ArraySegment<byte> ReadBytes(string path)
    {
        Place place = new(path);
        try
        {
            using FileStream file = Open(path);
            ArraySegment<byte> bytes = ReadToEnd(file, file.CanSeek ? file.Length : 0, place);
            opened.Add(
                work.Threads > 1
                    ? Task.Run(() => Describe(path, bytes))
                    : Task.FromResult(Describe(path, bytes))
            );
            return bytes.AsSpan() is [0x1f, 0x8b, ..] ? Decompress(bytes, place) : bytes;
        }
        catch (IOException fault)
        {
            throw Unreadable(path, fault);
        }
    }

    /// <summary>Notes a file that was streamed.</summary>
    public void Add(SourceFile source) => opened.Add(Task.FromResult(source));

    public static FileStream Open(string path)
    {
        try
        {
            return File.OpenRead(path);
        }
        catch (Exception fault) when (fault is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new LinkageException("FileNotFound", $"There is no file '{path}'.", fault);
        }
        catch (Exception fault)
            when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Unreadable(path, fault);
        }
    }

    public static LinkageException Unreadable(string path, Exception fault)
    {
        string cause = Directory.Exists(path)
            ? "It is a folder. Name a file in it."
            : fault.Message;
        return new LinkageException("UnreadableFile", $"Could not read '{path}': {cause}", fault);
    }

    private static SourceFile Describe(string path, ArraySegment<byte> bytes) =>
        new(path, Convert.ToHexStringLower(SHA256.HashData(bytes)));

    private ArraySegment<byte> Decompress(ArraySegment<byte> packed, Place place)
    {
        FatalProblemException damaged = place.Fault(
            "DamagedFile",
            "The gzip data are damaged or cut short. Copy or compress the file again."
        );
        try
        {
            // A first pass only counts, so that a file which expands past the limit takes no
            // memory.
            long length = 0;
            var buffer = new byte[1 << 16];
            using GZipStream counted = Open(packed);
            while (counted.Read(buffer) is > 0 and int read)
            {
                work.ThrowIfCancelled();
                length += read;
                Limit.FileBytes.Check(length, place);
            }

            if (IsCutShort(packed, length))
            {
                throw damaged;
            }

            using GZipStream stream = Open(packed);
            return ReadToEnd(stream, length, place);
        }
        catch (InvalidDataException)
        {
            throw damaged;
        }
    }

    /// <summary>
    /// GZipStream ends quietly on a cut file. A whole one ends with its last member's length, which
    /// is less only if it has several.
    /// </summary>
    private static bool IsCutShort(ReadOnlySpan<byte> packed, long length)
    {
        const int SmallestFile = 18;
        ReadOnlySpan<byte> memberStart = [0x1f, 0x8b, 8];
        uint declared =
            packed.Length < SmallestFile
                ? uint.MaxValue
                : BinaryPrimitives.ReadUInt32LittleEndian(packed[^4..]);
        return declared > length || (declared < length && packed[1..].IndexOf(memberStart) < 0);
    }

    private static GZipStream Open(ArraySegment<byte> packed) =>
        new(new MemoryStream(packed.Array!, 0, packed.Count), CompressionMode.Decompress);

    private ArraySegment<byte> ReadToEnd(Stream stream, long expected, Place place)
    {
        Limit.FileBytes.Check(expected, place);
        byte[] buffer = GC.AllocateUninitializedArray<byte>((int)expected + 1);
        int length = 0;
        int ReadChunk() =>
            stream.Read(buffer, length, Math.Min(ChunkBytes, buffer.Length - length));
        while (ReadChunk() is > 0 and int read)
        {
            work.ThrowIfCancelled();
            length += read;
            Limit.FileBytes.Check(length, place);
            if (length == buffer.Length)
            {
                Array.Resize(
                    ref buffer,
                    (int)Math.Min(2L * length + 4096, Limit.FileBytes.Maximum + 1)
                );
            }
        }

        return new ArraySegment<byte>(buffer, 0, length);
    }
}
