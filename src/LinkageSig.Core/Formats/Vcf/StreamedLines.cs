using System.Security.Cryptography;
using System.Text;
using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// A text file of any size, plain, gzip or bgzip, as successive runs of whole lines in UTF-8.
/// </summary>
internal sealed class StreamedLines : IDisposable
{
    private const int FirstRunBytes = 2 * BgzipText.BlockBytes;
    private const int RunBytes = 1 << 23;

    private readonly Place place;
    private readonly FileStream file;
    private readonly HashingStream hashed;
    private readonly Stream text;
    private byte[] buffer = new byte[FirstRunBytes];

    // The part of the buffer that follows the last run: the start of a line.
    private Range pending;

    public StreamedLines(string path, Work work)
    {
        place = new Place(path);
        file = SourceFiles.Open(path);
        if (!file.CanSeek)
        {
            file.Dispose();
            throw place.Fault("UnreadableFile", "It is a pipe. Save it as a file.");
        }

        Span<byte> head = stackalloc byte[BgzipText.HeaderBytes];
        head = head[..RandomAccess.Read(file.SafeFileHandle, head, 0)];
        hashed = new HashingStream(file);
        text = head switch
        {
            _ when BgzipText.Begins(head) => new BgzipText(hashed, work),
            [0x1f, 0x8b, ..] => new GzipText(hashed),
            _ when TextDecoder.WideEncoding(head) is { } wide => Encoding.CreateTranscodingStream(
                hashed,
                wide,
                Encoding.UTF8
            ),
            _ => hashed,
        };
    }

    public double FractionRead => (double)file.Position / Math.Max(1, file.Length);

    /// <summary>Of the file's own bytes, once all are read.</summary>
    public string Sha256 => hashed.Sha256;

    /// <summary>
    /// The next lines, which the call after overwrites. Only the file's last line can lack its line
    /// feed. Empty at the end.
    /// </summary>
    public ReadOnlyMemory<byte> Next()
    {
        ReadOnlySpan<byte> carried = buffer.AsSpan(pending);

        // The runs start small, since a header is often all that is wanted.
        bool grows = pending.End.Value > buffer.Length / 4 && buffer.Length < RunBytes;
        buffer = grows ? new byte[4 * buffer.Length] : buffer;
        carried.CopyTo(buffer);
        int length = carried.Length;
        while (true)
        {
            bool isAtEnd = !Fill(ref length);
            int whole = isAtEnd ? length : buffer.AsSpan(0, length).LastIndexOf((byte)'\n') + 1;
            if (whole > 0 || isAtEnd)
            {
                pending = whole..length;
                return buffer.AsMemory(0, whole);
            }

            Limit.LineBytes.Check(length, place);
            Array.Resize(ref buffer, 2 * buffer.Length);
        }
    }

    /// <summary>The file's first bytes, after decompression. Nothing can be read after this.</summary>
    public ReadOnlySpan<byte> Peek()
    {
        int length = 0;
        Fill(ref length);
        return buffer.AsSpan(0, length);
    }

    public void Dispose()
    {
        text.Dispose();
        hashed.Dispose();
        file.Dispose();
    }

    /// <summary>False at the end of the file.</summary>
    private bool Fill(ref int length)
    {
        try
        {
            while (buffer.Length - length >= BgzipText.BlockBytes)
            {
                int read = text.Read(buffer.AsSpan(length));
                if (read == 0)
                {
                    return false;
                }

                length += read;
            }

            return true;
        }
        catch (InvalidDataException)
        {
            throw place.Fault(
                "DamagedFile",
                "The gzip data are damaged or cut short. Copy or compress the file again."
            );
        }
        catch (IOException fault)
        {
            throw SourceFiles.Unreadable(place.File!, fault);
        }
    }

    private sealed class HashingStream(Stream file) : ForwardStream
    {
        private readonly IncrementalHash hash = IncrementalHash.CreateHash(
            HashAlgorithmName.SHA256
        );

        public string Sha256 => Convert.ToHexStringLower(hash.GetCurrentHash());

        public override int Read(Span<byte> target)
        {
            int read = file.Read(target);
            hash.AppendData(target[..read]);
            return read;
        }

        protected override void Dispose(bool disposing)
        {
            hash.Dispose();
            base.Dispose(disposing);
        }
    }
}
