using System.Buffers.Binary;
using System.IO.Compression;

namespace LinkageSig.Formats;

/// <summary>
/// Inflates a bgzip file on all threads. Each of its blocks is a gzip member that states its own
/// size (SAM specification, section 4.1).
/// </summary>
internal sealed class BgzipText(Stream file, Work work) : ForwardStream
{
    public const int HeaderBytes = 18;

    /// <summary>The most that a block holds, packed or not. A read needs this much room.</summary>
    public const int BlockBytes = 1 << 16;

    private const int FooterBytes = 8;
    private const int BlocksPerTask = 8;

    private readonly byte[] packed = new byte[64 * BlockBytes];
    private readonly List<(int Packed, int Plain)> bounds = [];
    private bool lastWasEmpty;

    public static bool Begins(ReadOnlySpan<byte> head) =>
        head is [0x1f, 0x8b, 8, 4, _, _, _, _, _, _, 6, 0, (byte)'B', (byte)'C', 2, 0, _, _, ..];

    /// <exception cref="InvalidDataException">The data are damaged or cut short.</exception>
    public override unsafe int Read(Span<byte> target)
    {
        ReadBlocks(target.Length);
        int blocks = bounds.Count - 1;
        fixed (byte* plain = target)
        {
            byte* start = plain;
            work.For((blocks + BlocksPerTask - 1) / BlocksPerTask, task =>
            {
                (int Packed, int Plain) from = bounds[task * BlocksPerTask];
                (int Packed, int Plain) to = bounds[Math.Min(blocks, (task + 1) * BlocksPerTask)];
                Inflate(
                    new MemoryStream(packed, from.Packed, to.Packed - from.Packed),
                    new Span<byte>(start + from.Plain, to.Plain - from.Plain)
                );
            });
        }

        return bounds[^1].Plain;
    }

    private static void Inflate(MemoryStream members, Span<byte> plain)
    {
        using GZipStream inflater = new(members, CompressionMode.Decompress);
        int read = inflater.ReadAtLeast(plain, plain.Length, throwOnEndOfStream: false);

        // Reading on to the end is what tests the last checksum.
        if (read < plain.Length || inflater.ReadByte() >= 0)
        {
            throw new InvalidDataException();
        }
    }

    private void ReadBlocks(int room)
    {
        bounds.Clear();
        bounds.Add((0, 0));
        (int packedEnd, int plainEnd) = (0, 0);
        while (packedEnd + BlockBytes <= packed.Length && plainEnd + BlockBytes <= room)
        {
            Span<byte> block = packed.AsSpan(packedEnd, BlockBytes);
            int read = file.ReadAtLeast(block[..HeaderBytes], HeaderBytes, false);
            if (read == 0 && lastWasEmpty)
            {
                return;
            }

            // A whole file ends with an empty block, so one that is cut between blocks fails too.
            int size = Begins(block[..read])
                ? BinaryPrimitives.ReadUInt16LittleEndian(block[16..]) + 1
                : 0;
            int rest = size - HeaderBytes;
            if (
                rest < FooterBytes
                || file.ReadAtLeast(block[HeaderBytes..size], rest, false) < rest
            )
            {
                throw new InvalidDataException();
            }

            uint length = BinaryPrimitives.ReadUInt32LittleEndian(block[(size - sizeof(uint))..]);
            if (length > BlockBytes)
            {
                throw new InvalidDataException();
            }

            lastWasEmpty = length == 0;
            if (!lastWasEmpty)
            {
                (packedEnd, plainEnd) = (packedEnd + size, plainEnd + (int)length);
                bounds.Add((packedEnd, plainEnd));
            }
        }
    }
}
