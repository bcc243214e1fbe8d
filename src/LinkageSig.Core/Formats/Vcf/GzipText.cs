using System.IO.Compression;

namespace LinkageSig.Formats;

/// <summary>Inflates a gzip stream of any number of members, and notices one that is cut.</summary>
/// <remarks>
/// GZipStream ends quietly on a cut file. So one more member, with a known text, is put after the
/// file's: that text comes out last only if the file's own members are whole.
/// </remarks>
internal sealed class GzipText(Stream packed) : ForwardStream
{
    private static readonly byte[] Seal =
        "\0\0\0\0\0\0\0\0\0\0\0\0 the end of the data"u8.ToArray();

    private readonly GZipStream inflater = new(new Sealed(packed), CompressionMode.Decompress);

    // The last bytes that were inflated, which may be the seal.
    private readonly byte[] buffer = new byte[1 << 18];
    private int start;
    private int end;

    /// <exception cref="InvalidDataException">The data are damaged or cut short.</exception>
    public override int Read(Span<byte> target)
    {
        while (end - start <= Seal.Length)
        {
            buffer.AsSpan(start..end).CopyTo(buffer);
            (start, end) = (0, end - start);
            int read = inflater.Read(buffer.AsSpan(end));
            if (read == 0)
            {
                return buffer.AsSpan(0, end).SequenceEqual(Seal)
                    ? 0
                    : throw new InvalidDataException();
            }

            end += read;
        }

        int count = Math.Min(target.Length, end - start - Seal.Length);
        buffer.AsSpan(start, count).CopyTo(target);
        start += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        inflater.Dispose();
        base.Dispose(disposing);
    }

    private sealed class Sealed(Stream packed) : ForwardStream
    {
        private readonly MemoryStream last = Packed(Seal);

        public override int Read(Span<byte> target) =>
            packed.Read(target) is > 0 and int read ? read : last.Read(target);

        private static MemoryStream Packed(byte[] text)
        {
            MemoryStream member = new();
            using (GZipStream deflater = new(member, CompressionLevel.Optimal, leaveOpen: true))
            {
                deflater.Write(text);
            }

            member.Position = 0;
            return member;
        }
    }
}
